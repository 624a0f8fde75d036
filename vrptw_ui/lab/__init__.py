"""The parts of the Solver lab page."""
