"""Parses one cell's text as a number, a date, hours, a coordinate or a code."""
