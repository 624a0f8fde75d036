"""The rest of a day that is under way, as an ordinary problem that the search can plan.

Each vehicle that has left becomes a type of its own, which starts where the vehicle is. Its route
begins with a frozen stand-in for its past: a stop that lasts from its first departure until it is
free. So its working time, its overtime and its way back are all counted in full.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ..model import (
    HandEdits,
    Lock,
    Order,
    Problem,
    Route,
    Site,
    VehicleProgress,
    VehicleType,
    Visit,
)
from .remainders import Remainder, remainders

# A trip does not mix regions, which keeps goods at the depot off a trip that has begun.
_ON_THE_ROAD, _AT_THE_DEPOT = "on the road: ", "at the depot: "


class RestOfDay:
    """`done` are vehicles that get no more work, and `one_trip` those that may not reload."""

    def __init__(
        self, day: Problem, *, done: Collection[str] = (), one_trip: Collection[str] = ()
    ) -> None:
        assert day.scenario.progress
        self.day, self.progress, self.one_trip = day, day.scenario.progress, one_trip
        self.states = {
            state.vehicle: state
            for state in self.progress.vehicles
            if state.vehicle not in done and self._can_go_on(state)
        }
        self.types = {vehicle: f"{vehicle} from now" for vehicle in self.states}
        self.left = {f"{left.visit.order} #{at}": left for at, left in enumerate(remainders(day))}
        self.by_order: dict[str, dict[str, Remainder]] = defaultdict(dict)
        for key, left in self.left.items():
            self.by_order[left.visit.order][key] = left

    def problem(self, *, with_locks: bool = True) -> Problem:
        day, scenario = self.day, self.day.scenario
        orders = [self._order(key, left) for key, left in self.left.items()]
        sources = [left.visit.order for left in self.left.values()]
        kinds = {self._not_yet_left(kind): kind for kind in scenario.vehicle_types}
        locks = self._locks() if with_locks else {}
        for state in self.progress.vehicles:
            locks[state.vehicle] = Lock(vehicle=state.vehicle, closed=True)
        for state in self.states.values():
            kinds[self._type(state)] = self._kind(state)
            if state.stops:
                orders.append(self._stand_in(state))
                sources.append(state.last_place.place)
                name = self._name(state.vehicle)
                locks.setdefault(name, Lock(vehicle=name, frozen=((Visit(order=orders[-1].id),),)))
        has_unloaded = any(len(s.trips) > 1 or s.is_at_depot for s in self.progress.vehicles)
        rest = scenario.model_copy(
            update={
                "depots": tuple(
                    depot.model_copy(update={"min_daily_intake": 0} if has_unloaded else {})
                    for depot in scenario.depots
                ),
                "orders": tuple(orders),
                "vehicle_types": tuple(kinds),
                "locks": tuple(locks.values()),
                "settings": scenario.settings.replace(default_parking_min=0),
                "hand_edits": HandEdits(),
                "progress": None,
            }
        )
        places = [*(depot.id for depot in scenario.depots), *sources]
        places += [f"{name} (origin)" for o, name in zip(orders, sources, strict=True) if o.origin]
        positions = {self.types[v]: s.last_place.place for v, s in self.states.items() if s.stops}
        for kind, original in kinds.items():
            places += [positions.get(kind.id, f"{original.id} (start)")] if kind.start else []
            places += [f"{original.id} (end)"] if kind.end else []
        pairs = np.ix_(*[[day.index[place] for place in places]] * 2)
        problem = Problem(scenario=rest, km=day.km[pairs], minutes=day.minutes[pairs])
        for state in (state for state in self.states.values() if state.stops):
            start = problem.index[f"{self.types[state.vehicle]} (start)"]
            leg = start, problem.index[self._stand_in_id(state)]
            problem.km[leg] = 0
            problem.minutes[leg] = self._driven(state) * self._kind(state).speed_factor
        return problem

    def routes(self, whole_day: Sequence[Route]) -> list[Route]:
        """What these routes still have to do, in the terms of `problem`."""
        gone = {state.vehicle for state in self.progress.vehicles} - set(self.states)
        return [self._route(route) for route in whole_day if route.vehicle not in gone]

    def whole_day(self, routes: Sequence[Route]) -> list[Route]:
        vehicles = {self._name(vehicle): vehicle for vehicle in self.states}
        found = []
        for route in routes:
            vehicle = vehicles.get(route.vehicle, route.vehicle)
            trips = [
                [self.left[v.order].whole_day_visit(v) for v in trip if v.order in self.left]
                for trip in route.trips
            ]
            if (past := self.day.under_way.get(vehicle)) is None:
                found.append(route.replace(vehicle=vehicle, trips=trips))
            else:
                found.append(past.whole_route([[], *trips] if past.is_at_depot else trips))
        return sorted(found, key=lambda route: self.day.scenario.fleet_order(route.vehicle))

    def vehicle_of(self, name: str) -> str:
        return next((vehicle for vehicle in self.states if self._name(vehicle) == name), name)

    def _name(self, vehicle: str) -> str:
        return f"{self.types[vehicle]}-1" if vehicle in self.types else vehicle

    def _kind(self, state: VehicleProgress) -> VehicleType:
        kind = self.day.scenario.type_of(state.vehicle)
        assert kind
        return kind

    def _stand_in_id(self, state: VehicleProgress) -> str:
        return f"the past of {state.vehicle}"

    def _trips_left(self, state: VehicleProgress) -> int | None:
        """With the one that it is on."""
        limit = self._kind(state).max_trips
        if limit is None or self.day.scenario.settings.reload_for_late_orders:
            return 1 if state.vehicle in self.one_trip else None
        left = limit - len(state.trips)
        left = left if state.is_at_depot else max(0, left) + 1
        return min(left, 1) if state.vehicle in self.one_trip else left

    def _can_go_on(self, state: VehicleProgress) -> bool:
        if not state.stops:
            return True
        trips = self._trips_left(state)
        return not state.has_finished and (trips is None or trips > 0)

    def _free_at(self, state: VehicleProgress) -> float:
        if not state.is_at_depot:
            return max(state.fixed_until, state.free_from)
        depot = next(depot for depot in self.day.scenario.depots if depot.id == state.depot)
        turnaround = self.day.vehicle(self._kind(state), depot).turnaround_min
        return max(max(state.fixed_until, depot.opens) + turnaround, state.free_from)

    def _driven(self, state: VehicleProgress) -> float:
        """The length of the leg to the stand-in, which counts toward the next driving break."""
        rule = self._kind(state).driving_break
        return state.driven_min(rule) if rule and not self.day.scenario.travel.timed_traffic else 0

    def _not_yet_left(self, kind: VehicleType) -> VehicleType:
        changes = {"shift_start": max(kind.shift_start, self.progress.now), "preloaded": False}
        return kind.model_copy(update=changes)

    def _type(self, state: VehicleProgress) -> VehicleType:
        kind = self._kind(state)
        own = {"id": self.types[state.vehicle], "count": 1, "names": ()}
        if not state.stops:
            ready = max(kind.shift_start, self.progress.ready_at(state.vehicle))
            return kind.model_copy(update={**own, "shift_start": ready, "preloaded": False})
        free, lunch = self._free_at(state), kind.driver_break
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
                "start": Site(**self._position(state)),
                "preloaded": True,
                "shift_start": state.left_at,
                "driver_break": lunch,
                "max_trips": self._trips_left(state),
                "max_km": kind.max_km and max(kind.max_km - state.km, 1e-9),
                "max_stops": kind.max_stops and max(kind.max_stops - len(state.visits), 0) + 1,
            }
        )

    def _position(self, state: VehicleProgress) -> dict[str, Any]:
        place = self.day.scenario.places[self.day.index[state.last_place.place]]
        return place.model_dump(include={"lat", "lon", "x", "y"})

    def _stand_in(self, state: VehicleProgress) -> Order:
        scenario, kind = self.day.scenario, self._kind(state)
        on_board = [left.order for left in self.left.values() if left.carrier == state.vehicle]
        leftovers = [
            0
            if state.is_at_depot
            else max(0, round(total - sum(o.demand[at] for o in on_board), 9))
            for at, total in enumerate(state.load)
        ]
        begins = state.left_at + self._driven(state)
        lasts = max(0, self._free_at(state) - begins)
        pumping = leftovers[0] / kind.pump_rate if kind.pump_rate and leftovers else 0
        service = max(0, lasts - pumping)
        ends = begins + (service + pumping) * scenario.settings.finish_inside_window
        return Order(
            id=self._stand_in_id(state),
            **self._position(state),
            windows=((begins, ends),),
            service_min=service,
            pickup=tuple(leftovers),
            priority=max((order.priority for order in scenario.orders), default=0),
            region="" if state.is_at_depot else _ON_THE_ROAD + self._region(state),
        )

    def _region(self, state: VehicleProgress) -> str:
        orders = self.day.orders
        visits = (*state.trips[-1], *state.on_board)
        regions = (orders[visit.order].region for visit in visits if visit.order in orders)
        return next(filter(None, regions), "")

    def _order(self, key: str, left: Remainder) -> Order:
        scenario, order = self.day.scenario, left.order
        only = left.carrier or self.day.holders.get(order.id)
        allowed = {only} if only else set(order.allowed_vehicles)
        allowed |= {
            self.types[name]
            for name, state in self.states.items()
            if allowed & {name, self._kind(state).id}
        }
        wanted = scenario.vehicle_named(order.preferred_vehicle) or order.preferred_vehicle
        region = order.region and _ON_THE_ROAD + order.region
        if self.day.needs_loading(left.visit) and not left.carrier:
            region = _AT_THE_DEPOT + order.region
        return order.model_copy(
            update={
                "id": key,
                "allowed_vehicles": tuple(sorted(allowed)),
                "preferred_vehicle": self._name(wanted),
                "parking_min": scenario.parking_of(order),
                "region": region,
            }
        )

    def _locks(self) -> dict[str, Lock]:
        """Held orders are left to `allowed_vehicles`."""
        locks = {}
        for lock in self.day.scenario.locks:
            for route in self.routes([lock.route]) if lock.frozen or lock.closed else ():
                locks[route.vehicle] = lock.replace(
                    vehicle=route.vehicle, held=(), frozen=route.trips
                )
        return locks

    def _route(self, route: Route) -> Route:
        past = self.day.under_way.get(route.vehicle)
        ahead = past.ahead(route, self.day.needs_loading) if past else route.trips
        trips = [
            list(filter(None, (self._visit(route.vehicle, visit) for visit in trip)))
            for trip in ahead
        ]
        if past:
            trips = trips[1:] or [[]] if past.is_at_depot else trips
            trips[0].insert(0, Visit(order=self._stand_in_id(past)))
        return Route(
            vehicle=self._name(route.vehicle),
            depot=past.depot if past else route.depot,
            trips=tuple(map(tuple, filter(None, trips))),
        )

    def _visit(self, vehicle: str, visit: Visit) -> Visit | None:
        """None if it is made, or on board another vehicle."""
        options = self.by_order.get(visit.order, {})
        for key, left in options.items():
            if (left.carrier, left.visit) == (vehicle, visit):
                return Visit(order=key)
        for key, left in options.items():
            if not left.carrier and left.visit.window in (None, visit.window):
                window = visit.window if left.order.visits > 1 else None
                return visit.model_copy(update={"order": key, "window": window})
        return None
