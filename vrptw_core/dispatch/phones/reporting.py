"""Applies one report from a driver's phone to the plan.

A report is a fact. It overrides what the clock assumed about that vehicle, and any plan that the
driver has not been sent. It does not advance the clock, because it says nothing about the other
vehicles.
"""

from collections.abc import Sequence

from ...model import InputError, Report, RoutePlan, VehicleProgress, Visit
from ...model.progress import Outcome
from ..clock import WorkingPlan
from ..reports import complete_as_next_stop, load_after, record_report, with_outcome
from .rearranging import (
    begin_trip_of,
    give_back_to,
    keep_pairs_together,
    pull_into_this_trip,
    put_back_in_sequence,
    remove_from_route,
    skips_earlier_trips,
    with_route,
)
from .rewinding import catch_up, confirmed_stop_count, rewind
from .routes import SentStop
from .stop_keys import StopKey, keys_of

StopOnRoute = tuple[RoutePlan, int, Visit]
"""A route, the index of a stop in it, and that stop's visit."""


def apply_report(
    work: WorkingPlan,
    vehicle: str,
    key: StopKey,
    outcome: Outcome,
    *,
    at: float | None,
    note: str = "",
    sent: Sequence[SentStop] = (),
) -> str:
    """Without `at`, the stop ends as planned. `sent` is the route that the driver works from.

    Returns a message if the dispatcher must decide something. Raises InputError if the report
    cannot be applied.
    """
    if work.scenario.progress is None:  # record the goods on preloaded vehicles
        work.record(*filter(None, (work.state_at(route, 0) for route in work.plan.routes)))
    if _find(work, vehicle, key) is None:
        give_back_to(work, vehicle, key)
    route, index, visit = _require(work, vehicle, key)
    state = work.problem.under_way.get(vehicle)
    is_a_correction = state is not None and index < confirmed_stop_count(work, state)
    has_no_goods = key.kind == "collect" and outcome == "failed"
    if state and is_a_correction:
        if has_no_goods:
            raise InputError("That collection was already reported as done.")
        time = state.stops[index].departure
    else:
        rewind(work, vehicle)
        keep_pairs_together(work, vehicle)
        trip = next((stop.trip for stop in sent if stop.key == str(key)), None)
        if not has_no_goods:
            pull_into_this_trip(work, vehicle, visit, sent_trip=trip)
        # A failure on a later trip came by phone call, so it does not show where the driver is.
        if has_no_goods or (outcome == "failed" and skips_earlier_trips(work, vehicle, visit)):
            remove_from_route(work, vehicle, visit)
            catch_up(work, vehicle)
            return "The order is now off the route. Cancel it, postpone it, or put it back."
        begin_trip_of(work, vehicle, visit)
        route, _, visit = _require(work, vehicle, key)
        state = complete_as_next_stop(work, route, visit, at, is_exact=True)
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
        record_report(work, state, report)
    catch_up(work, vehicle)
    return ""


def undo_report(
    work: WorkingPlan, vehicle: str, key: StopKey, sent: Sequence[SentStop] = ()
) -> None:
    """Undoes a report that was made by mistake."""
    found, state = _find(work, vehicle, key), work.problem.under_way.get(vehicle)
    if found is None and key.id in work.scenario.hand_edits.left_out:
        raise InputError("The order is off the route. Put it back if the driver should go there.")
    if not (found and state) or found[1] >= confirmed_stop_count(work, state):
        return
    index = found[1]
    is_latest = index + 1 == confirmed_stop_count(work, state)
    is_on_this_trip = key.kind == "order" and found[2] in (state.trips or [()])[-1]
    if state.stopped_at or not (is_latest or (is_on_this_trip and not state.is_at_depot)):
        raise InputError("The route has gone on since that stop, so the report cannot be undone.")
    others = [report for report in work.progress.reports if report.order != key.id]
    if key.kind == "order" and key.id in work.plan.failed:
        undone = Report(order=key.id, outcome="done", time=0)
        state = with_outcome(work, state, undone, was_failed=True)
    if not is_latest:
        _reopen(work, state, found, others)
        put_back_in_sequence(work, vehicle, found[2], sent)
        return
    earlier = (
        position for position, stop in enumerate(state.stops[:index], start=1) if stop.is_task
    )
    state = state.replace(confirmed=max(earlier, default=0))
    work.record(state, reports=others if key.kind == "order" else work.progress.reports)
    progress, kind = work.progress, work.scenario.type_of(vehicle)
    if not (progress.now or progress.reports or any(each.confirmed for each in progress.vehicles)):
        work.take(work.scenario.replace(progress=None))
    elif state.confirmed or progress.now or (kind and kind.preloaded):
        rewind(work, vehicle)
    else:  # nothing says that it has left
        rest = [other for other in progress.vehicles if other.vehicle != vehicle]
        work.take(work.scenario.replace(progress=progress.replace(vehicles=rest)))
    keep_pairs_together(work, vehicle)
    put_back_in_sequence(work, vehicle, found[2], sent)
    catch_up(work, vehicle)


def _reopen(
    work: WorkingPlan, state: VehicleProgress, found: StopOnRoute, reports: Sequence[Report]
) -> None:
    """Reopens an earlier delivery, and makes it the next stop."""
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
    work.take(scenario, with_route(work, state.whole_route([[visit, *first], *later])))


def _find(work: WorkingPlan, vehicle: str, key: StopKey) -> StopOnRoute | None:
    route = work.route_of(vehicle)
    if route is None or key not in (keys := keys_of(route.stops)):
        return None
    index = keys.index(key)
    return route, index, route.route.visits[sum(stop.is_task for stop in route.stops[:index])]


def _require(work: WorkingPlan, vehicle: str, key: StopKey) -> StopOnRoute:
    if (found := _find(work, vehicle, key)) is None:
        raise InputError("The plan no longer has that stop.")
    return found
