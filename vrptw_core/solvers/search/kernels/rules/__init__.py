"""One planning rule per file: how it checks a trip or a route, and the insertion of a task."""
