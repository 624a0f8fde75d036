"""Steps around a solver that also need the evaluator."""
