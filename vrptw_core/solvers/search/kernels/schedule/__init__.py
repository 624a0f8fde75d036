"""A route's cheapest schedule, as docs/planning-rules.md defines it.

The evaluator has its own version, and the tests hold the two to the same answers.
"""
