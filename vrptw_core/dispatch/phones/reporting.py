"""A report from a phone, put into the plan.

It is a fact. So it overrules what the clock assumed about its vehicle, and a plan that the driver
has not been sent. It leaves the clock alone, since it says nothing about the other vehicles.
"""

from collections.abc import Sequence

from ...model import InputError, Report, Route, RoutePlan, VehicleProgress, Visit
from ...model.progress import Outcome
from ..clock import WorkingPlan
from ..reports import keep_report, load_after, made_next, with_outcome
from .stop_keys import StopKey, keys_of

Found = tuple[RoutePlan, int, Visit]
"""A route, the index of a stop in it, and that stop's visit."""


def take_report(
    work: WorkingPlan, vehicle: str, key: StopKey, outcome: Outcome, *, at: float | None, note: str
) -> None:
    """Without `at`, the stop ends as planned. Raises InputError if the dispatcher must decide."""
    if key.kind == "collect" and outcome == "failed":
        raise InputError("Nothing was collected. Cancel the order, or move it to the next day.")
    if work.scenario.progress is None:  # from now on, preloaded vehicles have what is recorded
        work.record(*filter(None, (work.state_at(route, 0) for route in work.plan.routes)))
    if _find(work, vehicle, key) is None:
        _bring_to(work, vehicle, key, outcome)
    route, index, visit = _require(work, vehicle, key)
    state = work.problem.under_way.get(vehicle)
    is_a_correction = state is not None and index < _standing(work, state)
    if state and is_a_correction:
        time = state.stops[index].departure
    else:
        _rewind(work, vehicle)
        _leave_earlier_trips(work, vehicle, visit, outcome)
        route, _, visit = _require(work, vehicle, key)
        state = made_next(work, route, visit, at, is_exact=True)
        state = state.replace(confirmed=len(state.stops))
        time = state.last_place.departure
    if key.kind == "collect":
        work.record(state)
    else:
        time = time if at is None else at
        report = Report(
            order=key.id, outcome=outcome, time=time, note=note, is_timed=at is not None
        )
        has_failed = work.progress.outcomes.get(key.id) == "failed"
        state = with_outcome(work, state, report, was_failed=has_failed and is_a_correction)
        if has_failed and not is_a_correction:  # another part of the order failed
            work.record(state)
        else:
            keep_report(work, state, report)
    _catch_up(work, vehicle)


def take_back(work: WorkingPlan, vehicle: str, key: StopKey) -> None:
    """Undoes a slip of the finger."""
    found, state = _find(work, vehicle, key), work.problem.under_way.get(vehicle)
    if not (found and state) or found[1] >= _standing(work, state):
        return
    index = found[1]
    is_latest = index + 1 == _standing(work, state)
    is_on_this_trip = key.kind == "order" and found[2] in (state.trips or [()])[-1]
    if state.stopped_at or not (is_latest or (is_on_this_trip and not state.is_at_depot)):
        raise InputError("The day has moved on since, so that stop still counts.")
    others = [report for report in work.progress.reports if report.order != key.id]
    if key.kind == "order" and key.id in work.plan.failed:
        undone = Report(order=key.id, outcome="done", time=0)
        state = with_outcome(work, state, undone, was_failed=True)
    if not is_latest:
        _reopen(work, state, found, others)
        return
    earlier = (at for at, stop in enumerate(state.stops[:index], start=1) if stop.is_task)
    state = state.replace(confirmed=max(earlier, default=0))
    work.record(state, reports=others if key.kind == "order" else work.progress.reports)
    progress, kind = work.progress, work.scenario.type_of(vehicle)
    if not (progress.now or progress.reports or any(each.confirmed for each in progress.vehicles)):
        work.take(work.scenario.replace(progress=None))
    elif state.confirmed or progress.now or (kind and kind.preloaded):
        _rewind(work, vehicle)
        _catch_up(work, vehicle)
    else:  # nothing says that it has left
        rest = [other for other in progress.vehicles if other.vehicle != vehicle]
        work.take(work.scenario.replace(progress=progress.replace(vehicles=rest)))


def _reopen(
    work: WorkingPlan, state: VehicleProgress, found: Found, reports: Sequence[Report]
) -> None:
    """Takes a delivery out of the middle of the past, and makes it the next one."""
    route, index, visit = found
    first, *later = state.ahead(route.route, work.problem.needs_loading)
    has_goods = work.problem.needs_loading(visit) or work.problem.orders[visit.order].origin
    state = state.replace(
        stops=(*state.stops[:index], *state.stops[index + 1 :]),
        confirmed=state.confirmed - (index < state.confirmed),
        trips=(*state.trips[:-1], [other for other in state.trips[-1] if other != visit]),
        on_board=(*state.on_board, visit) if has_goods else state.on_board,
        load=load_after(work.problem, state, visit, undo=True),
    )
    scenario = work.scenario.replace(progress=work.with_states(state, reports=reports))
    work.take(scenario, _with_route(work, state.whole_route([[visit, *first], *later])))


def _leave_earlier_trips(work: WorkingPlan, vehicle: str, visit: Visit, outcome: Outcome) -> None:
    """Before a visit on a later trip. What a reporting driver has passed over rides along."""
    route, past = work.route_of(vehicle), work.problem.under_way.get(vehicle)
    assert route
    trips = past.ahead(route.route, work.problem.needs_loading) if past else route.route.trips
    at = next(at for at, trip in enumerate(trips) if visit in trip)
    if not any(trips[:at]):
        return
    if outcome == "failed":  # probably by a phone call, so it says nothing of where the driver is
        raise InputError("It is on a later trip. Cancel the order, or move it to the next day.")
    if past and past.confirmed and trips[0]:
        ahead = [[], *trips[1:at], [*trips[0], *trips[at]], *trips[at + 1 :]]
        work.take(work.scenario, _with_route(work, past.whole_route(ahead)))


def _with_route(work: WorkingPlan, route: Route) -> list[Route]:
    return [route if other.vehicle == route.vehicle else other for other in work.plan.sequences]


def _find(work: WorkingPlan, vehicle: str, key: StopKey) -> Found | None:
    route = work.route_of(vehicle)
    if route is None or key not in (keys := keys_of(route.stops)):
        return None
    index = keys.index(key)
    return route, index, route.route.visits[sum(stop.is_task for stop in route.stops[:index])]


def _require(work: WorkingPlan, vehicle: str, key: StopKey) -> Found:
    if (found := _find(work, vehicle, key)) is None:
        raise InputError("The plan no longer has that stop.")
    return found


def _standing(work: WorkingPlan, state: VehicleProgress) -> int:
    """How many of its first stops no report can change."""
    return len(state.stops) if state.stopped_at else work.progress.known_stops(state)


def _rewind(work: WorkingPlan, vehicle: str) -> None:
    """Forgets the visits that the clock only assumed."""
    route, old = work.route_of(vehicle), work.problem.under_way.get(vehicle)
    if not (route and old and old.visits):
        return
    first_visit = next(at for at, stop in enumerate(old.stops) if stop.is_task)
    count = _standing(work, old) or first_visit
    state = old
    if undone := old.stops[count:]:
        state = work.state_after(route, route.stops[:count], is_at_depot=False, afresh=True)
        load = state.load
        if all(stop.is_task or stop.kind == "break" for stop in undone):
            load = old.load  # which also holds the goods of failed stops
            for visit in old.visits[len(state.visits) :]:
                load = tuple(load_after(work.problem, old.replace(load=load), visit, undo=True))
        spare = [visit for visit in old.on_board if visit not in route.route.visits]
        on_board = (*state.on_board, *spare)
        state = state.replace(confirmed=old.confirmed, load=load, on_board=on_board)
    if (state := state.replace(free_from=state.fixed_until)) != old:
        work.record(state)


def _catch_up(work: WorkingPlan, vehicle: str) -> None:
    """After a report that was long on its way, the vehicle joins the others at the day's time."""
    route, state = work.route_of(vehicle), work.problem.under_way.get(vehicle)
    is_behind = state and max(state.free_from, state.fixed_until) < work.progress.now
    if route and is_behind and (later := work.state_at(route, work.progress.now)):
        work.record(later)


def _bring_to(work: WorkingPlan, vehicle: str, key: StopKey, outcome: Outcome) -> None:
    """The driver worked from an earlier route, which still had this order."""
    scenario, order = work.scenario, work.problem.orders[key.id]
    holders = [r for r in work.plan.sequences if any(v.order == key.id for v in r.visits)]
    visits = [visit for route in holders for visit in route.visits if visit.order == key.id]
    state = work.problem.under_way.get(vehicle)
    if vehicle in scenario.unavailable or (state and state.stopped_at):
        raise InputError("The driver is marked as unavailable.")
    if key.nth > 1 or key.id in scenario.handed_over or any(visit.is_part for visit in visits):
        raise InputError("The order has been planned differently since.")
    for other in holders:
        name = scenario.name_of(other.vehicle)
        if outcome == "failed":
            raise InputError(f"The plan now gives that order to {name}.")
        _rewind(work, other.vehicle)
        past = work.problem.under_way.get(other.vehicle)
        if past and any(visit.order == key.id for visit in past.visits):
            raise InputError(f"{name} has been there too.")
    _rewind(work, vehicle)
    delivery = Visit(order=key.id)
    added = [delivery.replace(kind="collect"), delivery] if order.origin else [delivery]
    states = [_with_goods(work, s, delivery, vehicle) for s in work.problem.under_way.values()]
    routes = [
        route.replace(trips=[[v for v in trip if v.order != key.id] for trip in route.trips])
        for route in work.plan.sequences
    ]
    own = next((r for r in routes if r.vehicle == vehicle), Route(vehicle=vehicle, trips=()))
    if past := next((s for s in states if s.vehicle == vehicle), None):
        ahead = past.ahead(own, work.problem.needs_loading)
        ahead += [[]] * (past.is_at_depot and len(ahead) == 1)
        ahead[past.is_at_depot] = [*added, *ahead[past.is_at_depot]]
        own = past.whole_route(ahead)
    else:
        first, *later = own.trips or ((),)
        own = own.replace(trips=[(*added, *first), *later])
    unlocked = scenario.about_orders([other for other in scenario.orders if other.id != key.id])
    progress = scenario.progress and work.with_states(*states)
    freed = scenario.replace(**unlocked | {"orders": scenario.orders, "progress": progress})
    routes = [*(route for route in routes if route.vehicle != vehicle), own]
    work.take(freed, sorted(routes, key=lambda route: scenario.fleet_order(route.vehicle)))
    for other in holders:
        _catch_up(work, other.vehicle)


def _with_goods(
    work: WorkingPlan, state: VehicleProgress, delivery: Visit, carrier: str
) -> VehicleProgress:
    """The goods of a delivery turn out to be on the carrier's vehicle, and on no other."""
    has_them = state.vehicle == carrier and not state.is_at_depot
    has_them = has_them and work.problem.needs_loading(delivery)
    if has_them == (delivery in state.on_board):
        return state
    others = [visit for visit in state.on_board if visit != delivery]
    return state.replace(
        on_board=[*others, delivery] if has_them else others,
        load=load_after(work.problem, state, delivery, undo=has_them),
    )
