"""A generated day of three fuels, on the stations of the Tenerife example."""

from random import Random
from typing import Any

from ..model import Order, Scenario
from . import example

_MORNING, _DAYTIME, _AFTERNOON = (390, 720), (420, 1020), (720, 1020)
_HILL_TOWNS = ("Vilaflor", "El Tanque", "Santiago del Teide", "Tegueste", "La Guancha", "Arico")
_RIGID_TANKS = (6000, 5000, 4000, 3000, 2000)
_TRAILER_TANKS = (8000, 7000, 6000, 5000, 4000, 2000)
_PAPERWORK_MIN, _LITRES_PER_MIN = 15, 500


def tenerife_fuels() -> Scenario:
    rng, island = Random(3), example("tenerife")
    rules = {
        "max_trips": 3,
        "max_working_min": 660,
        "overtime_after_min": 480,
        "driver_break": {"minutes": 45, "earliest": 660, "latest": 840},
        "driving_break": {"after_min": 270, "minutes": 45},
    }
    wages = {"per_working_hour": 26, "per_overtime_hour": 13}
    bus_garage = {
        "id": "B01",
        "name": "Bus garage, La Laguna",
        "lat": 28.462,
        "lon": -16.305,
        "demand": [40_000],
        "splittable": True,
        "service_min": 50,
        "windows": [_DAYTIME],
        "notes": "More than any tanker holds, so it is delivered in parts",
    }
    return Scenario.checked(
        name="Three fuels on Tenerife",
        description="Tankers with fixed compartments supply diesel and two grades of petrol, and "
        "reload between trips. Each driver's sheet has a loading plan per trip. Stations are at "
        "town centres (GeoNames, CC BY 4.0); all other data is generated.",
        dimensions=["L diesel", "L petrol 95", "L petrol 98"],
        travel={"speed_kmh": 60},
        depots=[island.depots[0].replace(opens=360, closes=1140, turnaround_min=35)],
        vehicle_types=[
            {
                "id": "trailer",
                "count": 2,
                "names": ["Trailer 1", "Trailer 2"],
                "compartments": _TRAILER_TANKS,
                "speed_factor": 0.9,
                "fuel_l_per_100km": 38,
                "costs": {"per_vehicle": 140, "per_km": 1.1, **wages},
                **rules,
            },
            {
                "id": "rigid",
                "count": 4,
                "names": ["Rigid 1", "Rigid 2", "Rigid 3", "Rigid 4"],
                "compartments": _RIGID_TANKS,
                "fuel_l_per_100km": 30,
                "costs": {"per_vehicle": 90, "per_km": 0.85, **wages},
                **rules,
            },
        ],
        orders=[*(_station(rng, station) for station in island.orders), bus_garage],
    )


def _station(rng: Random, station: Order) -> Order:
    litres = [rng.randrange(1500, 4001, 500), rng.randrange(1000, 3501, 500)]
    litres.append(rng.choice([0, 0, 500, 1000]))
    access: dict[str, Any] = {}
    if station.name in _HILL_TOWNS:
        access = {"max_vehicle_capacity": sum(_RIGID_TANKS), "notes": "Narrow road: no trailers"}
    return station.replace(
        demand=litres,
        # A pump rate would count only the first fuel.
        service_min=_PAPERWORK_MIN + round(sum(litres) / _LITRES_PER_MIN),
        windows=[rng.choice([_MORNING, _DAYTIME, _DAYTIME, _DAYTIME, _AFTERNOON])],
        **access,
    )
