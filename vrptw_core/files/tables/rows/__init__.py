"""Turns rows into orders, depots and vehicles, once the columns are known."""
