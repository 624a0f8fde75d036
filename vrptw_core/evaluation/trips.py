"""A route's visits as tasks, and the load on board along each trip."""

from collections import Counter
from collections.abc import Sequence
from operator import add, sub

from ..model import InputError, Problem, Route, Task, Visit

Load = tuple[float, ...]


def with_collections(problem: Problem, route: Route) -> Route:
    """A paired order that a trip names twice is first collected, then delivered."""
    trips = tuple(_with_collections(problem, trip) for trip in route.trips)
    return route if trips == route.trips else route.model_copy(update={"trips": trips})


def _with_collections(problem: Problem, trip: tuple[Visit, ...]) -> tuple[Visit, ...]:
    orders = problem.orders
    paired = [visit for visit in trip if visit.order in orders and orders[visit.order].origin]
    if not paired:
        return trip
    twice = {order for order, times in Counter(v.order for v in paired).items() if times == 2}
    twice -= {visit.order for visit in paired if visit.kind == "collect"}
    visits = []
    for visit in trip:
        is_first = visit.order in twice
        twice.discard(visit.order)
        visits.append(visit.model_copy(update={"kind": "collect"}) if is_first else visit)
    return tuple(visits)


def task_of(problem: Problem, vehicle: str, visit: Visit) -> Task:
    """Raises InputError if the visit names something that is not in the scenario."""
    order = problem.orders.get(visit.order)
    if order is None:
        name = problem.scenario.name_of(vehicle)
        raise InputError(f"'{name}' visits '{visit.order}', which is not an order.")
    if visit.kind == "collect" and order.origin is None:
        raise InputError(f"Order '{order.id}' has no origin at which to collect it.")
    if visit.window is None and order.visits > 1 and visit.kind != "collect":
        raise InputError(f"Each visit to '{order.id}' must name its window, since it has several.")
    if visit.window is not None and visit.window > len(order.windows):
        raise InputError(f"Order '{order.id}' has no window {visit.window}.")
    if max(len(visit.demand or ()), len(visit.pickup or ())) > len(problem.scenario.dimensions):
        raise InputError(f"A part of '{order.id}' has more quantities than there are dimensions.")
    return problem.task(visit)


def loads_along(trip: Sequence[Task]) -> list[Load]:
    """The load at the trip's departure and after each stop."""
    empty = (0.0,) * len(trip[0].demand)
    from_depot = [task.demand for task in trip if task.order.origin is None]
    load: Load = tuple(map(sum, zip(empty, *from_depot, strict=True)))
    loads = [load]
    collected: dict[str, Load] = {}
    for task in trip:
        if task.is_collection:
            collected[task.order.id] = task.demand
            load = tuple(map(add, load, task.demand))
        else:
            handed_over = collected.pop(task.order.id, empty) if task.order.origin else task.demand
            load = tuple([max(0, a) for a in map(add, map(sub, load, handed_over), task.pickup)])
        loads.append(load)
    return loads
