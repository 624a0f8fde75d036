"""A generated day of same-day couriers, who start and end at home."""

from collections.abc import Iterator
from random import Random
from typing import Any

from ..model import Scenario
from .scatter import near

Fields = dict[str, Any]

_DISTRICTS = {
    "Leith": (55.964, -3.172),
    "Stockbridge": (55.959, -3.212),
    "Corstorphine": (55.942, -3.283),
    "Morningside": (55.927, -3.210),
    "Portobello": (55.939, -3.118),
    "Colinton": (55.908, -3.256),
    "Liberton": (55.909, -3.163),
    "Blackhall": (55.960, -3.258),
    "Newington": (55.937, -3.177),
    "Gorgie": (55.936, -3.238),
}
_OUT_OF_TOWN = {
    "Tranent": (55.942, -2.955),
    "Kirkliston": (55.955, -3.402),
    "Loanhead": (55.879, -3.155),
}
_HOMES = {
    "Isla": ("Musselburgh", 55.937, -3.050),
    "Callum": ("Currie", 55.896, -3.312),
    "Priya": ("Cramond", 55.968, -3.305),
    "Tomasz": ("Dalkeith", 55.893, -3.070),
}
_LABORATORY = {"name": "Laboratory", "lat": 55.922, "lon": -3.137}
_PHARMACY = {"name": "Central pharmacy", "lat": 55.951, "lon": -3.199}
_PRINTER = {"name": "Print works", "lat": 55.964, "lon": -3.188}


def edinburgh_couriers() -> Scenario:
    rng = Random(4)
    orders = [*_samples(rng), *_prescriptions(rng), *_print_jobs(rng), *_parcels(rng)]
    customers = list(dict.fromkeys(order["name"] for order in orders))
    for order in orders:  # these phone numbers are reserved for fiction
        order["phone"] = f"0131 496 0{101 + customers.index(order['name'])}"
    return Scenario.checked(
        name="Couriers in Edinburgh",
        description="Four part-time drivers start and end at home. They collect and deliver across "
        "town, and samples must reach the laboratory within 90 minutes. A carrier takes outlying "
        "parcels where that is cheaper. All data is generated.",
        dimensions=["kg"],
        settings={
            "currency": "GBP",
            "default_window": (540, 1020),
            "window_margin_min": 5,
            "use_all_vehicles": True,
            "balance": "working_time",
            "balance_weight": 0.15,
        },
        travel={"speed_kmh": 22},
        depots=[
            {
                "id": "hub",
                "name": "Parcel hub",
                "lat": 55.926,
                "lon": -3.292,
                "opens": 450,
                "closes": 1080,
                "turnaround_min": 15,
            }
        ],
        vehicle_types=[_driver(name, *home) for name, home in _HOMES.items()],
        orders=orders,
    )


def _driver(name: str, town: str, lat: float, lon: float) -> Fields:
    home = {"name": f"Home, {town}", "lat": lat, "lon": lon}
    return {
        "id": f"{town.lower()} van",
        "count": 1,
        "names": [name],
        "capacity": 350,
        "fuel_l_per_100km": 8,
        "start": home,
        "end": home,
        "shift_start": 480,
        "shift_end": 1080,
        "max_working_min": 330,
        "costs": {"per_vehicle": 25, "per_km": 0.3, "per_working_hour": 15},
    }


def _random_place(rng: Random, what: str, district: str) -> Fields:
    return {"name": f"{what}, {district}", **near(rng, *_DISTRICTS[district], 1.2)}


def _samples(rng: Random) -> Iterator[Fields]:
    for number, district in enumerate(rng.sample(list(_DISTRICTS), 8), start=1):
        ready = rng.choice([600, 660, 840])
        surgery = _random_place(rng, "Surgery", district)
        yield {
            "id": f"S{number}",
            **_LABORATORY,
            "origin": {**surgery, "windows": [(ready, ready + 45)], "service_min": 6},
            "max_ride_min": 90,
            "demand": 2,
            "parking_min": 6,
            "service_min": 3,
            "notes": "Samples: keep upright",
        }


def _prescriptions(rng: Random) -> Iterator[Fields]:
    for number, district in enumerate(rng.sample(list(_DISTRICTS), 5), start=1):
        yield {
            "id": f"M{number}",
            **_random_place(rng, "Care home", district),
            "origin": {**_PHARMACY, "windows": [(660, 840)], "service_min": 3},
            "windows": [(720, 960)],
            "demand": rng.randint(4, 15),
            "parking_min": 3,
            "service_min": 8,
            "notes": "Medicines: get a signature",
        }


def _print_jobs(rng: Random) -> Iterator[Fields]:
    for number, district in enumerate(rng.sample(list(_DISTRICTS), 3), start=1):
        yield {
            "id": f"J{number}",
            **_random_place(rng, "Office", district),
            "origin": {**_PRINTER, "windows": [(510, 600)], "service_min": 6},
            "windows": [(540, 690)],
            "demand": rng.randrange(40, 95, 5),
            "parking_min": 4,
            "service_min": 10,
        }


def _parcels(rng: Random) -> Iterator[Fields]:
    shops = ("Bookshop", "Florist", "Optician", "Café", "Dentist", "Bike shop", "School")
    for number in range(1, 21):
        district = list(_DISTRICTS)[number % len(_DISTRICTS)]
        yield {
            "id": f"P{number:02}",
            **_random_place(rng, shops[number % len(shops)], district),
            "windows": rng.choice([[], [], [(540, 720)], [(780, 1020)]]),
            "demand": rng.randint(5, 50),
            "parking_min": 4,
            "service_min": 6,
        }
    for number, (town, centre) in enumerate(_OUT_OF_TOWN.items(), start=21):
        yield {
            "id": f"P{number}",
            "name": f"Workshop, {town}",
            **near(rng, *centre, 0.5),
            "demand": 12,
            "service_min": 6,
            "skip_cost": 8.5,
        }
