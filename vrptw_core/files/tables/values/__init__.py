"""One cell's text to a number, a date, hours, a coordinate or a code."""
