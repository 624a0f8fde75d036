"""Decides what each column means, from its header, its values and the other columns."""
