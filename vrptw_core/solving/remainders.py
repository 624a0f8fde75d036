"""The remaining work of each order once the day has started, expressed as new orders."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf

from ..model import Order, Problem, Visit
from ..model.tasks import ANY_TIME


@dataclass(frozen=True, kw_only=True)
class Remainder:
    order: Order
    """The order with its remaining quantities and windows."""
    visit: Visit
    """The visit that it represents in the plan of the whole day."""
    carrier: str | None = None
    """The vehicle that has its goods on board."""

    def whole_day_visit(self, planned: Visit) -> Visit:
        changes: dict[str, object] = {"kind": planned.kind}
        if planned.window and self.order.visits > 1:
            changes["window"] = planned.window
        if planned.is_part:
            changes |= {"demand": planned.demand, "pickup": planned.pickup}
        return self.visit.model_copy(update=changes)


def remainders(problem: Problem) -> Iterator[Remainder]:
    made: dict[str, list[Visit]] = defaultdict(list)
    loaded: dict[str, list[tuple[Visit, str]]] = defaultdict(list)
    for state in problem.under_way.values():
        for visit in (visit for visit in state.visits if visit.kind == "order"):
            made[visit.order].append(visit)
        for visit in state.on_board:
            loaded[visit.order].append((visit, state.vehicle))
    for order in (order for order in problem.scenario.orders if order.visits):
        taken = [*made[order.id], *(visit for visit, _ in loaded[order.id])]
        if not taken:
            yield Remainder(order=order, visit=Visit(order=order.id))
            continue
        for visit, carrier in loaded[order.id]:
            yield Remainder(order=_on_board(problem, visit, carrier), visit=visit, carrier=carrier)
        for visit in _not_loaded(problem, order, taken):
            yield Remainder(order=_as_order(problem, visit), visit=visit)


def _not_loaded(problem: Problem, order: Order, taken: Sequence[Visit]) -> Iterator[Visit]:
    windows: Sequence[int | None] = [None]
    if order.visits > 1:
        used = {visit.window for visit in taken}
        windows = max(order.patterns, key=lambda pattern: len(used.intersection(pattern)))
    whole = problem.task(Visit(order=order.id))
    for window in windows:
        parts = [problem.task(visit) for visit in taken if window in (None, visit.window)]
        if not parts:
            yield Visit(order=order.id, window=window)
            continue
        demand = _subtract(whole.demand, [part.demand for part in parts])
        pickup = _subtract(whole.pickup, [part.pickup for part in parts])
        if all(part.visit.is_part for part in parts) and any((*demand, *pickup)):
            yield Visit(order=order.id, window=window, demand=demand, pickup=pickup)


def _subtract(whole: Sequence[float], parts: Sequence[Sequence[float]]) -> tuple[float, ...]:
    left = (total - sum(part[at] for part in parts) for at, total in enumerate(whole))
    return tuple(max(0, round(amount, 9)) for amount in left)


def _as_order(problem: Problem, visit: Visit) -> Order:
    task = problem.task(visit)
    order = task.order
    return order.model_copy(
        update={
            "visits": 1,
            "pinned_windows": (),
            "windows": task.windows,
            "demand": task.demand,
            "pickup": task.pickup,
            "skip_cost": order.skip_cost and order.skip_cost / order.visits,
        }
    )


def _on_board(problem: Problem, visit: Visit, carrier: str) -> Order:
    """The order for goods that are on board. Their ride limit becomes a deadline."""
    order, settings = _as_order(problem, visit), problem.scenario.settings
    windows = order.windows or ANY_TIME
    if order.max_ride_min:
        deadline = problem.under_way[carrier].collected_at(order.id) + order.max_ride_min
        deadline += order.service_min * settings.finish_inside_window
        deadline -= settings.max_late_min * (order.windows != ANY_TIME)
        clipped = ((start, min(inf if end is None else end, deadline)) for start, end in windows)
        windows = tuple((start, end) for start, end in clipped if start <= end) or ((0, 0),)
    loaded = {"origin": None, "max_ride_min": None, "release": 0, "splittable": False}
    return order.model_copy(update={**loaded, "windows": windows})
