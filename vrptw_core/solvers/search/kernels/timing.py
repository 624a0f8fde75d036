"""Exact times for routes with several windows, lateness, a break, daily intake or traffic.

It follows the schedule rules in docs/planning-rules.md. The evaluator has its own version of them,
and the tests hold the two to the same answers.
"""

from ...jit import inline, kernel
from .layout import EPSILON, FOREVER, NONE, PICKED_UP, Array, Instance, Row, State
from .links import leg, start_of
from .traffic import arrival, describe, leave_by

_NUDGE = 1e-4  # just far enough past the end of a window to miss it
_SAME = 1e-6
_DAY = 1440

# Feasible, late, waiting, departure, end, and driving beyond the least that the legs can take.
Outcome = tuple[bool, float, float, float, float, float]


@inline
def _set_leg(inst: Instance, call: Row, origin: int, destination: int) -> None:
    km, call.drive = leg(inst, origin, destination)
    if inst.rules[0].has_traffic:
        describe(inst.traffic[0], call, km, call.drive)


@inline
def _arrive(traffic: Row, call: Row, now: float) -> float:
    return arrival(traffic, call, now) if traffic.model else float(now + call.drive)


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
            _set_leg(inst, call, place, vehicle.depot if drives else place)
            call.service = call.margin = 0.0 if is_end else vehicle.turnaround
            call.closes = vehicle.finish_by if is_end else vehicle.leave_by
            call.windows, call.grace, call.ready = 0, 0.0, 0.0
            call.unloaded = on_board if drives else 0.0
            place, reload, on_board = vehicle.depot, count, 0.0
            count += 1
            if is_end:
                return count, earliest
        visit, call = inst.visits[at], s.calls[count]
        _set_leg(inst, call, place, visit.place)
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
def _serve(windows: Array, call: Row, free: float) -> tuple[float, float]:
    """The earliest start allowed and the deadline of the window used; FOREVER if there is none."""
    if call.windows == 0:
        deadline = call.closes - call.margin
        is_in_time = max(free, call.ready - call.margin) <= deadline + EPSILON
        return free if is_in_time else FOREVER, deadline
    start, deadline = FOREVER, 0.0
    for window in range(call.first_window, call.first_window + call.windows):
        begin, end = max(free, windows[window, 0]), windows[window, 1] - call.margin
        is_less_late = begin == start and start > deadline + EPSILON and end > deadline
        if begin <= end + call.grace + EPSILON and (begin < start or is_less_late):
            start, deadline = begin, end
    return start, deadline


@kernel
def _drive(
    traffic: Row, windows: Array, calls: Array, vehicle: Row, now: float, break_leg: int
) -> tuple[float, float, float, float]:
    """End (FOREVER if infeasible), lateness, waiting, and what traffic adds to the driving."""
    late = waiting = delay = 0.0
    for position in range(len(calls)):
        call = calls[position]
        free = _arrive(traffic, call, now)
        delay += free - now - call.drive
        if position == break_leg:
            if now > vehicle.break_latest + EPSILON:
                return FOREVER, 0.0, 0.0, 0.0
            waiting += max(vehicle.break_earliest - free, 0.0)
            free = max(free, vehicle.break_earliest) + vehicle.break_minutes
        start, deadline = _serve(windows, call, free)
        if start >= FOREVER:
            return FOREVER, 0.0, 0.0, 0.0
        call.on_time_until = call.in_window_until = max(deadline, start)
        if start > deadline + EPSILON:
            late += start - deadline
            call.in_window_until = max(deadline + call.grace, start)
        now = max(start + call.service, call.ready)
        waiting += now - free - call.service
    return now, late, waiting, delay


@kernel
def _last_departure(traffic: Row, calls: Array, vehicle: Row, break_leg: int, end: float) -> float:
    """After `_drive`: the last that keeps `end` and the lateness, or that keeps every window."""
    limit, keeps_end = end, end < FOREVER
    for position in range(len(calls) - 1, -1, -1):
        call = calls[position]
        limit = min(limit - call.service, call.on_time_until if keeps_end else call.in_window_until)
        if position == break_leg:
            limit -= vehicle.break_minutes
        limit = leave_by(traffic, call, limit) if traffic.model else limit - call.drive
        if position == break_leg and keeps_end:
            limit = min(limit, vehicle.break_latest)
    return limit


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
    traffic: Row, windows: Array, calls: Array, vehicle: Row, departure: float, break_leg: int
) -> Outcome:
    has_choice = False
    for position in range(len(calls)):
        has_choice |= calls[position].windows > 1
    best = (False, 0.0, 0.0, 0.0, 0.0, 0.0)
    while departure <= vehicle.leave_by + EPSILON:
        end, late, waiting, delay = _drive(traffic, windows, calls, vehicle, departure, break_leg)
        if end >= FOREVER:
            break
        later = change = departure
        if has_choice:
            change = max(change, _last_departure(traffic, calls, vehicle, break_leg, FOREVER))
        if waiting > _SAME:
            later = _last_departure(traffic, calls, vehicle, break_leg, end)
            later = max(min(later, vehicle.leave_by), departure)
            waiting = max(waiting - (later - departure), 0.0)
            if traffic.model:
                end, late, waiting, delay = _drive(
                    traffic, windows, calls, vehicle, later, break_leg
                )
        option = (end < FOREVER, late, waiting, later, end, delay)
        if _beats(option, best):
            best = option
        if not has_choice or best[1] + best[2] <= _SAME or change > FOREVER / 2:
            break
        departure = change + _NUDGE
    return best


@inline
def _record_unloads(
    inst: Instance, s: State, calls: Array, vehicle: Row, now: float, break_leg: int, row: int
) -> None:
    for day in range(s.unloads.shape[1]):
        s.unloads[row, day] = 0.0
    for position in range(len(calls)):
        call = calls[position]
        arrives = free = _arrive(inst.traffic[0], call, now)
        if position == break_leg:
            free = max(free, vehicle.break_earliest) + vehicle.break_minutes
            if max(now, vehicle.break_earliest) < arrives:
                arrives = free
        if call.unloaded and arrives <= (vehicle.last_day + 1) * _DAY + _SAME:
            s.unloads[row, min(int((arrives + _SAME) / _DAY), vehicle.last_day)] += call.unloaded
        now = max(_serve(inst.windows, call, free)[0] + call.service, call.ready)


@kernel
def time_route(inst: Instance, s: State, route: int, row: int) -> tuple[bool, float, float]:
    """Whether its times are feasible, its working minutes, and what its times cost.

    That cost is working, waiting, lateness and traffic. It also fills `s.unloads[row]`.
    """
    vehicle, has_intake = inst.kinds[s.routes[route].kind], inst.rules[0].has_intake
    count, earliest = _list_calls(inst, s, route)
    calls, traffic = s.calls[:count], inst.traffic[0]
    break_leg = NONE
    best = _best_departure(traffic, inst.windows, calls, vehicle, earliest, break_leg)
    if (
        best[0]
        and vehicle.break_minutes
        and best[3] + _SAME < vehicle.break_latest < best[4] - _SAME
    ):
        best = (False, 0.0, 0.0, 0.0, 0.0, 0.0)
        last, now = 0, earliest
        while last + 1 < count:  # find the last leg that can begin before the break's window shuts
            now = (
                _serve(inst.windows, calls[last], now + calls[last].drive)[0] + calls[last].service
            )
            if now > vehicle.break_latest + EPSILON:
                break
            last += 1
        for position in range(last, -1, -1):  # the late legs most often cause no waiting
            option = _best_departure(traffic, inst.windows, calls, vehicle, earliest, position)
            if not _beats(best, option):
                best, break_leg = option, position
            if best[0] and best[1] + best[2] <= _SAME and not (has_intake or traffic.model):
                break  # another leg could tie, but that changes only the time of day
    feasible, late, waiting, departure, end, delay = best
    if feasible and has_intake:
        _record_unloads(inst, s, calls, vehicle, departure, break_leg, row)
    working = end - departure
    cost = vehicle.per_working_min * working + vehicle.per_waiting_min * waiting
    cost += inst.rules[0].per_late_min * late + vehicle.per_driving_min * delay
    return feasible and working <= vehicle.max_working + EPSILON, working, cost
