"""A depth-first search over departures, windows and breaks, pruned by the best schedule so far."""

from typing import NamedTuple

from ....jit import inline, kernel
from ..layout import EPSILON, SPEED_PROFILE, UNLIMITED, Array, Instance, Row, State
from ..rules import costs
from . import breaks, labels, rides, stops
from .calls import deadline, list_calls
from .labels import DEPARTURE, at, is_positive, keep_at_most_zero, least
from .traffic import DAY, arrival, leave_by

_SAME = 1e-6
# In rush hours the cost changes slope twice per hour for every leg, so routes with more calls than
# this try only a few departures.
_SHORT_ROUTE = 5
# The limit on steps, per route and per call. After that, the best schedule so far is taken.
_MAX_STEPS, _MAX_STEPS_PER_CALL = 3_000, 60
_EXHAUSTIVE_FACTOR = 300


class Timing(NamedTuple):
    cost: float  # of driving, working, waiting, lateness and margin; UNLIMITED if infeasible
    working: float


class Outcome(NamedTuple):
    """A schedule's figures, in the order in which they are compared."""

    cost: float
    late: float
    working: float
    departure: float


@inline
def _beats(first: Outcome, second: Outcome) -> bool:
    if abs(first.cost - second.cost) > _SAME:
        return first.cost < second.cost
    if abs(first.late - second.late) > _SAME:
        return first.late < second.late
    if abs(first.working - second.working) > _SAME:
        return first.working < second.working
    return first.departure < second.departure - _SAME


@inline
def _penalties(settings: Row, late: float, margin: float) -> float:
    # Its large weight would magnify rounding errors.
    used = margin if margin > _SAME else 0.0
    return float(settings.per_late_min * late + settings.per_margin_min * used)


@inline
def _can_win(label: Row, settings: Row, vehicle: Row, call: Row, best: Outcome) -> bool:
    """Whether a label, before the drive to a call, can still beat the best schedule."""
    if not keep_at_most_zero(label, label.now - call.leave_by):
        return False
    left = call.least_left
    is_at_work = (
        label.last + _SAME < vehicle.lunch_latest < at(label.now, label.first) + left - _SAME
    )
    left += breaks.least_still_due(label, vehicle, call.least_driving, is_at_work)
    working = max(least(label, label.now - DEPARTURE) + left, call.end_floor - label.last)
    if working > vehicle.max_working + EPSILON:
        return False
    late, driving = least(label, label.late), least(label, label.driving) + call.least_driving
    cost = costs.timed(vehicle, driving, working, least(label, label.waiting))
    cost += _penalties(settings, late, least(label, label.margin))
    # Which of two equal schedules is earlier matters only for the minimum intake.
    return _beats(
        Outcome(cost, late, working, label.first if settings.has_intake else UNLIMITED), best
    )


@inline
def _outcome(label: Row, settings: Row, vehicle: Row, departure: float) -> Outcome:
    working, late = at(label.now, departure) - departure, at(label.late, departure)
    cost = costs.timed(vehicle, at(label.driving, departure), working, at(label.waiting, departure))
    return Outcome(
        cost + _penalties(settings, late, at(label.margin, departure)), late, working, departure
    )


@inline
def _finish(stack: Array, status: Row, settings: Row, vehicle: Row) -> Outcome:
    """The best departure of a label that has reached the end of the route."""
    label = stack[0]
    working = label.now - DEPARTURE
    valid = keep_at_most_zero(label, working - vehicle.max_working)
    valid = valid and breaks.may_end(stack, status, vehicle)
    if valid and vehicle.per_overtime_min:
        is_positive(stack, status, working - vehicle.overtime_after)
    if not (valid and breaks.rest(label, vehicle)):
        return Outcome(2 * UNLIMITED, 0.0, 0.0, 0.0)
    early = _outcome(label, settings, vehicle, label.first)
    late = _outcome(label, settings, vehicle, label.last)
    return late if _beats(late, early) else early


@inline
def _record_unloads(calls: Array, unloads: Array, vehicle: Row, departure: float) -> None:
    for day in range(len(unloads)):
        unloads[day] = 0.0
    for index in range(len(calls)):
        call = calls[index]
        arrives = max(at(call.arrival, departure), call.opens)
        if call.unloaded and arrives <= (vehicle.last_day + 1) * DAY + _SAME:
            unloads[min(int((arrives + _SAME) / DAY), vehicle.last_day)] += call.unloaded


@inline
def _begin(label: Row, first: float, last: float) -> None:
    label.first, label.last = first, last
    label.now = DEPARTURE
    label.driving = label.waiting = label.late = label.margin = label.since_rest = 0j
    label.call = label.last_wait = 0
    label.had_lunch = label.owes_driving = False
    label.step = labels.DRIVE


@kernel
def _search(
    inst: Instance,
    s: State,
    kind: int,
    count: int,
    span: tuple[float, float],
    row: int,
    best: Outcome,
) -> Outcome:
    """The best schedule that leaves within `span`, if it beats `best`."""
    settings, status, vehicle = inst.settings[0], s.status[0], inst.kinds[kind]
    stack, calls, label = s.labels, s.calls[:count], s.labels[0]
    _begin(label, span[0], span[1])
    status.labels = 0
    while status.steps_left > 0:
        status.steps_left -= 1
        while label.step == labels.DEAD:
            if status.labels == 0:
                return best
            stack[0] = stack[status.labels]
            status.labels -= 1
        if label.call == count:
            outcome = _finish(stack, status, settings, vehicle)
            if _beats(outcome, best):
                best = outcome
                if settings.has_intake:
                    _record_unloads(calls, s.unloads[row], vehicle, best.departure)
            label.step = labels.DEAD
            continue
        # The steps are in the order in which they usually follow each other.
        call = calls[label.call]
        max_driving = UNLIMITED if settings.has_traffic else call.least_driving
        if label.step == labels.DRIVE:
            if not _can_win(label, settings, vehicle, call, best):
                label.step = labels.DEAD
                continue
            stops.drive(stack, status, inst.traffic[0], vehicle, call)
        if label.step == labels.STRETCH:
            breaks.drive_stretch(stack, status, vehicle, call)
        elif label.step == labels.LUNCH:
            breaks.take_lunch(stack, status, vehicle, call)
        elif label.step == labels.LUNCH_AFTER_WAITING:
            breaks.lunch_after_waiting(label, vehicle)
        elif label.step == labels.EARLY_BREAK:
            breaks.take_early_break(stack, status, vehicle)
        elif label.step == labels.RELEASE:
            label.step, label.until, label.then = labels.WAIT, call.ready, labels.LEAVE
        elif label.step == labels.LEAVE:
            stops.leave_depot(label, call)
        if label.step == labels.ARRIVE:
            stops.arrive(stack, status, vehicle, call, max_driving)
        if label.step == labels.WINDOW:
            stops.choose_window(stack, status, settings, inst.windows, call)
        if label.step == labels.WAIT:
            breaks.wait(stack, status, vehicle, max_driving)
        if label.step == labels.SERVE:
            stops.serve(stack, status, settings, vehicle, inst.windows, calls, s.holds)
    status.cut_short = True
    return best


@inline
def _departure_without_waiting(inst: Instance, calls: Array, now: float) -> float:
    """The last departure that ends as early as leaving at `now`, in rush hours with no break."""
    traffic = inst.traffic[0]
    for index in range(len(calls)):
        call = calls[index]
        start = max(arrival(traffic, call, now).time + call.parking, call.opens)
        call.on_time_until = max(start, deadline(inst.settings[0], call, call.closes))
        now = max(start + call.service, call.ready)
    for index in range(len(calls) - 1, -1, -1):
        call = calls[index]
        now = leave_by(traffic, call, min(now - call.service, call.on_time_until) - call.parking)
    return now


@inline
def _sample(inst: Instance, s: State, kind: int, count: int, first: float, last: float) -> Outcome:
    """Tries a few likely departures. The evaluator's schedule can only be better."""
    row, best = len(s.unloads) - 1, Outcome(UNLIMITED, 0.0, 0.0, 0.0)
    prompt = _departure_without_waiting(inst, s.calls[:count], first)
    lunch, tried = inst.kinds[kind].lunch_minutes, -1.0
    for wanted in (prompt - lunch, prompt, last - lunch, first):
        departure = max(min(wanted, last), first)
        if departure > tried + _SAME or (departure < tried and best.cost >= UNLIMITED):
            best = _search(inst, s, kind, count, (departure, departure), row, best)
            tried = max(tried, departure)
    return best


@kernel
def best_schedule(inst: Instance, s: State, route: int, row: int) -> Timing:
    """The best schedule of a route, computed from its links alone. Also fills `s.unloads[row]`."""
    settings, status, kind = inst.settings[0], s.status[0], s.routes[route].kind
    count, first, last = list_calls(inst, s, route)
    best = Outcome(UNLIMITED, 0.0, 0.0, 0.0)
    if last < first - EPSILON or not rides.are_possible(s.calls[:count]):
        return Timing(UNLIMITED, 0.0)
    last = max(first, last)
    is_exact = (
        inst.traffic[0].model != SPEED_PROFILE
        or count <= _SHORT_ROUTE
        or settings.exhaustive
        or settings.has_intake
    )
    status.steps_left = _MAX_STEPS + _MAX_STEPS_PER_CALL * count
    if settings.exhaustive or status.is_loading:
        status.steps_left *= _EXHAUSTIVE_FACTOR
    status.holds = trial = 0
    while trial <= status.holds:
        for index in range(count if trial else 0):
            s.calls[index].hold = s.holds[trial - 1, index]
        found = best if is_exact else _sample(inst, s, kind, count, first, last)
        if is_exact or (status.is_loading and found.cost >= UNLIMITED):
            found = _search(inst, s, kind, count, (first, last), row, best)
        if _beats(found, best):
            best = found
        trial += 1
    return Timing(best.cost + settings.tie_per_min * best.working, best.working)
