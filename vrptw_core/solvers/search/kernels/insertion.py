"""The cheapest insertion under every rule.

Where the costs of the listed spots are only bounds, they are scheduled exactly, the most promising
first, until none can win.
"""

from typing import NamedTuple

from ...jit import inline, kernel
from . import general
from .layout import EPSILON, FOREVER, LOOSE, NONE, POSITIONS, Instance, Row, State
from .links import can_open, leg, leg_into, link, open_route, save_route, set_kind, start_of, unlink
from .positions import all_positions, near_positions
from .rng import below
from .rules import balance, capacity, costs, intake, pairs, windows
from .schedule.best import Timing, best_schedule
from .spots import list_spots

# Exact schedules for one insertion, after which the best feasible one so far is taken.
_MOST_SCHEDULES = 8
# And after which it gives up, if none was feasible.
_MOST_FAILURES = 40


class Choice(NamedTuple):
    cost: float
    after: int  # NONE if there is no spot
    collection_after: int  # equal to `after` if the two are to follow each other
    reload_before: bool
    reload_after: bool
    timing: Timing


@inline
def _chosen(spot: Row, cost: float, timing: Timing) -> Choice:
    after, collection_after = 0 + spot.after, 0 + spot.collection_after  # widened to 64 bits
    return Choice(cost, after, collection_after, spot.reload_before, spot.reload_after, timing)


@inline
def _place(inst: Instance, s: State, task: int, choice: Choice) -> None:
    collection, after = pairs.loose_collection(inst, s, task), choice.after
    if collection != NONE:
        link(s, collection, choice.collection_after, choice.reload_before, False)
        if after == choice.collection_after:
            after = collection
    link(s, task, after, choice.reload_before and collection == NONE, choice.reload_after)


@inline
def _scheduled(inst: Instance, s: State, task: int, spot: Row) -> Choice:
    """What a spot really adds. The task is linked in for a moment."""
    settings, status, index = inst.settings[0], s.status[0], s.nodes[spot.after].route
    route, collection = s.routes[index], pairs.loose_collection(inst, s, task)
    following = s.nodes[s.nodes[spot.after].next]
    had_reload = following.reload
    _place(inst, s, task, _chosen(spot, 0.0, Timing(0.0, 0.0)))
    timing = best_schedule(inst, s, index, len(s.unloads) - 1)
    unlink(s, task)
    if collection != NONE:
        unlink(s, collection)
    following.reload = had_reload
    added = spot.untimed + timing.cost - route.cost
    if timing.cost >= FOREVER:
        return _chosen(spot, 2 * FOREVER, timing)
    if status.balance_weight:
        size = windows.size_of(inst, s, task)
        spread = balance.added_spread(inst, s, index, timing.working, size, False)
        added += status.balance_weight * spread
    if settings.has_intake:
        depot = inst.kinds[route.kind].depot
        added += settings.intake_weight * intake.added_shortfall(inst, s, index, depot)
    return _chosen(spot, added, timing)


@kernel
def _cheapest(inst: Instance, s: State, task: int, count: int, limit: float) -> Choice:
    settings, status = inst.settings[0], s.status[0]
    list_spots(inst, s, task, count, limit)
    best = Choice(limit, NONE, NONE, False, False, Timing(0.0, 0.0))
    for tried in range(status.spots):
        lowest = 0
        for other in range(1, status.spots):
            if s.spots[other].cost < s.spots[lowest].cost:
                lowest = other
        spot = s.spots[lowest]
        if not settings.scheduled:
            return _chosen(spot, spot.cost, best.timing)
        most = _MOST_FAILURES if best.after == NONE else _MOST_SCHEDULES
        if spot.cost >= best.cost or (tried >= most and not settings.thorough):
            break
        choice = _scheduled(inst, s, task, spot)
        if choice.cost < best.cost:
            best = choice
        spot.cost = 2 * FOREVER
    return best


@inline
def _could_open(inst: Instance, s: State, task: int, kind: int, limit: float) -> bool:
    settings, vehicle, place = inst.settings[0], inst.kinds[kind], s.nodes[task].place
    if not can_open(inst, s, task, kind):
        return False
    if settings.thorough or settings.has_intake or vehicle.work_bonus:
        return True
    km, minutes = leg_into(inst, vehicle.profile, vehicle.start, place)
    if vehicle.end != NONE:
        back_km, back_minutes = leg(inst, vehicle.profile, place, vehicle.end)
        km, minutes = km + back_km, minutes + back_minutes
    minutes *= vehicle.slowness
    least = costs.untimed(vehicle, 1, 1, km) + costs.timed(vehicle, minutes, minutes, 0.0)
    return least < limit + EPSILON or km >= FOREVER


@kernel
def insert(inst: Instance, s: State, task: int, limit: float) -> bool:
    """Serves a loose task, with its collection, where it adds least, if that is below `limit`."""
    settings, status = inst.settings[0], s.status[0]
    if status.balance_weight:
        balance.measure_spread(inst, s)
    if settings.has_intake:
        intake.measure_shortfall(inst, s)
    room, collection = capacity.load_of(inst, s, task, 0).from_depot, inst.tasks[task].collection
    best = Choice(limit, NONE, NONE, False, False, Timing(0.0, 0.0))
    everywhere = settings.thorough or (collection != NONE and s.nodes[collection].route != LOOSE)
    first = task if pairs.loose_collection(inst, s, task) == NONE else collection
    if not everywhere:
        best = _cheapest(inst, s, task, near_positions(inst, s, first, room), limit)
    if everywhere or (best.after == NONE and limit >= FOREVER):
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
