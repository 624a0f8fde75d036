"""Changes to a scenario that come from command-line flags and from short forms in the dashboard."""

from collections.abc import Sequence

from ..model import Depot, InputError, Place, Scenario
from .depot_goods import with_common_origin_resolved
from .tables.rows.coordinate_systems import METRES, CoordinateSystem, is_projected
from .tables.values.coordinates import read_point


def parse_depot(
    text: str, scenario: Scenario, crs: str | None = None, *, what: str = "depot"
) -> dict[str, float]:
    """Parses "LAT,LON", or "X,Y" on the orders' plane or in their `crs`, to a depot's fields."""
    is_planar = any(order.x is not None for order in scenario.orders[:1])
    system = CoordinateSystem.named(crs) if crs else CoordinateSystem()
    try:
        if is_planar:
            x, y = map(float, text.split(","))
            return (system if system.kind == METRES else CoordinateSystem()).place(x=x, y=y)
        bare = text.replace(" ", "")
        whole = bare.count(",") == 1 and bare.replace(",", "").replace("-", "").isdigit()
        lat, lon = read_point(bare.replace(",", ", ") if whole else text)
        if system.projection and is_projected((lat, lon)):
            return system.place(x=lat, y=lon)
    except ValueError:
        example = "X,Y, such as 40,50" if is_planar else "LAT,LON, such as 28.453,-16.268"
        raise InputError(f"The {what} '{text}' should be written as {example}.") from None
    return {"lat": lat, "lon": lon}


def parse_site(text: str, scenario: Scenario) -> Place:
    """Parses "[NAME=]LAT,LON", or the id of a place if travel comes from a matrix."""
    if matrix := scenario.travel.matrix:
        if text.strip() not in matrix.ids:
            raise InputError(
                f"The travel matrix has no place '{text}'; give the id of a place in the matrix."
            )
        known = (dict(place) for place in scenario.places if place.id == text.strip())
        fields = next(known, {"id": text.strip()})
        return Place.checked(
            **{name: value for name, value in fields.items() if name in Place.model_fields}
        )
    name, _, position = text.rpartition("=")
    where = parse_depot(position.strip(), scenario, what="site")
    return Place.checked(id=position.strip(), name=name.strip(), **where)


def with_depot(scenario: Scenario, place: dict[str, float]) -> Scenario:
    """Replaces all depots by one at `place`. It keeps the hours of the first depot, if any."""
    if scenario.travel.matrix:
        raise InputError("Travel comes from a matrix, so the depot cannot be moved by coordinates.")
    if scenario.depots:
        depot = scenario.depots[0].replace(name="", address="", **place)
    else:
        taken, name = {order.id for order in scenario.orders}, "depot"
        while name in taken:
            name += "'"
        depot = Depot.checked(id=name, **place)
    moved = scenario.replace(
        depots=(depot,),
        vehicle_types=[kind.replace(depot=None) for kind in scenario.vehicle_types],
        locks=[lock.replace(depot=None) for lock in scenario.locks],
    )
    return with_common_origin_resolved(moved)


def with_capacity(scenario: Scenario, capacity: Sequence[float | None]) -> Scenario:
    """Every vehicle type gets these capacities, in the first dimensions."""
    if len(capacity) > len(scenario.dimensions):
        raise InputError(f"Give one capacity for each of: {', '.join(scenario.dimensions)}.")
    is_valid = all(amount is None or 0 <= amount < float("inf") for amount in capacity)
    if not is_valid or list(capacity) == [0] * len(scenario.dimensions):
        raise InputError(
            "A capacity must be a number above 0. It can be 0 only for one of several load "
            "dimensions."
        )
    types = [
        kind.replace(capacity=(*capacity, *kind.capacity[len(capacity) :]))
        for kind in scenario.vehicle_types
    ]
    return scenario.replace(vehicle_types=types)


def with_vehicles(scenario: Scenario, count: int | None) -> Scenario:
    """Sets the number of vehicles of every type."""
    if count is not None and count < 0:
        raise InputError("The number of vehicles cannot be negative.")
    return scenario.replace(vehicle_types=[k.replace(count=count) for k in scenario.vehicle_types])


def first_customers(scenario: Scenario, count: int) -> Scenario:
    if not 1 <= count <= len(scenario.orders):
        raise InputError(f"The number of customers must be from 1 to {len(scenario.orders)}.")
    return scenario.replace(orders=scenario.orders[:count])
