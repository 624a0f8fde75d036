"""Steps before and after a solver that also need the evaluator."""
