"""The planning board: one element in the browser, which asks Python about every gesture."""
