"""One planning rule per file: how it judges a trip or a route, and one more task in it."""
