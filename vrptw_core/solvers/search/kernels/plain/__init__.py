"""Routes under the plain rules: one trip, one capacity, deliveries, one window per visit.

Here a route may be overloaded or late, at a price. That lets the search move between valid plans
even when vehicles are almost full.
"""
