"""Exact times for routes with several windows, lateness, a break or daily intake.

It follows the schedule rules in docs/planning-rules.md. The evaluator has its own version of them,
and the tests hold the two to the same answers.
"""

from .jit import inline, kernel
from .layout import EPSILON, FOREVER, NONE, PICKED_UP, Array, Instance, State
from .links import leg, start_of

_NUDGE = 1e-4  # just far enough past the end of a window to miss it
_SAME = 1e-6
_DAY = 1440

Outcome = tuple[bool, float, float, float, float]  # feasible, late, waiting, departure, end


@inline
def _list_calls(inst: Instance, s: State, route: int) -> tuple[int, float]:
    """Writes the route's calls to `s.calls`. Returns how many, and the earliest departure."""
    rules, vehicle = inst.rules[0], inst.kinds[s.routes[route].kind]
    earliest, place = vehicle.leave_from, vehicle.depot
    count, reload, on_board = 0, NONE, 0.0
    at = s.nodes[start_of(inst, route)].next
    while True:
        is_end = at >= rules.visits
        if is_end or s.nodes[at].reload:
            call = s.calls[count]
            drives = vehicle.returns or not is_end
            call.drive = leg(inst, place, vehicle.depot)[1] if drives else 0.0
            call.service = call.margin = 0.0 if is_end else vehicle.turnaround
            call.closes = vehicle.finish_by if is_end else vehicle.leave_by
            call.windows, call.grace, call.ready = 0, 0.0, 0.0
            call.unloaded = on_board if drives else 0.0
            place, reload, on_board = vehicle.depot, count, 0.0
            count += 1
            if is_end:
                return count, earliest
        visit, call = inst.visits[at], s.calls[count]
        call.drive = leg(inst, place, visit.place)[1]
        call.service = visit.service + visit.size * vehicle.minutes_per_unit
        call.margin = call.service if rules.finish_inside else 0.0
        call.first_window, call.windows = visit.first_window + s.nodes[at].pattern, visit.windows
        call.grace, call.ready, call.unloaded = rules.grace, 0.0, 0.0
        if reload == NONE:
            earliest = max(earliest, visit.release)
        else:
            s.calls[reload].ready = max(s.calls[reload].ready, visit.release)
        on_board += inst.amounts[at, 0, PICKED_UP]
        place, at = visit.place, s.nodes[at].next
        count += 1


@inline
def _serve(windows: Array, call: Array, free: float) -> tuple[float, float]:
    """The earliest start allowed and the deadline of the window used; FOREVER if there is none."""
    if call.windows == 0:
        deadline = call.closes - call.margin
        return (
            free if max(free, call.ready - call.margin) <= deadline + EPSILON else FOREVER
        ), deadline
    start, deadline = FOREVER, 0.0
    for window in range(call.first_window, call.first_window + call.windows):
        begin, end = max(free, windows[window, 0]), windows[window, 1] - call.margin
        is_less_late = begin == start and start > deadline + EPSILON and end > deadline
        if begin <= end + call.grace + EPSILON and (begin < start or is_less_late):
            start, deadline = begin, end
    return start, deadline


@kernel
def _drive(
    windows: Array, calls: Array, vehicle: Array, departure: float, break_leg: int
) -> tuple[float, float, float, float, float]:
    """End (FOREVER if infeasible), lateness, waiting, free delay, delay that changes a window."""
    now, late, waiting = departure, 0.0, 0.0
    slack, change = vehicle.leave_by - departure, FOREVER
    for position in range(len(calls)):
        call = calls[position]
        free = now + call.drive
        if position == break_leg:
            if now > vehicle.break_latest + EPSILON:
                return FOREVER, 0.0, 0.0, 0.0, 0.0
            slack = min(slack, waiting + max(vehicle.break_latest - now, 0.0))
            waiting += max(vehicle.break_earliest - free, 0.0)
            free = max(free, vehicle.break_earliest) + vehicle.break_minutes
        start, deadline = _serve(windows, call, free)
        if start >= FOREVER:
            return FOREVER, 0.0, 0.0, 0.0, 0.0
        waiting += start - free
        room = deadline - start
        slack = min(slack, waiting + max(room, 0.0))
        if room < -EPSILON:
            late -= room
            room += call.grace
        change = min(change, waiting + max(room, 0.0))
        now = max(start + call.service, call.ready)
        waiting += now - start - call.service
    return now, late, waiting, slack, change


@inline
def _beats(first: Outcome, second: Outcome) -> bool:
    if not (first[0] and second[0]):
        return first[0]
    if abs(first[1] - second[1]) > _SAME:
        return first[1] < second[1]
    if abs(first[2] - second[2]) > _SAME:
        return first[2] < second[2]
    return first[3] < second[3] - _SAME


@kernel
def _best_departure(
    windows: Array, calls: Array, vehicle: Array, departure: float, break_leg: int
) -> Outcome:
    has_choice = False
    for position in range(len(calls)):
        has_choice |= calls[position].windows > 1
    best = (False, 0.0, 0.0, 0.0, 0.0)
    while departure <= vehicle.leave_by + EPSILON:
        end, late, waiting, slack, change = _drive(windows, calls, vehicle, departure, break_leg)
        if end >= FOREVER:
            break
        delay = max(min(waiting, slack), 0.0)
        option = (True, late, waiting - delay, departure + delay, end)
        if _beats(option, best):
            best = option
        if not has_choice or best[1] + best[2] <= _SAME or change > FOREVER / 2:
            break
        departure += change + _NUDGE
    return best


@inline
def _record_unloads(
    inst: Instance, s: State, calls: Array, vehicle: Array, now: float, break_leg: int, row: int
) -> None:
    for day in range(s.unloads.shape[1]):
        s.unloads[row, day] = 0.0
    for position in range(len(calls)):
        call = calls[position]
        arrival = free = now + call.drive
        if position == break_leg:
            free = max(free, vehicle.break_earliest) + vehicle.break_minutes
            if max(now, vehicle.break_earliest) < arrival:
                arrival = free
        if call.unloaded and arrival <= (vehicle.last_day + 1) * _DAY + _SAME:
            s.unloads[row, min(int((arrival + _SAME) / _DAY), vehicle.last_day)] += call.unloaded
        now = max(_serve(inst.windows, call, free)[0] + call.service, call.ready)


@kernel
def time_route(inst: Instance, s: State, route: int, row: int) -> tuple[bool, float, float, float]:
    """Whether its times are feasible; working, waiting and late minutes. Fills `s.unloads[row]`."""
    vehicle, has_intake = inst.kinds[s.routes[route].kind], inst.rules[0].has_intake
    count, earliest = _list_calls(inst, s, route)
    calls = s.calls[:count]
    break_leg = NONE
    best = _best_departure(inst.windows, calls, vehicle, earliest, break_leg)
    if (
        best[0]
        and vehicle.break_minutes
        and best[3] + _SAME < vehicle.break_latest < best[4] - _SAME
    ):
        best = (False, 0.0, 0.0, 0.0, 0.0)
        last, now = 0, earliest
        while last + 1 < count:  # find the last leg that can begin before the break's window shuts
            now = (
                _serve(inst.windows, calls[last], now + calls[last].drive)[0] + calls[last].service
            )
            if now > vehicle.break_latest + EPSILON:
                break
            last += 1
        for position in range(last, -1, -1):  # the late legs most often cause no waiting
            option = _best_departure(inst.windows, calls, vehicle, earliest, position)
            if not _beats(best, option):
                best, break_leg = option, position
            if best[0] and best[1] + best[2] <= _SAME and not has_intake:
                break  # another leg could tie, and ties matter only to the day of an unload
    feasible, late, waiting, departure, end = best
    if feasible and has_intake:
        _record_unloads(inst, s, calls, vehicle, departure, break_leg, row)
    working = end - departure
    return feasible and working <= vehicle.max_working + EPSILON, working, waiting, late
