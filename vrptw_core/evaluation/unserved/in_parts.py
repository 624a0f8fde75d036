"""Explains why a splittable order is unserved, from how much of it the whole fleet can carry."""

import math
from collections import Counter
from collections.abc import Sequence

from ...model import Order, VehicleType, Violation, Visit
from ...model.orders import amount
from ...model.units import Units, counted
from ..schedule import TOLERANCE
from .alone import why_not_alone, with_alternative
from .carriers import Carrier, by_dimension, carriers_of, smallest_part, whole_load
from .insertion import NOT_PLANNED
from .trials import BASIC_RULES, Trial, Trials


def can_go_in_parts(trials: Trials, order: Order, visit: Visit) -> bool:
    """Whether, for each of its dimensions, some vehicle has room for a small enough part."""
    return all(
        any(trial.rules.isdisjoint(BASIC_RULES) for trial in _smallest_parts(trials, order, load))
        for load in by_dimension(whole_load(order, visit)).values()
    )


def why_not_in_parts(trials: Trials, order: Order, visit: Visit) -> tuple[Violation, bool]:
    """The reason, and whether the fleet could serve the order if there were no other orders."""
    whole = whole_load(order, visit)
    loads = by_dimension(whole)
    carriers = {dimension: carriers_of(trials, order, load) for dimension, load in loads.items()}
    for dimension, load in loads.items():
        if not carriers[dimension]:
            return why_not_alone(_smallest_parts(trials, order, load)), False
    # All its dimensions travel together, unless no vehicle can carry them all.
    together = carriers_of(trials, order, whole) if len(loads) > 1 else []
    remedy = _capacity_remedy(trials, [together] if together else list(carriers.values()))
    if remedy is None:
        return NOT_PLANNED, True
    for dimension in loads:
        wanted = max(amount(order.demand, dimension), amount(order.pickup, dimension))
        most = _most_carried(trials, carriers[dimension], dimension)
        if most < wanted - TOLERANCE:
            units = Units(trials.problem.scenario)
            detail = (
                f"the load is {units.load_up(wanted, dimension)}; on all their trips together, "
                f"the vehicles that can serve it carry {units.load_down(most, dimension)}"
            )
            return Violation(rule="capacity", detail=detail, remedy=remedy), False
    detail = "even if it is split, the suitable vehicles have too little capacity or time left"
    return Violation(rule="vehicles", detail=detail, remedy=remedy), True


def _smallest_parts(trials: Trials, order: Order, load: Visit) -> list[Trial]:
    return [trials.alone(empty, smallest_part(order, load)) for empty in trials.empty_routes(order)]


def _capacity_remedy(trials: Trials, shipments: Sequence[Sequence[Carrier]]) -> str | None:
    """A remedy that gives each shipment enough free vehicles, or None if there are enough."""
    if len(shipments) == 1 and any(
        carrier.vehicles_needed == 1 and trials.is_free(carrier.vehicle) for carrier in shipments[0]
    ):
        return None
    needed: Counter[str] = Counter()
    chosen: dict[str, Carrier] = {}
    for carriers in shipments:
        spare_vehicles = [
            carrier for carrier in carriers if carrier.vehicle in trials.spare_vehicles
        ]
        if not spare_vehicles:
            return "Allow more vehicles for this order, remove its lock, or make it smaller."
        best = min(
            spare_vehicles, key=lambda spare: spare.vehicles_needed - _unused(trials, spare.kind)
        )
        needed[best.kind.id] += best.vehicles_needed
        chosen[best.kind.id] = best
    lacking = {name: needed[name] - _unused(trials, spare.kind) for name, spare in chosen.items()}
    more = [f"{counted(int(n), 'vehicle')} ({name})" for name, n in lacking.items() if n > 0]
    if not more:
        return None
    remedy = f"Add {' and '.join(more)}."
    best = next(iter(chosen.values()))
    if len(shipments) == 1 and (unused := _unused(trials, best.kind)) > 0:
        trips = math.ceil(best.parts / unused)
        if trips <= best.trips_in_time:
            return with_alternative(remedy, f"allow more trips ({trips} trips for {best.kind.id}).")
    return remedy


def _unused(trials: Trials, kind: VehicleType) -> float:
    taken = {name for name in (*trials.in_use, *trials.locks) if name.rpartition("-")[0] == kind.id}
    return math.inf if kind.count is None else kind.count - len(taken)


def _most_carried(trials: Trials, carriers: Sequence[Carrier], dimension: int) -> float:
    total = 0.0
    for carrier in carriers:
        kind = carrier.kind
        count: float = 1
        if (
            carrier.vehicle in trials.spare_vehicles
        ):  # it represents all untried vehicles of its type
            tried = {other.vehicle for other in carriers} | set(trials.locks)
            named = [name for name in tried if name.rpartition("-")[0] == kind.id]
            count = (kind.count or math.inf) - (len(named) - 1)
        if count > 0:
            total += count * carrier.trip_limit * kind.holds(dimension)
    return total
