"""Advances a plan's clock, which turns planned stops into completed ones."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..api import evaluate
from ..evaluation import evaluate_routes
from ..model import (
    DayProgress,
    InputError,
    Plan,
    Problem,
    Route,
    RoutePlan,
    Scenario,
    Stop,
    VehicleProgress,
)
from ..model.clock import DAY, parse_clock
from ..model.units import Units
from ..travel import build_problem
from .carry_over import applicable_routes
from .problem_reuse import has_same_matrices

# A driver who reports by phone and is overdue is assumed to be running late. After this long
# without a report, the planned times are used again.
_WAIT_FOR_A_REPORT_MIN = 60


class WorkingPlan:
    """A plan that is being changed step by step. The evaluator checks it after each step."""

    def __init__(self, problem: Problem, routes: Iterable[Route]) -> None:
        """The routes may have been made for other inputs. Only what still applies is kept."""
        self.problem = problem
        self.plan = evaluate(problem, applicable_routes(problem.scenario, routes), explain=False)

    @property
    def scenario(self) -> Scenario:
        return self.problem.scenario

    @property
    def progress(self) -> DayProgress:
        return self.scenario.progress or DayProgress(now=0)

    @property
    def explained(self) -> Plan:
        """The plan with reasons for its unserved orders.

        `plan` omits them, as they are slow to find.
        """
        return evaluate(self.problem, self.plan.sequences)

    def route_of(self, vehicle: str) -> RoutePlan | None:
        return next((route for route in self.plan.routes if route.vehicle == vehicle), None)

    def take(self, scenario: Scenario, routes: Iterable[Route] | None = None) -> None:
        before = self.problem
        can_reuse = has_same_matrices(before.scenario, scenario)
        self.problem = replace(before, scenario=scenario) if can_reuse else build_problem(scenario)
        routes = applicable_routes(scenario, self.plan.sequences if routes is None else routes)
        judged = _unaffected_routes(before, self.problem, self.plan.routes)
        self.plan = evaluate_routes(self.problem, routes, explain=False, evaluated=judged)

    def with_states(self, *states: VehicleProgress, **changes: Any) -> DayProgress:
        by_vehicle = {state.vehicle: state for state in (*self.progress.vehicles, *states)}
        return self.progress.replace(vehicles=tuple(by_vehicle.values()), **changes)

    def record(self, *states: VehicleProgress, **changes: Any) -> None:
        self.take(self.scenario.replace(progress=self.with_states(*states, **changes)))

    def advance(self, now: float | None) -> None:
        """Stops planned to start before `now` count as done. Each vehicle finishes its leg."""
        if now is not None:
            self.check_time(now)
            states = list(filter(None, (self.state_at(route, now) for route in self.plan.routes)))
            if states or has_begun(self.scenario, now):
                self.record(*states, now=now)

    def check_time(self, now: float) -> None:
        if now < self.progress.now:
            clock = Units(self.scenario).clock
            raise InputError(
                f"Progress is already recorded up to {clock(self.progress.now)}, so the time "
                f"cannot be {clock(now)}. Enter a later time."
            )

    def state_at(self, route: RoutePlan, now: float) -> VehicleProgress | None:
        """The vehicle's progress at `now`. None if it has nothing on board and has not left."""
        old = self.problem.under_way.get(route.vehicle)
        stops, known = route.stops, len(old.stops) if old else 0
        if old and old.has_finished:
            return old
        count = max(known, sum(_is_reached(stop, now) for stop in stops))
        if not count and self._is_preloaded(route):
            count = 1
        if not count:
            return None
        last = max(last for last in range(count) if stops[last].kind != "break")
        leaves = stops[last].departure
        if old and last < known and not old.is_at_depot:
            leaves = max(leaves, old.free_from)
        following = (n for n in range(count, len(stops)) if stops[n].kind != "break")
        if leaves < now and (next_place := next(following, None)) is not None:
            count, last = next_place + 1, next_place
        is_at_depot = stops[last].kind == "depot" and last > 0
        if old and last < known:
            is_at_depot = old.is_at_depot
        if (awaited := self._awaited_stop(route, now)) is not None and awaited < count:
            count, is_at_depot = awaited + 1, False
        state = self.state_after(route, stops[:count], is_at_depot=is_at_depot)
        return state.replace(free_from=max(state.free_from, now))

    def _awaited_stop(self, route: RoutePlan, now: float) -> int | None:
        """The index of the stop whose phone report is awaited. The clock does not go past it."""
        state = self.problem.under_way.get(route.vehicle)
        if not (state and state.confirmed):
            return None
        ahead = list(enumerate(route.stops))[self.progress.known_stops(state) :]
        index = next((index for index, stop in ahead if stop.is_task), None)
        is_awaited = (
            index is not None and now <= route.stops[index].departure + _WAIT_FOR_A_REPORT_MIN
        )
        return index if is_awaited else None

    def state_after(
        self,
        route: RoutePlan,
        stops: Sequence[Stop],
        *,
        is_at_depot: bool,
        ignore_recorded: bool = False,
    ) -> VehicleProgress:
        """The vehicle's progress after it has made these first stops."""
        old = None if ignore_recorded else self.problem.under_way.get(route.vehicle)
        made = list(stops)
        last = max(last for last, stop in enumerate(made) if stop.kind != "break")
        if is_at_depot:  # its next departure time and load can still change
            made[last:] = [replace(made[last], departure=made[last].start, waiting_min=0)]
        if old and len(made) <= len(old.stops):
            return old
        tasks = [stop for stop in route.stops if stop.is_task]
        visits = list(zip(route.route.visits, (stop.trip for stop in tasks), strict=True))
        count = sum(stop.is_task for stop in made)
        has_only_loaded = is_at_depot and made[0].kind == "start" and not count
        current = 0 if has_only_loaded else made[last].trip
        trips = [[v for v, trip in visits[:count] if trip == n + 1] for n in range(current)]
        ahead = [visit for visit, _ in visits[count:]]
        on_this_trip = [visit for visit, trip in visits[count:] if trip == current]
        new_stops = made[len(old.stops) - old.is_at_depot :] if old else made
        has_loaded = old is None or any(stop.kind == "depot" for stop in new_stops)
        delivered = {visit for visit, _ in visits[len(old.visits) if old else 0 : count]}
        # At the depot, the vehicle unloads the goods that it is not going to deliver.
        on_board = [
            visit
            for visit in (old.on_board if old else ())
            if visit in ahead or not (has_loaded or visit in delivered)
        ]
        on_board += filter(self.problem.needs_loading, on_this_trip if has_loaded else ())
        collected = {visit.order for visit, _ in visits[:count] if visit.kind == "collect"}
        for visit in ahead:
            if visit.kind == "collect":  # later deliveries use the goods collected here
                collected.discard(visit.order)
            elif visit.order in collected:
                on_board.append(visit)
        return VehicleProgress(
            vehicle=route.vehicle,
            depot=route.depot,
            stops=tuple(made),
            confirmed=old.confirmed if old else 0,
            trips=tuple(map(tuple, trips)),
            on_board=tuple(dict.fromkeys(on_board)),
            load=made[last].load,
            is_at_depot=is_at_depot,
        )

    def _is_preloaded(self, route: RoutePlan) -> bool:
        first = next(stop for stop in route.stops[1:] if stop.kind != "break")
        kind = self.scenario.type_of(route.vehicle)
        has_goods = any(map(self.problem.needs_loading, route.route.trips[0]))
        return bool(kind and kind.start and kind.preloaded and first.is_task and has_goods)


def _unaffected_routes(old: Problem, new: Problem, routes: Sequence[RoutePlan]) -> list[RoutePlan]:
    """The routes that need no new evaluation: their progress and goods on board are unchanged."""
    before, after = old.scenario.progress, new.scenario.progress
    if not (before and after and before.now == after.now):
        return []
    if old.scenario.model_copy(update={"progress": after}) != new.scenario:
        return []
    moved = {visit for visit, _ in old.carriers.items() ^ new.carriers.items()}
    return [
        route
        for route in routes
        if before.of(route.vehicle) == after.of(route.vehicle)
        and moved.isdisjoint(route.route.visits)
    ]


def has_begun(scenario: Scenario, now: float) -> bool:
    """A time before the first shift starts does not count as the day having begun."""
    return scenario.progress is not None or now > scenario.working_hours[0]


def _is_reached(stop: Stop, now: float) -> bool:
    return (stop.arrival if stop.kind == "depot" else stop.start) < now


def read_time(scenario: Scenario, text: str) -> float:
    """Parses a time of day. For a night shift, a time such as 02:00 means the next morning."""
    try:
        time = parse_clock(text)
        if text.strip().replace(".", "").isdigit() and not scenario.unitless:
            raise ValueError("is not a time; write it as 11:00")
    except ValueError as error:
        raise InputError(f"'{text}' {error}.") from None
    first, last = scenario.working_hours
    is_next_morning = not scenario.unitless and time < first and time + DAY <= last < first + DAY
    return time + DAY * is_next_morning
