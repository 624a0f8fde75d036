"""The examples and templates in data/, and the seeded generators behind the generated ones."""

from functools import cache
from pathlib import Path

from ..files import load
from ..model import Scenario

_PACKAGE = Path(__file__).parents[1]
# In a clone the folder lies beside the package; a wheel carries it inside.
DATA_FOLDER = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"

EXAMPLES = (
    "tenerife",
    "tenerife-fuels",
    "edinburgh-couriers",
    "milk-six-farms",
    "milk-uruguay",
    "bogota-books",
    "seville-supermarket",
)


@cache
def example(name: str) -> Scenario:
    return load(DATA_FOLDER / f"{name}.json")


def data_file(name: str) -> bytes:
    return (DATA_FOLDER / name).read_bytes()
