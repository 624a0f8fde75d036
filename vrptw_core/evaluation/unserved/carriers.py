"""How much of a splittable order each vehicle could take, if it had no other orders."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

from ...model import Order, Route, VehicleType, Visit
from ...model.orders import amount
from ..plan_rules.splits import has_whole_quantities
from .trials import Trials

# An order with fractional quantities is tried in at most this many parts.
_MAX_PARTS = 4096
_MAX_TRIPS_TRIED = 16


@dataclass(frozen=True, kw_only=True)
class Carrier:
    """A vehicle that can take a part of a load."""

    vehicle: str
    kind: VehicleType
    parts: int
    """The smallest number of equal parts such that the vehicle can take one of them."""
    trips_in_time: int
    """It has time for at least this many trips with such parts, ignoring its `max_trips`."""
    trip_limit: float
    """It cannot make more trips than this, however small the parts."""

    @property
    def vehicles_needed(self) -> int:
        return math.ceil(self.parts / min(self.trips_in_time, self.kind.max_trips or math.inf))


def whole_load(order: Order, visit: Visit) -> Visit:
    return visit.model_copy(update={"demand": order.demand, "pickup": order.pickup})


def by_dimension(load: Visit) -> dict[int, Visit]:
    """The load as one part for each dimension that it has."""
    demand, pickup = load.demand or (), load.pickup or ()
    loads = {}
    for dimension in range(max(len(demand), len(pickup))):
        if amount(demand, dimension) or amount(pickup, dimension):
            others = (0.0,) * dimension
            quantities = {
                "demand": (*others, amount(demand, dimension)),
                "pickup": (*others, amount(pickup, dimension)),
            }
            loads[dimension] = load.model_copy(update=quantities)
    return loads


def smallest_part(order: Order, load: Visit) -> Visit:
    return _part(order, load, _most_parts(order))


def carriers_of(trials: Trials, order: Order, load: Visit) -> list[Carrier]:
    """The vehicles that can take a part of the load, each with its best depot."""
    found = (_carrier(trials, order, load, empty) for empty in trials.empty_routes(order))
    best_last = sorted(filter(None, found), key=lambda carrier: -carrier.vehicles_needed)
    return list({carrier.vehicle: carrier for carrier in best_last}.values())


def _carrier(trials: Trials, order: Order, load: Visit, empty: Route) -> Carrier | None:
    def fits(parts: int, trips: int = 1) -> bool:
        return trials.alone(empty, _part(order, load, parts), trips=trips).rules <= {"max_trips"}

    most = _most_parts(order)
    kind = trials.problem.scenario.type_of(empty.vehicle)
    if kind is None or not fits(most):
        return None
    parts = _first(fits, most)
    tried = min(parts, _MAX_TRIPS_TRIED)
    trips = _first(lambda trips: not fits(parts, trips + 1), tried)
    light_trips = _first(lambda trips: not fits(most, trips + 1), tried)
    return Carrier(
        vehicle=empty.vehicle,
        kind=kind,
        parts=parts,
        trips_in_time=trips,
        trip_limit=min(
            light_trips if light_trips < tried else math.inf, kind.max_trips or math.inf
        ),
    )


def _first(holds: Callable[[int], bool], most: int) -> int:
    """The smallest number from 1 for which the condition holds, or else `most`."""
    return 1 + bisect_left(range(1, most), True, key=holds)


def _part(order: Order, load: Visit, parts: int) -> Visit:
    """The largest of that many nearly equal parts."""
    size = math.ceil if has_whole_quantities(order) else float
    quantities = {
        "demand": tuple(size(total / parts) for total in load.demand or ()),
        "pickup": tuple(size(total / parts) for total in load.pickup or ()),
    }
    return load.model_copy(update=quantities)


def _most_parts(order: Order) -> int:
    largest = max((*order.demand, *order.pickup, 1))
    return round(largest) if has_whole_quantities(order) else _MAX_PARTS
