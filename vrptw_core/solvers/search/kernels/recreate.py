"""Greedy insertion with blinks (Christiaens and Vanden Berghe, 2020)."""

from ...jit import inline
from . import insertion
from .layout import NONE, POOL, UNASSIGNED, UNLIMITED, Instance, State
from .links import was_served
from .plain import insertion as plain
from .rng import below, uniform
from .rules import optional
from .splitting import insert_in_parts


@inline
def _sort_key(inst: Instance, s: State, visit: int, rule: float) -> float:
    node, fixed = s.nodes[visit], inst.tasks[visit]
    if rule < 0.30:
        return uniform(s.status)
    if rule < 0.55:
        return float(-fixed.size)
    if rule < 0.72:
        return float(-fixed.depot_km)
    if rule < 0.78:
        return float(fixed.depot_km)
    if rule < 0.88:
        return float(node.closes - node.opens)
    return float(node.opens if rule < 0.94 else -node.closes)


@inline
def _sort_pool(inst: Instance, s: State) -> None:
    """Sorts at random, or by size, depot distance or window. Higher priorities mostly go first."""
    rule = uniform(s.status)
    by_level = s.status[0].unserved > 0 and uniform(s.status) < 0.8
    for position in range(s.status[0].pooled):
        visit = s.lists[POOL, position]
        key, level = _sort_key(inst, s, visit, rule), inst.tasks[visit].level
        slot = position
        while slot:
            other = s.lists[POOL, slot - 1]
            ahead = level - inst.tasks[other].level if by_level else 0
            if ahead > 0 or (ahead == 0 and key >= s.keys[slot - 1]):
                break
            s.keys[slot], s.lists[POOL, slot] = s.keys[slot - 1], other
            slot -= 1
        s.keys[slot], s.lists[POOL, slot] = key, visit


@inline
def insert(inst: Instance, s: State, visit: int, limit: float) -> bool:
    """Inserts a visit.

    With no limit on the added cost, it tries far positions if no near one fits.
    """
    if inst.settings[0].plain:
        return plain.insert(inst, s, visit, limit, inst.settings[0].is_tiny)
    if inst.tasks[visit].splittable:
        return insert_in_parts(inst, s, visit, limit)
    return insertion.insert(inst, s, visit, limit)


@inline
def _reserve(inst: Instance, s: State, visit: int) -> float:
    """The least cost that a visit in the pool is expected to add. It ends bad iterations early."""
    return float(inst.settings[0].reserve_share * s.nodes[visit].detour * was_served(s, visit))


@inline
def recreate(inst: Instance, s: State, threshold: float) -> bool:
    """Inserts the pool. Gives up, returning False, once the plan can no longer be accepted."""
    settings, status = inst.settings[0], s.status[0]
    _sort_pool(inst, s)
    status.blink_rate = settings.blink_rate
    if settings.is_tiny and not settings.joins_parts and uniform(s.status) < 0.3:
        status.blink_rate = 0.4
    if settings.has_splits:
        status.split_rate = 0.0 if settings.joins_parts else 1.5 * uniform(s.status) - 0.5
    if settings.balance_weight:
        # Partly built routes say little about the final spread, so its weight in insertions varies
        # at random.
        status.balance_weight = settings.balance_weight * min(
            max(2 * uniform(s.status) - 0.7, 0), 1
        )
    # Cost does not decide while the plan may still serve more visits, or raise a depot's intake.
    possible_gains = int(status.accepted_shortfall > 0 or threshold >= UNLIMITED)
    for position in range(status.pooled):
        visit = s.lists[POOL, position]
        possible_gains += not (was_served(s, visit) or inst.tasks[visit].optional)
    if possible_gains == 0 and uniform(s.status) < settings.one_group_rate:
        # A small vehicle is always the cheapest for the first stop, even where a large one would be
        # cheaper in the end.
        status.only_group = below(s.status, len(s.free))
    skip_cost_factor = optional.draw_skip_cost_factor(inst, s)
    # Greedy insertion would usually put the first visit back where it was, and then all the others.
    forces_a_move = settings.other_route_rate > 0 and uniform(s.status) < settings.other_route_rate
    reserve = 0.0
    for position in range(status.pooled):
        reserve += _reserve(inst, s, s.lists[POOL, position])
    for position in range(status.pooled):
        visit = s.lists[POOL, position]
        reserve -= _reserve(inst, s, visit)
        if s.nodes[visit].route != UNASSIGNED:
            continue
        must_move = forces_a_move and position == 0 and was_served(s, visit)
        status.excluded_route = s.nodes[visit].former if must_move else NONE
        limit = UNLIMITED
        if possible_gains == 0:
            limit = threshold - status.cost - reserve if settings.monotone else UNLIMITED / 2
        task = inst.tasks[visit]
        if task.optional:
            limit = min(limit, optional.cost_limit(task, skip_cost_factor))
        if not insert(inst, s, visit, limit):
            if task.optional:
                status.cost += task.skip_cost
                if possible_gains == 0 and settings.monotone and status.cost > threshold:
                    return False
            elif possible_gains == 0:
                return False
            else:
                possible_gains -= not was_served(s, visit)
        if status.broken:
            return False
    return True
