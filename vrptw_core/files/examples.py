"""The example scenarios and blank templates that come with the program."""

from functools import cache
from pathlib import Path

from ..model import Scenario
from .loading import load

_PACKAGE = Path(__file__).parents[1]
# In a clone the folder lies beside the package; a wheel carries it inside.
DATA_FOLDER = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"

EXAMPLES = ("tenerife", "milk-six-farms", "milk-uruguay", "bogota-books", "seville-supermarket")


@cache
def example(name: str) -> Scenario:
    return load(DATA_FOLDER / f"{name}.json")


def template(kind: str) -> bytes:
    """`kind` is "orders" or "vehicles"."""
    return (DATA_FOLDER / f"template-{kind}.csv").read_bytes()
