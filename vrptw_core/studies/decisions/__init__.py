"""The studies that recommend something: a depot, a fleet, windows to widen, customers to review."""
