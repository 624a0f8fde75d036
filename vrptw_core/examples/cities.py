"""Generated examples of deliveries in a city."""

import datetime
from random import Random

from ..model import Scenario
from .scatter import near

_BOGOTA = {
    "Usaquén": (4.715, -74.045),
    "Chapinero": (4.655, -74.068),
    "Teusaquillo": (4.635, -74.088),
    "Suba": (4.735, -74.085),
    "Engativá": (4.700, -74.110),
    "Kennedy": (4.625, -74.150),
    "Centro": (4.600, -74.085),
}
_SEVILLE = {
    "Triana": (37.382, -6.007),
    "Nervión": (37.383, -5.971),
    "Macarena": (37.407, -5.984),
    "Centro": (37.392, -5.991),
    "Los Bermejales": (37.349, -5.980),
    "Sevilla Este": (37.396, -5.928),
}
_MORNING, _AFTERNOON, _EITHER = (480, 840), (840, 1200), (480, 1200)


def bogota_books() -> Scenario:
    rng, orders = Random(1), []
    for number in range(1, 71):
        district = rng.choice(list(_BOGOTA))
        kind, hours = rng.choice(
            [
                ("School", (420, 720)),
                ("Bookshop", (600, 1020)),
                ("Library", (480, 960)),
                ("University", (780, 1020)),
            ]
        )
        orders.append(
            {
                "id": f"B{number:02}",
                "name": f"{kind} {number}, {district}",
                **near(rng, *_BOGOTA[district], 1.8),
            }
            | {
                "demand": rng.randrange(15, 110, 5),
                "service_min": rng.randrange(10, 25, 5),
                "windows": [hours],
            }
        )
    shift = {
        "driver_break": {"minutes": 45, "earliest": 690, "latest": 810},
        "max_working_min": 540,
    }
    return Scenario.checked(
        name="Books in Bogotá",
        description="City deliveries with balanced loads, a lunch break and "
        "two vehicle types. All its data is "
        "generated; the setting follows a study by Orduz, Chaparro and Beltrán.",
        dimensions=["kg"],
        settings={"currency": "COP", "balance": "load", "balance_weight": 300},
        travel={"speed_kmh": 20},
        depots=[
            {
                "id": "W",
                "name": "Warehouse",
                "lat": 4.64,
                "lon": -74.115,
                "opens": 390,
                "closes": 1080,
            }
        ],
        vehicle_types=[
            {"id": "van", "count": 5, "capacity": 750, "fuel_l_per_100km": 10, **shift}
            | {"costs": {"per_vehicle": 60_000, "per_km": 900, "per_working_hour": 14_000}},
            {"id": "lorry", "count": 2, "capacity": 1100, "fuel_l_per_100km": 15, **shift}
            | {"costs": {"per_vehicle": 85_000, "per_km": 1300, "per_working_hour": 16_000}},
        ],
        orders=orders,
    )


def seville_supermarket() -> Scenario:
    rng, orders = Random(2), []
    for number in range(1, 17):
        district = rng.choice(list(_SEVILLE))
        orders.append(
            {
                "id": f"{number:03}",
                "name": f"Customer {number}, {district}",
                **near(rng, *_SEVILLE[district], 0.55),
            }
            | {
                "demand": rng.randint(1, 5),
                "service_min": 20,
                "windows": [rng.choice([_MORNING, _AFTERNOON, _EITHER])],
            }
            | {"placed": datetime.datetime(2026, 3, 3, 9) + datetime.timedelta(minutes=41 * number)}
            | {"notes": rng.choice(["", "", "Ring twice", "Leave with the porter", "Frozen goods"])}
        )
    return Scenario.checked(
        name="Supermarket in Seville",
        description="One van delivers shopping in the morning, the "
        "afternoon or either. All its data is "
        "generated; the setting follows de los Reyes and Sánchez (2016).",
        dimensions=["crates"],
        settings={"objective": "duration"},
        travel={"speed_kmh": 22},
        depots=[
            {
                "id": "shop",
                "name": "Supermarket",
                "lat": 37.376,
                "lon": -5.978,
                "opens": 450,
                "closes": 1230,
            }
        ],
        vehicle_types=[
            {
                "id": "van",
                "count": 1,
                "capacity": 70,
                "fuel_l_per_100km": 9,
                "costs": {"per_km": 0.3, "per_working_hour": 16},
            }
        ],
        orders=orders,
    )
