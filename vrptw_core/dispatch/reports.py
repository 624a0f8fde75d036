"""Records progress: a stop is done or has failed, or a driver is running late.

Each function changes only one vehicle. Advance the clock afterwards to update the others.
"""

from collections.abc import Mapping
from dataclasses import replace

from ..model import InputError, Plan, Problem, Report, RoutePlan, Stop, VehicleProgress, Visit
from ..model.progress import Outcome
from .clock import WorkingPlan


def run_late(work: WorkingPlan, vehicle: str, minutes: float, now: float) -> None:
    """Delays the vehicle: it is now where the plan had it `minutes` ago."""
    work.check_time(now)
    route = work.route_of(vehicle)
    if route is None or vehicle in work.scenario.unavailable:
        raise InputError(
            f"{work.scenario.name_of(vehicle)} has no route, so no delay can be recorded."
        )
    if not 0 < minutes < 10_000:
        raise InputError("A delay must be a number of minutes above 0.")
    then = max(work.progress.now, now - minutes)
    state = work.state_at(route, then)
    if state is None:
        leaves = route.stops[0].departure + minutes
        state = VehicleProgress(vehicle=vehicle, depot=route.depot, free_from=leaves)
    elif is_on_the_way(work, state, then):
        last = state.last_place
        state = _with_last_place(state, _with_arrival(last, last.arrival + minutes))
    else:
        leaves = max(route.stops[len(state.stops) - 1].departure, state.fixed_until)
        state = state.replace(free_from=max(leaves, state.free_from) + minutes)
    work.record(state)


def report_stops(
    work: WorkingPlan,
    outcomes: Mapping[str, Outcome],
    now: float,
    *,
    at: float | None = None,
    note: str = "",
) -> None:
    """`at` is when the driver left the last stop. The default is as planned, at most `now`."""
    work.check_time(now)
    if at is not None and at > now:
        raise InputError("A stop cannot be reported for a time in the future.")
    in_sequence = sorted(outcomes, key=lambda order: _delivery(work, order)[1].start)
    for order in in_sequence:
        is_last = order == in_sequence[-1]
        limit = now if at is None else at
        _report(work, order, outcomes[order], limit, at if is_last else None, note)


def _report(
    work: WorkingPlan, order: str, outcome: Outcome, now: float, at: float | None, note: str
) -> None:
    route, stop = _delivery(work, order)
    time = min(stop.departure, now) if at is None else at
    state = work.problem.under_way.get(route.vehicle)
    if state is None or stop not in state.stops:
        state = _progress_through(work, route, stop, time, is_exact=at is not None)
    elif stop == state.last_place and order not in {r.order for r in work.progress.reports}:
        time = max(time, stop.arrival) if at is None else time
        state = _ended_at(state, time, begun_by=work.progress.now)
    report = Report(order=order, outcome=outcome, time=time, note=note, is_timed=at is not None)
    was_failed = work.progress.outcomes.get(order) == "failed"
    record_report(work, with_outcome(work, state, report, was_failed=was_failed), report)


def with_outcome(
    work: WorkingPlan, state: VehicleProgress, report: Report, *, was_failed: bool
) -> VehicleProgress:
    """The goods of a failed delivery stay on board until the trip ends."""
    has_failed = report.outcome == "failed"
    visits = (v for v in _current_trip(state) if (v.order, v.kind) == (report.order, "order"))
    if has_failed == was_failed or (visit := next(visits, None)) is None:
        return state
    return state.replace(load=load_after(work.problem, state, visit, undo=has_failed))


def record_report(work: WorkingPlan, state: VehicleProgress, report: Report) -> None:
    others = [each for each in work.progress.reports if each.order != report.order]
    work.record(state, reports=[*others, report])


def at_risk(plan: Plan) -> list[tuple[RoutePlan, Stop]]:
    """The open stops that will be late, or within the margin of being late; the earliest first."""
    progress, margin = plan.scenario.progress, plan.scenario.settings.window_margin_min
    if progress is None:
        return []
    over = progress.outcomes

    def is_tight(stop: Stop) -> bool:
        opens, closes = stop.window or (0, None)
        return closes is not None and stop.start > max(opens, closes - margin) + 0.5

    found = [
        (route, stop)
        for route in plan.routes
        for stop in route.stops
        if stop.is_task and stop.start >= progress.now and stop.id not in over
        if stop.late_min or is_tight(stop)
    ]
    return sorted(found, key=lambda pair: pair[1].start)


def is_on_the_way(work: WorkingPlan, state: VehicleProgress, now: float) -> bool:
    """Whether the vehicle is still driving to its last fixed stop."""
    last = state.last_place
    is_reported = last in state.stops[: work.progress.known_stops(state)]
    has_left = last is not state.stops[0] and not state.stopped_at
    is_awaited = state.confirmed and last.is_task and last not in work.progress.made(state)
    is_to_come = is_awaited or (last.start if last.is_task else last.arrival) >= now
    return has_left and not is_reported and bool(is_to_come)


def without_next_visit(work: WorkingPlan, state: VehicleProgress) -> VehicleProgress:
    """The vehicle's progress without the visit that it is driving to."""
    *trips, (*current, visit) = state.trips
    stops = state.stops[: state.stops.index(state.last_place)]
    on_board = [v for v in state.on_board if v.order != visit.order or visit.kind == "order"]
    order = work.problem.orders[visit.order]
    if visit.kind == "order" and (order.origin or work.problem.needs_loading(visit)):
        on_board.append(visit)
    return state.replace(
        stops=[s for s in stops if s.kind != "break" or s.start < work.progress.now],
        trips=(*trips, current),
        on_board=on_board,
        load=load_after(work.problem, state, visit, undo=True),
        free_from=work.progress.now,
    )


def _delivery(work: WorkingPlan, order: str) -> tuple[RoutePlan, Stop]:
    """The order's delivery stop. If there are several, the first that is still open."""
    found = [
        (route, stop)
        for route in work.plan.routes
        for stop in route.stops
        if (stop.kind, stop.id) == ("order", order)
    ]
    if not found:
        raise InputError(f"No route delivers '{order}', so it cannot be marked as done or failed.")
    return min(found, key=lambda pair: (pair[1].start < work.progress.now, pair[1].start))


def _progress_through(
    work: WorkingPlan, route: RoutePlan, stop: Stop, time: float, *, is_exact: bool
) -> VehicleProgress:
    """The progress up to this stop. Earlier stops count as done if their time has passed.

    The stop ends before the vehicle could have arrived only if `is_exact` is set.
    """
    visit = route.route.visits[[s for s in route.stops if s.is_task].index(stop)]
    then = max(work.progress.now, min(time, stop.start))
    state = work.state_at(route, then)
    if state and stop not in state.stops and state.last_place.is_task:
        state = without_next_visit(work, state) if is_on_the_way(work, state, then) else state
        state = state.replace(free_from=min(state.free_from, state.fixed_until))
    if state:
        work.record(state)
        if stop in state.stops:
            time = time if is_exact else max(time, stop.arrival)
            return _ended_at(state, time, begun_by=work.progress.now)
    return complete_as_next_stop(work, route, visit, time, is_exact=is_exact)


def complete_as_next_stop(
    work: WorkingPlan, route: RoutePlan, visit: Visit, time: float | None, *, is_exact: bool
) -> VehicleProgress:
    """Makes the visit the next stop of its trip, ending at `time` (by default, as scheduled)."""
    past = work.problem.under_way.get(route.vehicle)
    trips = past.ahead(route.route, work.problem.needs_loading) if past else route.route.trips
    first, *later = map(list, trips)
    trip = next(trip for trip in (first, *later) if visit in trip)
    collection = visit.replace(kind="collect")
    for each in filter(trip.__contains__, (visit, collection)):
        trip.insert(0, trip.pop(trip.index(each)))
    changed = (
        past.whole_route([first, *later]) if past else route.route.replace(trips=[first, *later])
    )
    if changed != route.route:
        routes = [changed if r.vehicle == route.vehicle else r for r in work.plan.sequences]
        work.take(work.scenario, routes)
    moved = work.route_of(route.vehicle)
    assert moved
    known = len(past.stops) if past else 0
    count = next(
        index + 1
        for index, other in enumerate(moved.stops)
        if index >= known and (other.kind, other.id) == (visit.kind, visit.order)
    )
    state = work.state_after(moved, moved.stops[:count], is_at_depot=False)
    time = state.last_place.departure if time is None else time
    time = time if is_exact else max(time, state.last_place.arrival)
    floor = past.fixed_until if past else 0
    new = [_no_later_than(each, max(time, floor)) for each in state.stops[max(known - 1, 0) : -1]]
    state = state.replace(stops=(*state.stops[: max(known - 1, 0)], *new, state.stops[-1]))
    return _ended_at(state, time, begun_by=0)


def _current_trip(state: VehicleProgress) -> tuple[Visit, ...]:
    return () if state.is_at_depot or not state.trips else state.trips[-1]


def load_after(
    problem: Problem, state: VehicleProgress, visit: Visit, *, undo: bool
) -> list[float]:
    """The vehicle's load after a visit is done or, with `undo`, after it is undone."""
    task, sign = problem.task(visit), -1 if undo else 1
    taken_on = (
        demand if task.is_collection else pickup - demand
        for demand, pickup in zip(task.demand, task.pickup, strict=True)
    )
    loads = (*state.load, *[0.0] * len(task.demand))
    return [max(0, load + sign * more) for load, more in zip(loads, taken_on, strict=False)]


def _with_last_place(state: VehicleProgress, stop: Stop) -> VehicleProgress:
    """Replaces the last stop. Any breaks after it are planned again."""
    return state.replace(stops=(*state.stops[: state.stops.index(state.last_place)], stop))


def _with_arrival(stop: Stop, arrival: float) -> Stop:
    start, lost = max(stop.start, arrival + stop.parking_min), arrival - stop.arrival
    moved = _with_times(stop, arrival, start, start + stop.departure - stop.start)
    return replace(moved, delay_min=stop.delay_min + lost)


def _ended_at(state: VehicleProgress, time: float, *, begun_by: float) -> VehicleProgress:
    """Sets the end time of the last stop. If it began before `begun_by`, its start is kept."""
    stop = state.last_place
    before = max(each.departure for each in state.stops[: state.stops.index(stop)])
    start = stop.start
    if start >= begun_by:
        start = max(before, min(stop.arrival, time), time - (stop.departure - stop.start))
    arrival = stop.arrival if start == stop.start else max(before, start - stop.parking_min)
    if stop.waiting_min or start < stop.start:
        arrival = min(start, stop.arrival)
    ended = _with_times(stop, arrival, start, max(time, start))
    return _with_last_place(state, ended).replace(free_from=ended.departure)


def _no_later_than(stop: Stop, time: float) -> Stop:
    if stop.departure <= time:
        return stop
    return _with_times(stop, min(stop.arrival, time), min(stop.start, time), time)


def _with_times(stop: Stop, arrival: float, start: float, departure: float) -> Stop:
    closes = stop.window[1] if stop.window else None
    parking = min(stop.parking_min, start - arrival)
    return replace(
        stop,
        arrival=arrival,
        start=start,
        departure=departure,
        parking_min=parking,
        waiting_min=start - arrival - parking,
        driving_min=max(0, stop.driving_min + arrival - stop.arrival),
        late_min=0 if closes is None else max(0, start - closes),
    )
