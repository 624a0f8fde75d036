"""Small scenarios that a reader can check by eye, and seeded random ones."""

from tests.random_scenarios import RISING_DELAY as RISING_DELAY
from tests.random_scenarios import random_scenario as random_scenario
from vrptw_core import Route, Scenario, evaluate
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
    """A depot at x=0 and orders along one road, where a km takes a minute."""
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
