"""Why a splittable order is not served: what the whole fleet can carry of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...model import Order, Route, VehicleType, Violation, Visit
from ...model.orders import amount
from ...model.units import Units, counted
from ..plan_rules.splits import has_whole_quantities
from ..schedule import TOLERANCE
from .alone import why_not_alone
from .no_room import NOT_PLANNED
from .trials import BASIC, Trial, Trials

# An order that is not in whole units is tried in parts down to this share of it.
_MOST_PARTS = 4096


@dataclass(frozen=True, kw_only=True)
class _Carrier:
    """A vehicle that can take a part, and how many such parts make up the whole."""

    vehicle: str
    kind: VehicleType
    parts: int


def why_not_in_parts(trials: Trials, order: Order, visit: Visit) -> tuple[Violation, bool]:
    """What blocks it, and whether the fleet could serve it if there were no other orders."""
    whole = visit.model_copy(update={"demand": order.demand, "pickup": order.pickup})
    shipments = [(whole, _carriers(trials, order, whole))]
    by_dimension = _by_dimension(whole)
    if len(by_dimension) > 1:
        apart = [(load, _carriers(trials, order, load)) for load in by_dimension.values()]
    else:
        apart = shipments
    for load, carriers in apart:
        if not carriers:
            return why_not_alone(_smallest_parts(trials, order, load)), False
    if not shipments[0][1]:
        shipments = apart  # no one vehicle carries all its dimensions

    lacking = _vehicles_lacking(trials, shipments)
    if lacking == {}:
        return NOT_PLANNED, True
    remedy = "Allow more vehicles for this order, release its locks, or make it smaller."
    if lacking:
        more = " and ".join(f"{counted(n, 'vehicle')} ({kind})" for kind, n in lacking.items())
        remedy = f"Add {more}."
    for dimension, (_, carriers) in zip(by_dimension, apart, strict=False):
        wanted = max(amount(order.demand, dimension), amount(order.pickup, dimension))
        most = _most_carried(trials, carriers, dimension)
        if most < wanted - TOLERANCE:
            units = Units(trials.problem.scenario)
            detail = (
                f"the load is {units.load_up(wanted, dimension)}; on all their trips together, "
                f"the vehicles that can serve it carry {units.load_down(most, dimension)}"
            )
            return Violation(rule="capacity", detail=detail, remedy=remedy), False
    detail = "even in parts, the vehicles that could take it have too little room or time left"
    return Violation(rule="vehicles", detail=detail, remedy=remedy), True


def can_go_in_parts(trials: Trials, order: Order, visit: Visit) -> bool:
    """Whether, for each of its dimensions, some vehicle has room for a small enough part."""
    whole = visit.model_copy(update={"demand": order.demand, "pickup": order.pickup})
    parts = [_part(order, load, _most_parts(order)) for load in _by_dimension(whole).values()]
    empties = list(trials.empty_routes(order))
    return all(
        any(trials.alone(empty, part).rules.isdisjoint(BASIC) for empty in empties)
        for part in parts
    )


def _by_dimension(whole: Visit) -> dict[int, Visit]:
    demand, pickup = whole.demand or (), whole.pickup or ()
    loads = {}
    for dimension in range(max(len(demand), len(pickup))):
        if amount(demand, dimension) or amount(pickup, dimension):
            others = (0.0,) * dimension
            quantities = {
                "demand": (*others, amount(demand, dimension)),
                "pickup": (*others, amount(pickup, dimension)),
            }
            loads[dimension] = whole.model_copy(update=quantities)
    return loads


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
    return round(largest) if has_whole_quantities(order) else _MOST_PARTS


def _smallest_parts(trials: Trials, order: Order, load: Visit) -> list[Trial]:
    smallest = _part(order, load, _most_parts(order))
    tried = [trials.alone(empty, smallest) for empty in trials.empty_routes(order)]
    # A remedy must make room for the order, not just for its smallest part.
    return [replace(trial, obstacles=_for_the_whole(trials, trial, load)) for trial in tried]


def _for_the_whole(trials: Trials, trial: Trial, load: Visit) -> tuple[Violation, ...]:
    whole = trials.alone(trial.itinerary.route, load).obstacles
    return tuple(found for found in whole if found.rule in trial.rules) or trial.obstacles


def _carriers(trials: Trials, order: Order, load: Visit) -> list[_Carrier]:
    best: dict[str, _Carrier] = {}
    for empty in trials.empty_routes(order):
        parts = _fewest_parts(trials, order, load, empty)
        kind = trials.problem.scenario.type_of(empty.vehicle)
        if parts and kind and (empty.vehicle not in best or parts < best[empty.vehicle].parts):
            best[empty.vehicle] = _Carrier(vehicle=empty.vehicle, kind=kind, parts=parts)
    return list(best.values())


def _fewest_parts(trials: Trials, order: Order, load: Visit, empty: Route) -> int | None:
    def fits(parts: int) -> bool:
        return not trials.alone(empty, _part(order, load, parts)).obstacles

    most = _most_parts(order)
    if not fits(most):
        return None
    enough = 1
    while enough < most and not fits(enough):
        enough *= 2
    too_few, enough = enough // 2, min(enough, most)
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if fits(middle) else (middle, enough)
    return enough


def _vehicles_lacking(
    trials: Trials, shipments: Sequence[tuple[Visit, list[_Carrier]]]
) -> dict[str, int] | None:
    """How many to add to each type, for one part each. None if no added vehicle could take one."""
    needed: dict[str, float] = {}
    lacking: dict[str, int] = {}
    for _, carriers in shipments:
        spares = [carrier for carrier in carriers if carrier.vehicle in trials.spares]
        if not spares:
            return None
        best = min(spares, key=lambda carrier: carrier.parts - _unused(trials, carrier.kind))
        name = best.kind.id
        needed[name] = needed.get(name, 0) + best.parts
        if (short := needed[name] - _unused(trials, best.kind)) > 0:
            lacking[name] = round(short)
    return lacking


def _unused(trials: Trials, kind: VehicleType) -> float:
    taken = {name for name in (*trials.in_use, *trials.locks) if name.rpartition("-")[0] == kind.id}
    return math.inf if kind.count is None else kind.count - len(taken)


def _most_carried(trials: Trials, carriers: Sequence[_Carrier], dimension: int) -> float:
    """By capacity and trips alone; time may allow less."""
    total = 0.0
    for carrier in carriers:
        kind = carrier.kind
        count: float = 1
        if carrier.vehicle in trials.spares:  # it stands for all that were not tried by name
            tried = {other.vehicle for other in carriers if other.kind is kind} | set(trials.locks)
            named = [name for name in tried if name.rpartition("-")[0] == kind.id]
            count = (kind.count or math.inf) - (len(named) - 1)
        if count > 0:
            total += count * (kind.max_trips or math.inf) * kind.holds(dimension)
    return total
