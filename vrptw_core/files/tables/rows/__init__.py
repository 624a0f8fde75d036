"""Rows to orders, depots and vehicles, once the columns are known."""
