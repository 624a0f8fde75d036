"""Every generated scenario by name, and those of them that are kept in data/."""

from collections.abc import Callable
from functools import partial

from ..files.scenario_file import write_scenario
from ..model import Scenario
from . import EXAMPLES
from .cities import bogota_books, seville_supermarket
from .couriers import edinburgh_couriers
from .fuels import tenerife_fuels
from .milk import milk_country, milk_region
from .planes import LAYOUTS, plane
from .trips import observed_trips_csv

GENERATORS: dict[str, Callable[[], Scenario]] = {
    "tenerife-fuels": tenerife_fuels,
    "edinburgh-couriers": edinburgh_couriers,
    "milk-uruguay": milk_region,
    "milk-uruguay-full": milk_country,
    "bogota-books": bogota_books,
    "seville-supermarket": seville_supermarket,
    **{layout: partial(plane, layout, 100) for layout in LAYOUTS},
}


def generated_files() -> dict[str, str]:
    files = {
        f"{name}.json": write_scenario(GENERATORS[name]())
        for name in EXAMPLES
        if name in GENERATORS
    }
    return files | {"generated-trips.csv": observed_trips_csv()}
