"""The rules that a single route can break. Each says what is wrong and what would help."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from ..model import Order, Violation
from ..model.units import Units
from .itinerary import Itinerary
from .schedule import TOLERANCE

Found = Iterator[Violation]


def broken_rules(route: Itinerary) -> tuple[Violation, ...]:
    units = Units(route.problem.scenario)
    found = (violation for rule in _RULES for violation in rule(route, units))
    return tuple(replace(violation, vehicle=route.route.vehicle) for violation in found)


def _permissions(route: Itinerary, units: Units) -> Found:
    kind, vehicle = route.kind, route.route.vehicle
    for order in (order for trip in route.trips for order in trip):
        holder = route.problem.holders.get(order.id, vehicle)
        if holder != vehicle:
            detail = f"{order.id} is locked to {holder}"
            yield Violation(rule="lock", detail=detail, remedy="Release the lock.", order=order.id)
        if order.allowed_vehicles and not {kind.id, vehicle} & set(order.allowed_vehicles):
            yield Violation(
                rule="allowed_vehicles",
                detail=f"{order.id} allows only {', '.join(order.allowed_vehicles)}",
                remedy="Allow another vehicle, or make one of these available.",
                order=order.id,
            )
        if lacking := [skill for skill in order.skills if skill not in kind.skills]:
            yield Violation(
                rule="skills",
                detail=f"{order.id} needs {', '.join(lacking)}, which {kind.id} lacks",
                remedy="Give a vehicle type that skill.",
                order=order.id,
            )
        if order.max_vehicle_capacity is not None and kind.holds() > order.max_vehicle_capacity:
            limit = units.load(order.max_vehicle_capacity)
            yield Violation(
                rule="access",
                detail=f"only vehicles of up to {limit} can enter {order.id}; {kind.id} is larger",
                remedy=f"Add a vehicle type that holds at most {limit}.",
                order=order.id,
            )


def _home(route: Itinerary, _: Units) -> Found:
    if route.kind.depot not in (None, route.depot.id):
        yield Violation(
            rule="depot",
            detail=f"{route.kind.id} is based at {route.kind.depot}, not {route.depot.id}",
            remedy="Let the vehicle type use any depot.",
        )


def _capacity(route: Itinerary, units: Units) -> Found:
    for loads in route.loads:
        for dimension, peak in enumerate(map(max, zip(*loads, strict=True))):
            if peak > route.kind.holds(dimension) + TOLERANCE:
                holds = units.load(route.kind.holds(dimension), dimension)
                yield Violation(
                    rule="capacity",
                    detail=f"the load is {units.load(peak, dimension)}; "
                    f"{route.kind.id} holds {holds}",
                    remedy="Use a larger vehicle, or split the load.",
                )


def _roads(route: Itinerary, _: Units) -> Found:
    for leg in route.legs:
        if not leg.has_road and (lost := route.problem.stranded.get(leg.place.id)):
            yield Violation(
                rule="unreachable",
                detail=f"{leg.place.id} {lost}",
                remedy="Check its coordinates, or use a map that covers it.",
            )
        elif not leg.has_road:
            yield Violation(
                rule="unreachable",
                detail=f"there is no way from {leg.origin.id} to {leg.place.id}",
                remedy="Add that pair to the travel matrix.",
            )


def _trip_contents(route: Itinerary, _: Units) -> Found:
    for trip in route.trips:
        if len(regions := sorted({order.region for order in trip} - {""})) > 1:
            yield Violation(
                rule="region",
                detail=f"one trip mixes the regions {' and '.join(regions)}",
                remedy="Allow another trip or vehicle, or merge the regions.",
            )
        for order_id, times in Counter(order.id for order in trip).items():
            if times > 1:
                yield Violation(
                    rule="repeat_visit",
                    detail=f"one trip visits {order_id} {times} times",
                    remedy="Allow another trip or vehicle.",
                    order=order_id,
                )


def _windows(route: Itinerary, units: Units) -> Found:
    left = route.schedule.departure
    for leg, timing in zip(route.legs, route.schedule.timings, strict=False):
        order, closes = leg.place, timing.window[1]
        if not (timing.overdue and isinstance(order, Order) and closes is not None):
            continue
        done = timing.start + leg.call.margin
        what = "ends" if leg.call.margin else "starts"
        detail = (
            f"the window of {order.id} closes at {units.clock(closes)}; "
            f"service {what} at {units.clock(done)} at the earliest"
        )
        remedy = f"Keep the window open until {units.clock(done)}, or allow more lateness."
        release = max(other.release for other in route.trips[0])
        if leg.trip == 1 and left <= release > max(route.kind.shift_start, route.depot.opens):
            detail += f", as the load is released at {units.clock(release)}"
            remedy = "Release the load earlier, or keep the window open longer."
            yield Violation(rule="release", detail=detail, remedy=remedy, order=order.id)
        else:
            yield Violation(rule="window", detail=detail, remedy=remedy, order=order.id)


def _hours(route: Itinerary, units: Units) -> Found:
    schedule, closes, shift_end = route.schedule, route.depot.closes, route.kind.shift_end
    stays = zip(route.legs, schedule.timings, strict=False)
    at_depot = [timing.departure for leg, timing in stays if leg.place is route.depot]
    last = max([schedule.departure, *at_depot])
    if closes is not None and last > closes + TOLERANCE:
        yield Violation(
            rule="depot_hours",
            detail=f"depot {route.depot.id} closes at {units.clock(closes)}; "
            f"the vehicle needs it at {units.clock(last)}",
            remedy=f"Keep the depot open until {units.clock(last)}.",
        )
    if shift_end is not None and schedule.end > shift_end + TOLERANCE:
        yield Violation(
            rule="shift",
            detail=f"the shift ends at {units.clock(shift_end)}; "
            f"the route ends at {units.clock(schedule.end)}",
            remedy=f"Extend the shift to {units.clock(schedule.end)}.",
        )
    if schedule.break_overdue and (rest := route.kind.driver_break):
        yield Violation(
            rule="break",
            detail=f"the break must start by {units.clock(rest.latest)}; "
            f"the driver is busy until {units.clock(schedule.break_start)}",
            remedy="Widen the break's window, or shorten the break.",
        )


def _limits(route: Itinerary, units: Units) -> Found:
    kind = route.kind
    limits: tuple[tuple[str, float, float | None, Callable[[float], str]], ...] = (
        ("max_working_min", route.working_min, kind.max_working_min, units.span),
        ("max_km", route.km, kind.max_km, units.distance),
        ("max_stops", sum(map(len, route.trips)), kind.max_stops, "{} stops".format),
        ("max_trips", len(route.trips), kind.max_trips, "{} trips".format),
    )
    for rule, used, limit, show in limits:
        if limit is not None and used > limit + TOLERANCE:
            yield Violation(
                rule=rule,
                detail=f"the route takes {show(used)}; {kind.id} is limited to {show(limit)}",
                remedy=f"Raise the limit to {show(used)}.",
            )


# From the most basic obstacle to the most circumstantial: the first one found explains an order.
_RULES = (_permissions, _home, _capacity, _roads, _trip_contents, _windows, _hours, _limits)
