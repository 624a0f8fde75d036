"""The current routes, read from the vehicle and sequence columns of the order file."""

from collections import defaultdict

from ..files.tables import words as w
from ..files.tables.values.numbers import read_number
from ..files.tables.words import plain, says
from ..model import InputError, Order, Problem, Route, Scenario, Visit
from ..model.fleet import free_vehicles


def current_columns(scenario: Scenario) -> tuple[str, str] | None:
    """The headers of the vehicle column and the sequence column, if the orders have both."""
    headers = list(dict.fromkeys(header for order in scenario.orders for header in order.extra))
    sequences = [h for h in headers if says(plain(h), w.POSITION)]
    vehicles = [h for h in headers if h not in sequences and says(plain(h), w.ROUTE)]
    return (vehicles[0], sequences[0]) if vehicles and sequences else None


def read_current_routes(problem: Problem) -> list[Route]:
    """Builds the routes that the order file describes.

    If a label is not the name of a vehicle in the fleet, it gets a free vehicle. The route with the
    largest load gets the largest one.
    """
    scenario = problem.scenario
    if (columns := current_columns(scenario)) is None:
        raise InputError("The orders have no columns such as 'current vehicle' and 'sequence'.")
    stops: dict[str, list[tuple[float, Order]]] = defaultdict(list)
    for order in scenario.orders:
        label, position = (order.extra.get(header, "") for header in columns)
        try:
            stops[label].append((read_number(position, ".")[0] if label else 0, order))
        except ValueError as error:
            raise InputError(
                f"Order '{order.id}', column '{columns[1]}': '{position}' {error}."
            ) from None
    stops.pop("", None)  # the evaluator lists these as unserved
    named = {label: scenario.vehicle_named(label) for label in stops}
    own = {label: name for label, name in named.items() if name and scenario.has_vehicle(name)}
    taken, routes = set(own.values()), []
    for label in sorted(stops, key=lambda label: -sum(order.size for _, order in stops[label])):
        vehicle = own.get(label) or _free_vehicle(scenario, label, taken)
        taken.add(vehicle)
        in_sequence = sorted(stops[label], key=lambda stop: stop[0])
        trip = tuple(visit for _, order in in_sequence for visit in _visits(order))
        kind, first = scenario.type_of(vehicle), problem.index[problem.task(trip[0]).place.id]
        assert kind
        km_to_first = problem.matrices_of(kind).km[:, first]
        home = min(scenario.homes_of(kind), key=lambda depot: km_to_first[problem.index[depot.id]])
        routes.append(Route(vehicle=vehicle, depot=home.id, trips=(trip,)))
    return routes


def _visits(order: Order) -> list[Visit]:
    """The file has one row for a pair, so the collection is put just before the delivery."""
    delivery = Visit(order=order.id)
    return [delivery.replace(kind="collect"), delivery] if order.origin else [delivery]


def _free_vehicle(scenario: Scenario, label: str, taken: set[str]) -> str:
    """A free vehicle. If none is left, an extra one, which the evaluator reports as a violation."""
    kinds = sorted(scenario.vehicle_types, key=lambda kind: (kind.id != label, -kind.holds()))
    names = [next(free_vehicles(kind, taken)) for kind in kinds]
    return next(filter(scenario.has_vehicle, names), names[0])
