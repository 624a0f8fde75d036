"""A route's cheapest schedule, as docs/planning-rules.md defines it.

The evaluator has its own implementation, and the tests check that the two agree.
"""
