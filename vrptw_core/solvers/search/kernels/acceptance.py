"""Which plans are kept: intake first, then visits served by priority, then cost."""

from ...jit import inline, kernel
from .layout import (
    ABSENCES,
    ACCEPTED,
    BEST,
    CURRENT,
    EPSILON,
    MEMBERS,
    NEW_ROUTE,
    NEW_TRIP,
    NONE,
    OF_BEST,
    POOL,
    SAME_TRIP,
    TRIAL,
    UNASSIGNED,
    UNSERVED,
    Array,
    Instance,
    State,
)
from .links import start_of, was_served
from .plain import routes as plain
from .routes import copy_amounts
from .rules.balance import measure_spread
from .rules.intake import measure_shortfall


@inline
def score(inst: Instance, s: State) -> float:
    """The objective of the current plan. Also measures its shortfall of intake."""
    settings, status = inst.settings[0], s.status[0]
    if settings.has_intake:
        status.shortfall = measure_shortfall(inst, s)
    if settings.balance_weight:
        return float(status.cost + settings.balance_weight * measure_spread(inst, s))
    return float(status.cost)


@inline
def _compare_service(s: State, row: int, shortfall: float) -> int:
    """Negative if the trial plan serves more than the plan in `row`, 0 if equal, else positive."""
    if abs(s.status[0].shortfall - shortfall) > 10 * EPSILON:
        return -1 if s.status[0].shortfall < shortfall else 1
    for level in range(s.missing.shape[1]):
        if s.missing[TRIAL, level] != s.missing[row, level]:
            return int(s.missing[TRIAL, level] - s.missing[row, level])
    return 0


@inline
def _copy_missing(s: State, source: int, target: int) -> None:
    for level in range(s.missing.shape[1]):
        s.missing[target, level] = s.missing[source, level]


@inline
def is_acceptable(inst: Instance, s: State, value: float, threshold: float, pack: bool) -> bool:
    """Whether to accept the trial plan.

    When packing, it may have more unserved visits, if those were seldom unserved before.
    """
    status, absences = s.status[0], 0
    _copy_missing(s, ACCEPTED, TRIAL)
    for position in range(status.pooled):
        visit = s.lists[POOL, position]
        if inst.tasks[visit].optional:
            continue
        change = (s.nodes[visit].route == UNASSIGNED) - (not was_served(s, visit))
        s.missing[TRIAL, inst.tasks[visit].level] += change
        absences += change * s.marks[ABSENCES, visit]
    service = _compare_service(s, ACCEPTED, status.accepted_shortfall)
    if pack and absences < 0 and status.shortfall <= status.accepted_shortfall + EPSILON:
        return True
    return service < 0 or (service == 0 and value <= threshold and (absences == 0 or not pack))


@inline
def is_insertable(inst: Instance, visit: int) -> bool:
    """Whether the search should keep trying to insert this visit while it is unserved."""
    return not (inst.tasks[visit].infeasible_alone or inst.tasks[visit].optional)


@inline
def accept(inst: Instance, s: State, value: float) -> bool:
    """Makes the trial plan the accepted one. True if it is also the best so far."""
    status = s.status[0]
    if inst.settings[0].plain:
        plain.keep(inst, s)
    status.score, status.accepted_shortfall = value, status.shortfall
    _copy_missing(s, TRIAL, ACCEPTED)
    before, status.unserved, status.insertable = status.unserved, 0, 0
    for position in range(before + status.pooled):
        is_old = position < before
        visit = s.lists[UNSERVED, position] if is_old else s.lists[POOL, position - before]
        if s.nodes[visit].route == UNASSIGNED and (is_old or was_served(s, visit)):
            s.lists[UNSERVED, status.unserved] = visit
            status.unserved += 1
            status.insertable += is_insertable(inst, visit)
    service = _compare_service(s, BEST, status.best_shortfall)
    is_cheaper = value < status.best_score - 1e-13 * abs(value)
    return not status.infeasible_routes and (service < 0 or (service == 0 and is_cheaper))


@kernel
def write_tours(inst: Instance, s: State, tours: Array) -> int:
    """Writes the accepted plan's tasks by route, then its unserved visits.

    Returns the row count.
    """
    row = 0
    for route in range(s.status[0].slots):
        at = start_of(inst, route)
        for position in range(s.routes[route].size):
            at = s.nodes[at].next
            tour, node = tours[row], s.nodes[at]
            tour.task = at
            tour.kind = s.routes[route].kind
            tour.begins = NEW_ROUTE if position == 0 else NEW_TRIP if node.reload else SAME_TRIP
            tour.pattern = node.pattern
            tour.part = node.part
            row += 1
    for position in range(s.status[0].unserved):
        tour = tours[row]
        tour.task = s.lists[UNSERVED, position]
        tour.kind = NONE
        tour.begins = NEW_ROUTE
        tour.pattern = s.nodes[tour.task].pattern
        row += 1
    return row


@inline
def keep_as_best(inst: Instance, s: State) -> None:
    status = s.status[0]
    status.best_score, status.best_shortfall = status.score, status.accepted_shortfall
    _copy_missing(s, ACCEPTED, BEST)
    status.best_rows = write_tours(inst, s, s.best)
    for position in range(status.members if inst.settings[0].has_splits else 0):
        copy_amounts(inst, s, s.lists[MEMBERS, position], CURRENT, OF_BEST)
