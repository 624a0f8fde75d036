"""Saves an area as a driver's territory."""

import itertools
from collections.abc import Sequence

import numpy as np
from scipy.spatial import ConvexHull

from ...files.exports.calls import vehicle_name
from ...model import Scenario, Territory
from ...model.territories import Point
from ...model.units import Units
from .commands import Edit
from .draft import Draft

# The default cost per reassignment, as a multiple of the average cost per stop. It is enough to
# outweigh a detour, but not an extra vehicle for one order.
_STOPS_PER_REASSIGNMENT = 2
# In degrees: about 100 m.
_MARGIN = 0.001


def around(points: Sequence[Point]) -> list[Point]:
    """The convex hull of the points, with a margin."""
    corners = np.array(list(itertools.product((-_MARGIN, _MARGIN), repeat=2)))
    cloud = (np.array(points)[:, None] + corners).reshape(-1, 2)
    return [(lat, lon) for lat, lon in cloud[ConvexHull(cloud).vertices].round(5).tolist()]


def keep(draft: Draft, edit: Edit, vehicle: str, outline: Sequence[Point]) -> Edit:
    """Returns the edit with the territory added."""
    scenario, settings = edit.scenario, edit.scenario.settings
    name = vehicle_name(scenario, vehicle)
    known_as = name if scenario.vehicle_named(name) == vehicle else vehicle
    area = Territory.checked(vehicle=known_as, outline=outline)
    note = f"The area is now a territory of {name}."
    price = settings.cost_per_reassignment
    if not price:
        per_stop = draft.plan.rank[-1] / max(draft.plan.totals.stops, 1)
        price = float(f"{_STOPS_PER_REASSIGNMENT * per_stop:.2g}") or 1
        is_distance = scenario.objective == "vehicles"
        shown = Units(scenario).distance(price) if is_distance else Units(scenario).objective(price)
        note += f" Giving one of its orders to another driver now has a penalty of {shown}."
    settings = settings.replace(
        territories=(*settings.territories, area), cost_per_reassignment=price
    )
    return Edit(scenario.replace(settings=settings), edit.routes, edit.summary, note)


def forget(draft: Draft, vehicle: str) -> Edit:
    scenario = draft.scenario
    kept = [area for area in scenario.settings.territories if not _is_of(scenario, area, vehicle)]
    changed = scenario.replace(settings=scenario.settings.replace(territories=kept))
    summary = f"{vehicle_name(scenario, vehicle)} no longer has a territory."
    return Edit(changed, draft.sequences, summary)


def _is_of(scenario: Scenario, area: Territory, vehicle: str) -> bool:
    return vehicle in (area.vehicle, scenario.vehicle_named(area.vehicle))
