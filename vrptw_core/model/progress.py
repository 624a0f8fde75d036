"""The progress of a day that has started: which stops are fixed, and where the goods are."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Annotated, Literal

from pydantic import Field

from .base import Amount, Id, Record, Site
from .fleet import DrivingBreak
from .routes import Route, Trips, Visit
from .stops import Stop

Outcome = Literal["done", "failed"]


class Report(Record):
    """The outcome of an order, as its driver reported it."""

    order: Id
    outcome: Outcome
    time: Amount
    note: str = ""
    is_timed: bool = False
    """Whether `time` is when the driver really left, and not taken from the plan or the clock."""


class VehicleProgress(Record):
    """What one vehicle has done so far.

    With no `stops` it has not left, and only `free_from` is used.
    """

    vehicle: Id
    depot: Id
    stops: tuple[Stop, ...] = ()
    """The stops as they happened. The last may be the one that the vehicle is driving to."""
    confirmed: Annotated[int, Field(ge=0)] = 0
    """How many of the stops the driver has confirmed by phone."""
    trips: Trips = ()
    """The visits among those stops. The last trip is the current one, or has just ended."""
    on_board: tuple[Visit, ...] = ()
    """The deliveries whose goods it carries."""
    load: tuple[Amount, ...] = ()
    """Its whole load, including pick-ups and the goods of failed and cancelled orders."""
    free_from: Amount = 0
    """It leaves its last stop no earlier than this."""
    is_at_depot: bool = False
    """Its last stop is the depot, and it has not left again."""
    stopped_at: Site | None = None
    """Where it broke down."""
    handed_over: tuple[str, ...] = ()
    """The orders that other vehicles collect from it there. That place is now their origin."""

    @property
    def stopped_place(self) -> Site | None:
        return self.stopped_at and self.stopped_at.known_as(f"{self.vehicle} (stopped)", "Stopped")

    @property
    def visits(self) -> list[Visit]:
        return [visit for trip in self.trips for visit in trip]

    @property
    def last_place(self) -> Stop:
        return next(stop for stop in reversed(self.stops) if stop.kind != "break")

    @property
    def has_finished(self) -> bool:
        return bool(self.stopped_at) or self.last_place.kind == "end"

    @property
    def left_at(self) -> float:
        return self.stops[0].departure

    @property
    def fixed_until(self) -> float:
        return max(stop.departure for stop in self.stops)

    @property
    def km(self) -> float:
        return sum(stop.distance for stop in self.stops)

    @property
    def has_had_lunch(self) -> bool:
        return any((stop.kind, stop.id) == ("break", "break") for stop in self.stops)

    def driven_min(self, rule: DrivingBreak) -> float:
        """The driving time since the last rest that was long enough to count as a break."""
        driven, rested_until = 0.0, 0.0
        for stop in self.stops:
            if stop.kind != "break":
                driven += min(stop.driving_min, max(0, stop.arrival - rested_until))
            rest = stop.departure - stop.start if stop.kind == "break" else stop.waiting_min
            if rest >= rule.minutes - 1e-6:
                driven, rested_until = 0, stop.departure
        return min(driven, rule.after_min)

    def collected_at(self, order: str) -> float:
        calls = (s.departure for s in self.stops if (s.kind, s.id) == ("collect", order))
        return max(calls, default=self.left_at)

    def ahead(self, route: Route, needs_loading: Callable[[Visit], bool]) -> list[list[Visit]]:
        """The remaining visits of a route: the rest of the current trip (even if empty), then later
        trips.

        If the route has no stop of the current trip, the vehicle first returns to the depot when it
        needs goods from there.
        """
        made, current = Counter(self.visits), self.trips[-1] if self.trips else ()
        trips: list[list[Visit]] = []
        is_begun = False
        for trip in filter(None, route.trips):
            left = []
            has_current = False
            for visit in trip:
                has_current |= made[visit] > 0 and visit in current
                left += [] if made[visit] > 0 else [visit]
                made[visit] -= 1
            if has_current:
                trips, is_begun = [[*(v for earlier in trips for v in earlier), *left]], True
            elif left:
                trips.append(left)
        first = trips[0] if trips else []
        lacks_goods = any(needs_loading(visit) and visit not in self.on_board for visit in first)
        if self.is_at_depot or not trips or (lacks_goods and not is_begun):
            return [[], *filter(None, trips)]
        return trips

    def whole_route(self, ahead: Sequence[Sequence[Visit]]) -> Route:
        *ended, current = self.trips or ((),)
        trips = (*ended, (*current, *ahead[0]), *map(tuple, ahead[1:]))
        return Route(vehicle=self.vehicle, depot=self.depot, trips=tuple(filter(None, trips)))


class DayProgress(Record):
    """Everything that has happened up to `now`. No plan can change it."""

    now: Amount
    vehicles: tuple[VehicleProgress, ...] = ()
    reports: tuple[Report, ...] = ()

    def of(self, vehicle: str) -> VehicleProgress | None:
        return next((state for state in self.vehicles if state.vehicle == vehicle), None)

    def ready_at(self, vehicle: str) -> float:
        """The earliest departure of a vehicle that has not left."""
        return max(self.now, state.free_from if (state := self.of(vehicle)) else 0)

    @property
    def latest(self) -> float:
        """The latest known time. A phone report is about one vehicle, so it does not move `now`."""
        return max((self.now, *(report.time for report in self.reports)))

    def known_stops(self, state: VehicleProgress) -> int:
        """How many of its first stops are known from reports. The others are assumed."""
        reported = {report.order for report in self.reports}
        places = enumerate(state.stops, start=1)
        counts = (at for at, stop in places if stop.kind == "order" and stop.id in reported)
        return max((min(state.confirmed, len(state.stops)), *counts))

    def made(self, state: VehicleProgress) -> list[Stop]:
        """The vehicle's finished visits.

        If its driver reports by phone, the current visit is finished only when it is reported.
        """
        known = self.known_stops(state) if state.confirmed else 0
        assumed = [stop for stop in state.stops[known:] if stop.is_task and stop.start < self.now]
        is_awaited = state.confirmed and assumed == [state.last_place]
        return [stop for stop in state.stops[:known] if stop.is_task] + assumed * (not is_awaited)

    @property
    def outcomes(self) -> dict[str, Outcome]:
        """A delivery that began before now counts as done, unless it was reported otherwise."""
        stops = (stop for state in self.vehicles for stop in self.made(state))
        found: dict[str, Outcome] = {stop.id: "done" for stop in stops if stop.kind == "order"}
        return found | {report.order: report.outcome for report in self.reports}
