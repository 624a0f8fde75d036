"""Small scenarios that a reader can check by eye, and seeded random ones."""

import numpy as np

from tests.random_scenarios import RISING_DELAY as RISING_DELAY
from tests.random_scenarios import random_scenario as random_scenario
from vrptw_core import Problem, Route, Scenario, build_problem, evaluate
from vrptw_core.model import Roads, TravelMatrices
from vrptw_core.model.traffic import TRAFFIC_PRESETS

HOSTILE = (
    "<img src=x onerror=alert(1)>",
    "{{7*7}}",
    "{#",
    "${x}",
    "`",
    "\\",
    "**x**",
    "![x](y)",
    "=1+1",
)


def line(orders, vehicle=None, depot=None, **fields):
    """A depot at x=0 and orders along one road, where 1 km takes 1 minute."""
    fields.setdefault("vehicle_types", [{"id": "van", **(vehicle or {})}])
    fields.setdefault("depots", [{"id": "D", "x": 0, "y": 0, **(depot or {})}])
    return Scenario.checked(
        orders=[{"id": name, "y": 0, **order} for name, order in orders.items()],
        travel={"speed_kmh": 60, "detour": 1},
        **fields,
    )


def drive(scenario, *trips, vehicle="van-1"):
    """The plan in which one vehicle drives these trips, each a string of one-letter ids."""
    return evaluate(scenario, [Route(vehicle=vehicle, trips=[list(trip) for trip in trips])])


def broken(plan):
    return sorted({violation.rule for violation in plan.violations})


def tours(plan):
    return ["|".join("".join(v.order for v in trip) for trip in r.trips) for r in plan.sequences]


def with_traffic(scenario, name):
    return scenario.replace(travel=scenario.travel.replace(traffic=TRAFFIC_PRESETS[name]))


def with_profiles(scenario, *, closed=(), factors=()):
    """A problem in which each road profile has its own matrices, as if they came from a map file.

    `closed` maps a vehicle type to the places that it cannot reach, and `factors` maps one to a
    number that multiplies its distances and times.
    """
    direct = build_problem(scenario)
    roads = Roads(id="0" * 16, name="town.osm")
    scenario = scenario.replace(travel=scenario.travel.replace(roads=roads))
    by_profile = {}
    for kind in scenario.vehicle_types:
        km = direct.km * dict(factors).get(kind.id, 1)
        for place in dict(closed).get(kind.id, ()):
            km[direct.index[place]] = km[:, direct.index[place]] = np.inf
        np.fill_diagonal(km, 0)
        by_profile[kind.road_profile] = TravelMatrices(km, km.copy())
    least = np.min([matrices.km for matrices in by_profile.values()], axis=0)
    return Problem(scenario=scenario, km=least, minutes=least.copy(), by_profile=by_profile)
