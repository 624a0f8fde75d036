"""Routes to and from rows of tours: a row for each task in a route, then one per unserved visit."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ...model import Route, Visit
from .encoding import Encoding
from .kernels.layout import (
    DELIVERED,
    EPSILON,
    EVEN_PART,
    NEW_ROUTE,
    NEW_TRIP,
    NONE,
    PICKED_UP,
    SAME_TRIP,
    WHOLE,
    Array,
)


def tours_of(encoding: Encoding, start: Sequence[Route]) -> Array:
    """The frozen stops, then what still applies of `start`; every other visit is unserved."""
    reader, fleet = _RouteReader(encoding), encoding.fleet
    free = fleet.sizes.copy()
    for route in _with_frozen_stops(encoding, start):
        kind = fleet.kind_of(route.vehicle, route.depot)
        if kind is not None and free[fleet.kinds[kind].group]:
            free[fleet.kinds[kind].group] -= reader.read(route, kind)
    return reader.tours()


def without(encoding: Encoding, tours: Array, visits: Array) -> Array:
    """The same plan with these visits unserved. Their frozen tasks stay."""
    tasks = encoding.instance.tasks[tours["task"]]
    is_dropped = np.isin(tasks["lead"], visits) & ~tasks["frozen"]
    kept = tours[~is_dropped]
    for begins in (NEW_TRIP, NEW_ROUTE):
        numbers = np.cumsum(tours["begins"] >= begins)[~is_dropped]
        kept["begins"][np.diff(numbers, prepend=0) > 0] = begins
    unassigned = tours[is_dropped & (tasks["lead"] == tours["task"])]
    unassigned["kind"] = NONE
    unassigned["begins"] = NEW_ROUTE
    return np.concatenate([kept, unassigned])


def routes_of(encoding: Encoding, tours: Array) -> list[Route]:
    fleet, served = encoding.fleet, tours[tours["kind"] != NONE]
    found: list[tuple[int, list[list[Visit]]]] = []
    rows = zip(served["kind"].tolist(), served["begins"], _visits(encoding, served), strict=True)
    for kind, begins, visit in rows:
        if begins == NEW_ROUTE:
            found.append((kind, []))
        if begins != SAME_TRIP:
            found[-1][1].append([])
        found[-1][1][-1].append(visit)
    index = encoding.problem.index
    found.sort(key=lambda route: (route[0], index[route[1][0][0].order]))
    names = [fleet.names(group) for group in range(len(fleet.groups))]
    return [
        Route(
            vehicle=next(names[fleet.kinds[kind].group]),
            depot=fleet.kinds[kind].vehicle.depot.id,
            trips=tuple(map(tuple, trips)),
        )
        for kind, trips in found
    ]


def _visits(encoding: Encoding, rows: Array) -> Iterator[Visit]:
    tasks = encoding.tasks
    records, numbers = tasks.records[rows["task"]], rows["task"].tolist()
    stops = Counter(records["lead"][~records["is_collection"]].tolist())
    for row, task in enumerate(numbers):
        request = tasks.request_of[task]
        order, kind = request.order, "collect" if records["is_collection"][row] else "order"
        if kind in request.frozen:
            yield request.frozen[kind]
            continue
        fields: dict[str, object] = {"order": order.id, "kind": kind}
        if order.visits > 1:
            fields["window"] = tasks.requests.patterns[order.id][rows["pattern"][row]][request.nth]
        if not request.is_whole or stops[tasks.lead_of[request]] > 1:
            amounts = np.round(rows["amounts"][row], 9) if request.parts > 1 else request.amounts
            fields["demand"] = amounts[: len(order.demand), DELIVERED].tolist()
            fields["pickup"] = amounts[: len(order.pickup), PICKED_UP].tolist()
        if "collect" in request.frozen:
            fields = dict(request.frozen["collect"]) | {"kind": kind}
        yield Visit.model_validate(fields)


def _with_frozen_stops(encoding: Encoding, start: Sequence[Route]) -> list[Route]:
    routes = {route.vehicle: route for route in start}
    frozen = []
    for lock in encoding.problem.scenario.locks:
        if lock.route.visits:
            given = routes.pop(lock.vehicle, lock.route)
            *whole, last = (trip for trip in lock.frozen if trip)
            continues_lock = (
                given.trips[: len(whole)] == tuple(whole)
                and any(trip[: len(last)] == last for trip in given.trips[len(whole) :][:1])
                and not lock.closed
            )
            frozen.append(lock.route.replace(trips=given.trips) if continues_lock else lock.route)
    return [*frozen, *routes.values()]


class _RouteReader:
    """Assigns a task to each stop of some routes. A visit that they do not complete is unserved."""

    def __init__(self, encoding: Encoding) -> None:
        self.encoding, self.tasks = encoding, encoding.tasks
        self.open = {(p.order.id, p.nth): p for p in self.tasks.lead_of if not p.frozen}
        self.rows: list[tuple[int, int, int]] = []
        self.amounts: dict[int, Array] = {}
        self.parts: dict[int, list[int]] = defaultdict(list)
        self.patterns: dict[str, int] = {}

    def read(self, route: Route, kind: int) -> bool:
        """Reads one route. Returns False if none of its stops applies."""
        frozen = self.tasks.requests.frozen_trips.get(route.vehicle, [])
        begins = NEW_ROUTE
        for number, trip in enumerate(filter(None, route.trips)):
            fixed = frozen[number] if number < len(frozen) else []
            to_deliver: dict[str, int] = {}
            for position, visit in enumerate(trip):
                if position < len(fixed):
                    request, stop = fixed[position]
                    task: int | None = self.tasks.lead_of[request] + (stop == "collect")
                    self.parts[self.tasks.lead_of[request]] = [self.tasks.lead_of[request]]
                    self._keeps_pattern(visit)
                else:
                    task = to_deliver.pop(visit.order, None)
                    task = self._next_part(visit) if task is None else task
                if task is not None:
                    if self.tasks.records["is_collection"][task]:
                        to_deliver[visit.order] = task - 1
                    self.rows.append((task, kind, begins))
                    begins = SAME_TRIP
            begins = max(begins, NEW_TRIP)
        return begins != NEW_ROUTE

    def _keeps_pattern(self, visit: Visit) -> bool:
        found = self.tasks.requests.nth_and_pattern(visit)
        return found is not None and self.patterns.setdefault(visit.order, found[1]) == found[1]

    def _next_part(self, visit: Visit) -> int | None:
        """The first task of a part that no stop has yet, if the visit still applies."""
        found = self.tasks.requests.nth_and_pattern(visit)
        request = self.open.get((visit.order, found[0])) if found else None
        if request is None or not self._keeps_pattern(visit):
            return None
        lead, is_paired = self.tasks.lead_of[request], request.order.origin is not None
        if len(self.parts[lead]) == request.parts or (visit.kind == "collect" and not is_paired):
            return None
        part = lead + len(self.parts[lead]) * (1 + is_paired)
        self.parts[lead].append(part)
        if request.parts > 1 and visit.is_part:
            self.amounts[part] = self.amounts[part + is_paired] = self.tasks.requests.amounts(visit)
        return part + is_paired

    def _is_complete(self, lead: int, placed: set[int]) -> bool:
        parts, whole = self.parts[lead], self.tasks.amounts[lead]
        if not placed.issuperset(parts):
            return False
        if parts == [lead] and lead not in self.amounts:
            return True
        total = sum(self.amounts.get(part, whole) for part in parts)
        return bool(np.abs(total - whole).max() <= EPSILON)

    def tours(self) -> Array:
        records, placed = self.tasks.records, {task for task, _, _ in self.rows}
        unassigned = [
            (lead, NONE, NEW_ROUTE) for lead in self.tasks.leads.tolist() if lead not in placed
        ]
        tours = np.zeros(len(self.rows) + len(unassigned), self.encoding.row_type)
        tours["task"], tours["kind"], tours["begins"] = zip(*self.rows, *unassigned, strict=True)
        for row in np.flatnonzero(records["patterns"][tours["task"]] > 1):
            task = records[tours["task"][row]]
            rotation = task["first_sibling"] // task["siblings"]  # spreads the work over the days
            order = self.tasks.request_of[tours["task"][row]].order
            tours["pattern"][row] = self.patterns.get(order.id, rotation % task["patterns"])
        if "amounts" in (tours.dtype.names or ()):
            numbers = tours["task"].tolist()
            tours["amounts"] = [
                self.amounts.get(task, self.tasks.amounts[task]) for task in numbers
            ]
            tours["part"] = [EVEN_PART if task in self.amounts else WHOLE for task in numbers]
        unfinished = [lead for lead in self.parts if not self._is_complete(lead, placed)]
        return without(self.encoding, tours, np.array(unfinished, int))
