"""The moves that perturbation.py chooses from."""
