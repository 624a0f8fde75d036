"""Undoes what the clock assumed about a vehicle, and applies the clock again afterwards."""

from ...model import VehicleProgress
from ..clock import WorkingPlan
from ..reports import load_after


def confirmed_stop_count(work: WorkingPlan, state: VehicleProgress) -> int:
    """How many of the vehicle's first stops are confirmed, so that no report can change them."""
    return len(state.stops) if state.stopped_at else work.progress.known_stops(state)


def rewind(work: WorkingPlan, vehicle: str) -> None:
    """Forgets the visits that nobody has reported."""
    route, old = work.route_of(vehicle), work.problem.under_way.get(vehicle)
    if not (route and old and old.visits):
        return
    first_visit = next(index for index, stop in enumerate(old.stops) if stop.is_task)
    count = confirmed_stop_count(work, old) or first_visit
    state = old
    if undone := old.stops[count:]:
        state = work.state_after(
            route, route.stops[:count], is_at_depot=False, ignore_recorded=True
        )
        visits, load = old.visits[len(state.visits) :], state.load
        if all(stop.is_task or stop.kind == "break" for stop in undone):
            load = old.load  # this also includes the goods of failed stops
            for visit in visits:
                load = tuple(load_after(work.problem, old.replace(load=load), visit, undo=True))
            uncollected = {visit.order for visit in visits if visit.kind == "collect"}
            kept = [visit for visit in old.on_board if visit.order not in uncollected]
        else:
            kept = [visit for visit in old.on_board if visit not in route.route.visits]
        on_board = tuple(dict.fromkeys((*state.on_board, *kept)))
        state = state.replace(confirmed=old.confirmed, load=load, on_board=on_board)
    if (state := state.replace(free_from=state.fixed_until)) != old:
        work.record(state)


def catch_up(work: WorkingPlan, vehicle: str) -> None:
    """After a report that arrived late, advances the vehicle to the day's current time."""
    route, state = work.route_of(vehicle), work.problem.under_way.get(vehicle)
    is_behind = state and max(state.free_from, state.fixed_until) < work.progress.now
    if route and is_behind and (later := work.state_at(route, work.progress.now)):
        work.record(later)
