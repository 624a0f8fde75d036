"""The cheapest insertion under every rule.

Where the candidates' costs are only bounds, they are scheduled exactly, the most promising first,
until no remaining candidate can be better.
"""

from typing import NamedTuple

from ...jit import inline, kernel
from . import general
from .candidates import list_candidates
from .layout import EPSILON, NONE, POSITIONS, UNASSIGNED, UNLIMITED, Instance, Row, State
from .links import can_open, leg, leg_into, link, open_route, save_route, set_kind, start_of, unlink
from .positions import all_positions, near_positions
from .rng import below
from .rules import balance, capacity, costs, intake, pairs, windows
from .schedule.best import Timing, best_schedule

# After this many exact schedules for one insertion, the best feasible one so far is taken.
_MAX_SCHEDULES = 8
# After this many, the insertion fails if none was feasible.
_MAX_FAILURES = 40


class Choice(NamedTuple):
    cost: float
    after: int  # NONE if there is no feasible position
    collection_after: int  # equal to `after` if the two are to follow each other
    reload_before: bool
    reload_after: bool
    timing: Timing


@inline
def _chosen(candidate: Row, cost: float, timing: Timing) -> Choice:
    after, collection_after = (
        0 + candidate.after,
        0 + candidate.collection_after,
    )  # widened to 64 bits
    return Choice(
        cost, after, collection_after, candidate.reload_before, candidate.reload_after, timing
    )


@inline
def _place(inst: Instance, s: State, task: int, choice: Choice) -> None:
    collection, after = pairs.unassigned_collection(inst, s, task), choice.after
    if collection != NONE:
        link(s, collection, choice.collection_after, choice.reload_before, False)
        if after == choice.collection_after:
            after = collection
    link(s, task, after, choice.reload_before and collection == NONE, choice.reload_after)


@inline
def _scheduled(inst: Instance, s: State, task: int, candidate: Row) -> Choice:
    """The exact cost that a candidate adds. The task is linked into the route temporarily."""
    settings, status, index = inst.settings[0], s.status[0], s.nodes[candidate.after].route
    route, collection = s.routes[index], pairs.unassigned_collection(inst, s, task)
    following = s.nodes[s.nodes[candidate.after].next]
    had_reload = following.reload
    _place(inst, s, task, _chosen(candidate, 0.0, Timing(0.0, 0.0)))
    timing = best_schedule(inst, s, index, len(s.unloads) - 1)
    unlink(s, task)
    if collection != NONE:
        unlink(s, collection)
    following.reload = had_reload
    added = candidate.untimed + timing.cost - route.cost
    if timing.cost >= UNLIMITED:
        return _chosen(candidate, 2 * UNLIMITED, timing)
    if status.balance_weight:
        size = windows.size_of(inst, s, task)
        spread = balance.added_spread(inst, s, index, timing.working, size, False)
        added += status.balance_weight * spread
    if settings.has_intake:
        depot = inst.kinds[route.kind].depot
        added += settings.intake_weight * intake.added_shortfall(inst, s, index, depot)
    return _chosen(candidate, added, timing)


@kernel
def _cheapest(inst: Instance, s: State, task: int, count: int, limit: float) -> Choice:
    settings, status = inst.settings[0], s.status[0]
    list_candidates(inst, s, task, count, limit)
    best = Choice(limit, NONE, NONE, False, False, Timing(0.0, 0.0))
    for tried in range(status.candidates):
        lowest = 0
        for other in range(1, status.candidates):
            if s.candidates[other].cost < s.candidates[lowest].cost:
                lowest = other
        candidate = s.candidates[lowest]
        if not settings.needs_schedule:
            return _chosen(candidate, candidate.cost, best.timing)
        most = _MAX_FAILURES if best.after == NONE else _MAX_SCHEDULES
        if candidate.cost >= best.cost or (tried >= most and not settings.is_tiny):
            break
        choice = _scheduled(inst, s, task, candidate)
        if choice.cost < best.cost:
            best = choice
        candidate.cost = 2 * UNLIMITED
    return best


@inline
def _could_open(inst: Instance, s: State, task: int, kind: int, limit: float) -> bool:
    settings, vehicle, place = inst.settings[0], inst.kinds[kind], s.nodes[task].place
    if not can_open(inst, s, task, kind):
        return False
    if settings.is_tiny or settings.has_intake or vehicle.work_bonus:
        return True
    km, minutes = leg_into(inst, vehicle.profile, vehicle.start, place)
    if vehicle.end != NONE:
        back_km, back_minutes = leg(inst, vehicle.profile, place, vehicle.end)
        km, minutes = km + back_km, minutes + back_minutes
    minutes *= vehicle.drive_factor
    least = costs.untimed(vehicle, 1, 1, km) + costs.timed(vehicle, minutes, minutes, 0.0)
    return least < limit + EPSILON or km >= UNLIMITED


@kernel
def insert(inst: Instance, s: State, task: int, limit: float) -> bool:
    """Inserts an unassigned task, with its collection, where it adds least, if below `limit`."""
    settings, status = inst.settings[0], s.status[0]
    if status.balance_weight:
        balance.measure_spread(inst, s)
    if settings.has_intake:
        intake.measure_shortfall(inst, s)
    room, collection = capacity.load_of(inst, s, task, 0).from_depot, inst.tasks[task].collection
    best = Choice(limit, NONE, NONE, False, False, Timing(0.0, 0.0))
    everywhere = settings.is_tiny or (
        collection != NONE and s.nodes[collection].route != UNASSIGNED
    )
    first = task if pairs.unassigned_collection(inst, s, task) == NONE else collection
    if not everywhere:
        best = _cheapest(inst, s, task, near_positions(inst, s, first, room), limit)
    if everywhere or (best.after == NONE and limit >= UNLIMITED):
        best = _cheapest(inst, s, task, all_positions(inst, s, room), limit)
    opened = NONE
    first_kind = below(s.status, len(inst.kinds))  # so that no kind always wins the ties
    for step in range(len(inst.kinds)):
        kind = (first_kind + step) % len(inst.kinds)
        if _could_open(inst, s, task, kind, best.cost):
            route = open_route(inst, s, kind)
            s.lists[POSITIONS, 0] = start_of(inst, route)
            alone = _cheapest(inst, s, task, 1, best.cost)
            set_kind(inst, s, route, NONE)
            if alone.after != NONE:
                best, opened = alone, kind
    if best.after == NONE:
        return False
    if opened != NONE:
        open_route(inst, s, opened)  # in the same slot as when it was tried
    route = s.nodes[best.after].route
    save_route(s, route)
    _place(inst, s, task, best)
    if settings.has_intake:
        status.broken |= not general.refresh(inst, s, route)
    elif general.summarise_insertion(inst, s, first, task):
        general.price(inst, s, route, best.timing)
    else:
        status.broken = True
    return True
