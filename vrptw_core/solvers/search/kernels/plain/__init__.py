"""Routes under the plain rules: one trip, one capacity, deliveries, one window per visit.

Here a route may be overloaded or late, at a price, which lets the search cross tight packings.
"""
