"""The rest of a day that has started, as an ordinary problem that the search can plan."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from ..model import HandEdits, Lock, Order, Problem, Route, Scenario, Visit
from .remainders import Remainder, remainders
from .resumed_vehicles import AT_THE_DEPOT, ON_THE_ROAD, ResumedVehicle, ready_from


class RestOfDay:
    """Converts between the whole day and its remaining part.

    The routes in `done` stay as they are. The vehicles in `one_trip` may not reload.
    """

    def __init__(
        self, day: Problem, *, done: Sequence[Route] = (), one_trip: Collection[str] = ()
    ) -> None:
        assert day.scenario.progress
        self.day, self.progress = day, day.scenario.progress
        self.done = {route.vehicle: route for route in done}
        settled = {visit.order for route in done for visit in route.visits}
        resumed = (
            ResumedVehicle(day=day, state=state, may_reload=state.vehicle not in one_trip)
            for state in self.progress.vehicles
            if state.vehicle not in self.done
        )
        self.resumed = {each.state.vehicle: each for each in resumed if each.can_continue}
        self.started = [each for each in self.resumed.values() if each.state.stops]
        to_do = (left for left in remainders(day) if left.visit.order not in settled)
        self.left = {f"{left.visit.order} #{at}": left for at, left in enumerate(to_do)}
        self.by_order: dict[str, dict[str, Remainder]] = defaultdict(dict)
        for key, left in self.left.items():
            self.by_order[left.visit.order][key] = left

    def problem(self) -> Problem:
        problem = self.day.restated(self._scenario(), self._sources())
        for each in self.started:
            leg = problem.index[f"{each.type_id} (start)"], problem.index[each.placeholder_id]
            for km, minutes in ((problem.km, problem.minutes), problem.matrices_of(each.kind)):
                km[leg] = 0
                minutes[leg] = each.driven_min * each.kind.speed_factor
        return problem

    def routes(self, whole_day: Sequence[Route]) -> list[Route]:
        """The remaining part of these routes, with the ids that `problem` uses."""
        gone = {state.vehicle for state in self.progress.vehicles} - set(self.resumed)
        gone |= set(self.done)
        return [self._route(route) for route in whole_day if route.vehicle not in gone]

    def whole_day(self, routes: Sequence[Route]) -> list[Route]:
        found = list(self.done.values())
        for route in routes:
            vehicle = self.vehicle_of(route.vehicle)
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
        """The id in the whole day of a vehicle of `problem`."""
        return next((own for own, each in self.resumed.items() if each.vehicle == name), name)

    def _name(self, vehicle: str) -> str:
        return self.resumed[vehicle].vehicle if vehicle in self.resumed else vehicle

    def _scenario(self) -> Scenario:
        """The result is not validated, since a shift that is already over would be rejected."""
        scenario, now = self.day.scenario, self.progress.now
        orders = [self._order(key, left) for key, left in self.left.items()]
        kinds = [ready_from(kind, now) for kind in scenario.vehicle_types]
        kinds += [each.own_type(now) for each in self.resumed.values()]
        locks = self._locks()
        for name in (*(state.vehicle for state in self.progress.vehicles), *self.done):
            locks[name] = Lock(vehicle=name, closed=True)
        for each in self.started:
            on_board = [r.order for r in self.left.values() if r.carrier == each.state.vehicle]
            orders.append(each.placeholder(on_board))
            placeholder_only = Lock(
                vehicle=each.vehicle, frozen=((Visit(order=each.placeholder_id),),)
            )
            locks.setdefault(each.vehicle, placeholder_only)
        has_unloaded = any(len(s.trips) > 1 or s.is_at_depot for s in self.progress.vehicles)
        intake = {"min_daily_intake": 0} if has_unloaded else {}
        return scenario.model_copy(
            update={
                "depots": tuple(depot.model_copy(update=intake) for depot in scenario.depots),
                "orders": tuple(orders),
                "vehicle_types": tuple(kinds),
                "locks": tuple(locks.values()),
                "settings": scenario.settings.replace(default_parking_min=0, territories=()),
                "hand_edits": HandEdits(),
                "progress": None,
            }
        )

    def _sources(self) -> dict[str, str]:
        """Maps each new place id to the id of the same location in the whole day."""
        sources = {}
        for key, left in self.left.items():
            sources[key] = left.visit.order
            sources[f"{key} (origin)"] = f"{left.visit.order} (origin)"
        for each in self.resumed.values():
            sources[f"{each.type_id} (start)"] = f"{each.kind.id} (start)"
            sources[f"{each.type_id} (end)"] = f"{each.kind.id} (end)"
        for each in self.started:
            sources[f"{each.type_id} (start)"] = each.state.last_place.place
            sources[each.placeholder_id] = each.state.last_place.place
        return sources

    def _order(self, key: str, left: Remainder) -> Order:
        scenario, order = self.day.scenario, left.order
        only = left.carrier or self.day.holders.get(order.id)
        allowed = {only} if only else set(order.allowed_vehicles)
        allowed |= {e.type_id for name, e in self.resumed.items() if allowed & {name, e.kind.id}}
        preferred = scenario.preference_of(order)
        wanted = scenario.vehicle_named(preferred) or preferred
        region = order.region and ON_THE_ROAD + order.region
        if self.day.needs_loading(left.visit) and not left.carrier:
            region = AT_THE_DEPOT + order.region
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
        """The locks without their held orders, which `allowed_vehicles` expresses instead."""
        return {
            route.vehicle: lock.replace(vehicle=route.vehicle, held=(), frozen=route.trips)
            for lock in self.day.scenario.locks
            if lock.frozen or lock.closed
            for route in self.routes([lock.route])
        }

    def _route(self, route: Route) -> Route:
        past = self.day.under_way.get(route.vehicle)
        ahead = past.ahead(route, self.day.needs_loading) if past else route.trips
        trips = [
            list(filter(None, (self._visit(route.vehicle, visit) for visit in trip)))
            for trip in ahead
        ]
        if past:
            trips = trips[1:] or [[]] if past.is_at_depot else trips
            trips[0].insert(0, Visit(order=self.resumed[route.vehicle].placeholder_id))
        return Route(
            vehicle=self._name(route.vehicle),
            depot=past.depot if past else route.depot,
            trips=tuple(map(tuple, filter(None, trips))),
        )

    def _visit(self, vehicle: str, visit: Visit) -> Visit | None:
        """Returns None if the visit is done, or if its goods are on another vehicle."""
        options = self.by_order.get(visit.order, {})
        for key, left in options.items():
            if (left.carrier, left.visit) == (vehicle, visit):
                return Visit(order=key)
        for key, left in options.items():
            if not left.carrier and left.visit.window in (None, visit.window):
                window = visit.window if left.order.visits > 1 else None
                return visit.model_copy(update={"order": key, "window": window})
        return None
