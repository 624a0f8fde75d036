"""The compiled part of gvns."""
