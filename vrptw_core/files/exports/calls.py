"""A route's stops as they are shown to people: where, for whom, and what to do there."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from ...model import (
    Compartment,
    Order,
    Place,
    Route,
    RoutePlan,
    Scenario,
    Stop,
    Task,
    VehicleType,
    Visit,
)
from ...model.units import Units


@dataclass(frozen=True, slots=True)
class Call:
    """A stop with its place and its task looked up."""

    stop: Stop
    place: Place | None
    """None for a break."""
    task: Task | None = None
    number: int | None = None
    """Collections and visits count from 1. Other stops have no number."""
    begins_trip: int | None = None
    """The trip, counted from 1, that starts here."""

    @property
    def label(self) -> str:
        if self.place is None:
            return self.stop.id.capitalize()
        if self.task and self.task.is_collection:
            return origin_label(self.task.order)
        return self.place.label

    @property
    def subject(self) -> str:
        """Like `label`, but a collection names its order."""
        return visit_label(self.task.order.label, self.task.visit) if self.task else self.label

    @property
    def subject_with_id(self) -> str:
        """Distinguishes the orders of one customer."""
        task = self.task
        return visit_label(name_and_id(task.order), task.visit) if task else self.label

    @property
    def title(self) -> str:
        return f"{self.number}. {self.subject}" if self.number else self.label


def calls_of(scenario: Scenario, places: Mapping[str, Place], route: RoutePlan) -> Iterator[Call]:
    visits = enumerate(route.route.visits, start=1)
    at_places = [(at, stop) for at, stop in enumerate(route.stops) if stop.kind != "break"]
    following = {at: after for (at, _), (_, after) in pairwise(at_places)}
    for at, stop in enumerate(route.stops):
        if stop.kind == "break":
            yield Call(stop, None)
        elif stop.is_task:
            number, visit = next(visits)
            order = places[visit.order]
            assert isinstance(order, Order)
            task = Task.of(scenario, order, visit)
            yield Call(stop, task.place, task, number)
        else:
            after = following.get(at)
            trip = after.trip if after and after.is_task else None
            yield Call(stop, places[stop.place], begins_trip=trip)


def group_by_place(calls: Iterable[Call]) -> list[list[Call]]:
    """Visits that follow each other at the same coordinates are one stop to the driver."""
    runs = groupby(calls, key=lambda c: (c.stop.kind, c.task.place.spot) if c.task else id(c))
    return [list(run) for _, run in runs]


def stop_numbers(calls: Sequence[Call]) -> str:
    """ "4", "4–6" or "4, 9"."""
    numbers = [call.number for call in calls if call.number]
    if len(numbers) > 1 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"{numbers[0]}–{numbers[-1]}"
    return ", ".join(map(str, numbers))


def vehicle_name(scenario: Scenario, vehicle: str) -> str:
    """What users see. The second of two drivers called Ana is "Ana (2)"."""
    name = scenario.name_of(vehicle)
    same_name = [
        kind.vehicle(number)
        for kind in scenario.vehicle_types
        for number, other in enumerate(kind.drivers, start=1)
        if other == name
    ]
    return f"{name} ({same_name.index(vehicle) + 1})" if vehicle in same_name[1:] else name


def drivers_by_order(scenario: Scenario, routes: Iterable[Route]) -> dict[str, str]:
    """The name of each order's driver, by the order's id."""
    names = ((route, vehicle_name(scenario, route.vehicle)) for route in routes)
    return {visit.order: name for route, name in names for visit in route.visits}


def vehicles_label(kind: VehicleType, count: int | None) -> str:
    """ "2 × van", or "Ana" for the one driver of a type."""
    if count == kind.count == 1 and kind.drivers:
        return kind.drivers[0]
    return f"{'unlimited' if count is None else count} × {kind.id}"


def name_and_id(order: Order) -> str:
    return f"{order.name} ({order.id})" if order.name not in ("", order.id) else order.id


def visit_label(order: str, visit: Visit) -> str:
    return f"{'Collect for ' * (visit.kind == 'collect')}{order}{' (part)' * visit.is_part}"


def origin_label(order: Order) -> str:
    return (order.origin and order.origin.label) or f"Origin of {order.label}"


def instructions(units: Units, task: Task) -> list[str]:
    """What to collect, deliver and pick up. A part also says how much the whole order is."""
    order = task.order
    moves = (
        ("Collect" if task.is_collection else "Deliver", task.demand, order.demand),
        ("Pick up", task.pickup, order.pickup),
    )
    lines = []
    for verb, amounts, wholes in moves:
        for at, (amount, whole) in enumerate(zip(amounts, wholes, strict=False)):
            if amount:
                share = f" (part of {units.load(whole, at)})" if amount < whole else ""
                lines.append(f"{verb} {units.load(amount, at)}{share}")
    if order.origin:
        if not any(task.demand):
            lines.insert(0, "Collect" if task.is_collection else "Deliver")
        lines.append(f"for {order.label}" if task.is_collection else f"from {origin_label(order)}")
    if order.max_ride_min and task.is_collection:
        lines.append(f"At most {units.duration(order.max_ride_min)} on board")
    return lines


def contents(units: Units, tank: Compartment) -> str:
    if tank.dimension is None:
        return "empty"
    return units.load(tank.amount, units.scenario.dimensions.index(tank.dimension))
