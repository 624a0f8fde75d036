"""The parts of the Travel page."""
