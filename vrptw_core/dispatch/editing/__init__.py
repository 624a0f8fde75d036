"""Changing a plan by hand. Each change is priced by the evaluator before it is made."""
