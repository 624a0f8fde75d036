import os

import pytest


def need(found, what):
    """A developer's machine may lack it; CI may not."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"This needs {what}.")
    return found
