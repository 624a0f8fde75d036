"""Many plans at once: what-if cases, trade-offs, traffic, robustness and solvers side by side."""
