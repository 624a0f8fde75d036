"""The compiled part of the search. Nothing here allocates memory or holds the GIL."""
