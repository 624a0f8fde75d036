"""Describes a vehicle that has already left, using only rules that the search knows.

The vehicle becomes its own vehicle type, with the same road profile, which starts at its current
position. Its route begins with a locked placeholder stop that lasts from its first departure until
it is free. Its working time, overtime and return trip are therefore counted in full.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..model import Order, Problem, Site, VehicleProgress, VehicleType

# A trip does not mix regions. These prefixes keep goods that are at the depot off a trip that has
# started.
ON_THE_ROAD, AT_THE_DEPOT = "on the road: ", "at the depot: "


def ready_from(kind: VehicleType, time: float) -> VehicleType:
    """The type for vehicles that have not left by that time, and so have nothing on board."""
    return kind.model_copy(update={"shift_start": max(kind.shift_start, time), "preloaded": False})


@dataclass(frozen=True, kw_only=True)
class ResumedVehicle:
    """A vehicle with recorded progress. If it has no stops, it only leaves later than planned."""

    day: Problem
    state: VehicleProgress
    may_reload: bool

    @property
    def kind(self) -> VehicleType:
        kind = self.day.scenario.type_of(self.state.vehicle)
        assert kind
        return kind

    @property
    def type_id(self) -> str:
        return f"{self.state.vehicle} from now"

    @property
    def vehicle(self) -> str:
        return f"{self.type_id}-1"

    @property
    def placeholder_id(self) -> str:
        return f"the past of {self.state.vehicle}"

    @property
    def can_continue(self) -> bool:
        if not self.state.stops:
            return True
        return not self.state.has_finished and self._trips_left != 0

    @property
    def driven_min(self) -> float:
        """The time of the leg to the placeholder, which counts toward the next driving break."""
        rule = self.kind.driving_break
        is_exact = not self.day.scenario.travel.timed_traffic
        return self.state.driven_min(rule) if rule and is_exact else 0

    def own_type(self, now: float) -> VehicleType:
        kind, state = self.kind, self.state
        own = {"id": self.type_id, "count": 1, "names": ()}
        if not state.stops:
            return ready_from(kind, max(now, state.free_from)).model_copy(update=own)
        free, lunch = self._free_at, kind.driver_break
        if lunch and not (state.has_had_lunch or state.left_at >= lunch.latest):
            lunch = lunch.replace(
                earliest=max(lunch.earliest, free), latest=max(lunch.latest, free)
            )
        else:
            lunch = None
        return kind.model_copy(
            update={
                **own,
                "depot": state.depot,
                "start": Site(**self._position),
                "preloaded": True,
                "shift_start": state.left_at,
                "driver_break": lunch,
                "max_trips": self._trips_left,
                "max_km": kind.max_km and max(kind.max_km - state.km, 1e-9),
                "max_stops": kind.max_stops and max(kind.max_stops - len(state.visits), 0) + 1,
            }
        )

    def placeholder(self, on_board: Sequence[Order]) -> Order:
        """The placeholder stop.

        It picks up the load that does not belong to the orders on board.
        """
        scenario, state, rate = self.day.scenario, self.state, self.kind.pump_rate
        leftovers = tuple(
            max(0, round(total - sum(order.demand[at] for order in on_board), 9))
            for at, total in enumerate(() if state.is_at_depot else state.load)
        )
        begins = state.left_at + self.driven_min
        pumping = leftovers[0] / rate if rate and leftovers else 0
        service = max(0, self._free_at - begins - pumping)
        ends = begins + (service + pumping) * scenario.settings.finish_inside_window
        return Order(
            id=self.placeholder_id,
            **self._position,
            windows=((begins, ends),),
            service_min=service,
            pickup=leftovers,
            priority=max((order.priority for order in scenario.orders), default=0),
            region="" if state.is_at_depot else ON_THE_ROAD + self._region,
        )

    @property
    def _trips_left(self) -> int | None:
        """The number of trips that remain, including the current one."""
        limit, state = self.kind.max_trips, self.state
        if limit is None or self.day.scenario.settings.reload_for_late_orders:
            return None if self.may_reload else 1
        left = max(0, limit - len(state.trips)) + (not state.is_at_depot)
        return left if self.may_reload else min(left, 1)

    @property
    def _free_at(self) -> float:
        state = self.state
        if not state.is_at_depot:
            return max(state.fixed_until, state.free_from)
        depot = next(depot for depot in self.day.scenario.depots if depot.id == state.depot)
        turnaround = self.day.vehicle(self.kind, depot).turnaround_min
        return max(max(state.fixed_until, depot.opens) + turnaround, state.free_from)

    @property
    def _position(self) -> dict[str, Any]:
        place = self.day.places[self.state.last_place.place]
        return place.model_dump(include={"lat", "lon", "x", "y"})

    @property
    def _region(self) -> str:
        orders, visits = self.day.orders, (*self.state.trips[-1], *self.state.on_board)
        regions = (orders[visit.order].region for visit in visits if visit.order in orders)
        return next(filter(None, regions), "")
