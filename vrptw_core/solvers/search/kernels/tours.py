"""Plans into and out of a worker's state."""

from ...jit import inline
from . import CACHE
from .acceptance import keep_as_best, score, write_tours
from .layout import (
    ACCEPTED,
    FITTED,
    FOREIGN,
    FOREVER,
    LOOSE,
    MEMBERS,
    NEW_ROUTE,
    NEW_TRIP,
    NONE,
    WAITING,
    Array,
    Instance,
    State,
)
from .links import begin_iteration, link, open_route, start_of, unlink
from .recreate import insert
from .routes import refresh, undo


@inline
def _settle(inst: Instance, s: State) -> None:
    """Takes the plan as it stands as both the accepted and the best."""
    status = s.status[0]
    status.waiting = status.hopeful = 0
    for level in range(s.missing.shape[1]):
        s.missing[ACCEPTED, level] = 0
    for position in range(status.members):
        visit = s.lists[MEMBERS, position]
        if s.nodes[visit].route == LOOSE:
            s.lists[WAITING, status.waiting] = visit
            s.missing[ACCEPTED, inst.visits[visit].level] += 1
            status.waiting += 1
            status.hopeful += not inst.visits[visit].stubborn
    status.score = score(inst, s)
    status.accepted_shortfall = status.shortfall
    keep_as_best(inst, s)


@CACHE.entry
def load(inst: Instance, s: State, tours: Array) -> None:
    """Makes these rows the whole plan; `s.free` must hold all the vehicles that it may use.

    A route that breaks a rule loses visits from its end until it breaks none.
    """
    status, visits = s.status[0], inst.rules[0].visits
    for visit in range(visits):
        s.nodes[visit].route = FOREIGN
    for route in range(status.slots):
        record = s.routes[route]
        record.kind, record.size, record.cost, record.room = NONE, 0, 0.0, -1.0
    status.members, status.used, status.slots, status.cost = len(tours), 0, 0, 0.0
    begin_iteration(s)
    after = NONE
    for row in range(len(tours)):
        tour = tours[row]
        s.lists[MEMBERS, row] = tour.visit
        s.nodes[tour.visit].route, s.nodes[tour.visit].pattern = LOOSE, tour.pattern
        if tour.kind != NONE:
            if tour.begins == NEW_ROUTE:
                after = start_of(inst, open_route(inst, s, tour.kind))
            link(s, tour.visit, after, tour.begins == NEW_TRIP, False)
            after = tour.visit
    for route in range(status.slots):
        while not refresh(inst, s, route):
            unlink(s, s.nodes[start_of(inst, route) + 1].prev)
    _settle(inst, s)


@CACHE.entry
def fill(inst: Instance, s: State, visits: Array, keep: bool) -> int:
    """Inserts loose visits in the order given, or only tries each. Returns how many fitted."""
    status, fitted = s.status[0], 0
    status.blink_rate = status.balance_weight = 0.0
    for visit in visits:
        begin_iteration(s)
        if insert(inst, s, visit, FOREVER) and not status.broken:
            s.lists[FITTED, fitted] = visit
            fitted += 1
        if status.broken or not keep:
            undo(inst, s)
    _settle(inst, s)
    return fitted


@CACHE.entry
def export(inst: Instance, s: State, tours: Array) -> None:
    write_tours(inst, s, tours)
