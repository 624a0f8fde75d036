"""Studies that make many plans: what-if cases, decisions, robustness and solver comparisons."""
