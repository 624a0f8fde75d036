"""Loads plans into a worker's state, and exports them from it."""

import math

from ...by_reference import by_reference
from ...jit import inline
from . import CACHE
from .acceptance import is_insertable, keep_as_best, score, write_tours
from .layout import (
    ACCEPTED,
    FITTED,
    MEMBERS,
    NEW_ROUTE,
    NEW_TRIP,
    NONE,
    OTHER_WORKER,
    UNASSIGNED,
    UNLIMITED,
    UNSERVED,
    Array,
    Instance,
    State,
)
from .links import begin_iteration, link, open_route, remove, remove_visit, start_of
from .plain import routes as plain
from .recreate import insert
from .routes import refresh, undo
from .rules import optional
from .rules.windows import set_pattern


@inline
def _accept_as_best(inst: Instance, s: State) -> None:
    """Makes the current plan both the accepted and the best one."""
    status = s.status[0]
    status.unserved = status.insertable = 0
    for level in range(s.missing.shape[1]):
        s.missing[ACCEPTED, level] = 0
    for position in range(status.members):
        visit = s.lists[MEMBERS, position]
        if s.nodes[visit].route == UNASSIGNED:
            s.lists[UNSERVED, status.unserved] = visit
            s.missing[ACCEPTED, inst.tasks[visit].level] += not inst.tasks[visit].optional
            status.unserved += 1
            status.insertable += is_insertable(inst, visit)
    status.score = score(inst, s)
    status.accepted_shortfall = status.shortfall
    keep_as_best(inst, s)
    if status.infeasible_routes:
        status.best_score = math.inf


@inline
def _clear(inst: Instance, s: State) -> None:
    status = s.status[0]
    for task in range(inst.settings[0].tasks):
        s.nodes[task].route = OTHER_WORKER
    for route in range(status.slots):
        record = s.routes[route]
        record.kind = NONE
        record.size = 0
        record.cost = 0.0
        record.room = -2 * UNLIMITED
    status.members = status.used = status.slots = status.infeasible_routes = 0
    status.cost = 0.0


@inline
def _add_member(inst: Instance, s: State, visit: int, pattern: int) -> None:
    """Adds a visit to those that this worker plans, with all its tasks unassigned."""
    s.lists[MEMBERS, s.status[0].members] = visit
    s.status[0].members += 1
    for task in range(visit, visit + inst.tasks[visit].visit_tasks):
        s.nodes[task].route = UNASSIGNED
        set_pattern(inst, s, task, pattern)


@inline
def _trim(inst: Instance, s: State) -> None:
    """Removes visits from the end of each route that breaks a rule, until it breaks none."""
    route = 0
    s.status[0].is_loading = True
    while route < s.status[0].slots:
        if s.routes[route].kind == NONE or refresh(inst, s, route):
            route += 1
            continue
        last = s.nodes[start_of(inst, route) + 1].prev
        remove(inst, s, last)
        remove_visit(inst, s, inst.tasks[last].lead)
        if inst.tasks[last].splittable:
            route = 0  # its other parts were removed from other routes
    s.status[0].is_loading = False


@CACHE.entry
def load(instance: Instance, state: State, tours: Array) -> None:
    """Makes these rows the whole plan; `s.free` must hold all the vehicles that it may use."""
    inst, s = by_reference(instance), by_reference(state)
    _clear(inst, s)
    begin_iteration(s)
    after = NONE
    for row in range(len(tours)):
        tour = tours[row]
        if s.nodes[tour.task].route == OTHER_WORKER:
            _add_member(inst, s, inst.tasks[tour.task].lead, tour.pattern)
        if tour.kind != NONE:
            if tour.begins == NEW_ROUTE:
                after = start_of(inst, open_route(inst, s, tour.kind))
            link(s, tour.task, after, tour.begins == NEW_TRIP, False)
            s.nodes[tour.task].part = tour.part
            after = tour.task
    _trim(inst, s)
    if inst.settings[0].plain:
        plain.keep(inst, s)
    for position in range(s.status[0].members):
        if s.nodes[s.lists[MEMBERS, position]].route == UNASSIGNED:
            s.status[0].cost += inst.tasks[s.lists[MEMBERS, position]].skip_cost
    _accept_as_best(inst, s)


@CACHE.entry
def fill(
    instance: Instance,
    state: State,
    visits: Array,
    keep: bool,
    skip_cost_factor: float,
    split_rate: float,
) -> int:
    """Inserts unassigned visits in the given order, or only tries each. Returns how many fitted."""
    inst, s = by_reference(instance), by_reference(state)
    status, fitted = s.status[0], 0
    status.blink_rate = status.balance_weight = 0.0
    status.split_rate = split_rate
    status.is_greedy = True
    for visit in visits:
        task = inst.tasks[visit]
        begin_iteration(s)
        limit = optional.cost_limit(task, skip_cost_factor) if task.optional else UNLIMITED
        is_inserted = insert(inst, s, visit, limit) and not status.broken
        if is_inserted and inst.settings[0].plain:
            is_inserted = plain.confirm(inst, s)
        if is_inserted:
            s.lists[FITTED, fitted] = visit
            fitted += 1
            status.cost -= task.skip_cost
        if not (is_inserted and keep):
            undo(inst, s)
        elif inst.settings[0].plain:
            plain.keep(inst, s)
    status.is_greedy = False
    _accept_as_best(inst, s)
    return fitted


@CACHE.entry
def export(instance: Instance, state: State, tours: Array) -> int:
    return write_tours(by_reference(instance), by_reference(state), tours)
