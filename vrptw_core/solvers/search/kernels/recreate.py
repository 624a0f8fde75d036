"""Greedy insertion with blinks (Christiaens and Vanden Berghe, 2020)."""

from ...jit import inline
from . import insertion
from .layout import FOREVER, LOOSE, NONE, POOL, Instance, State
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
    """At random, or by size, depot distance or window. Higher priorities mostly go first."""
    rule = uniform(s.status)
    by_level = s.status[0].waiting > 0 and uniform(s.status) < 0.8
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
    """With no limit on the added cost, far positions are tried if no near one fits."""
    if inst.settings[0].plain:
        return plain.insert(inst, s, visit, limit, inst.settings[0].thorough)
    if inst.tasks[visit].splittable:
        return insert_in_parts(inst, s, visit, limit)
    return insertion.insert(inst, s, visit, limit)


@inline
def _reserve(inst: Instance, s: State, visit: int) -> float:
    """What a pooled visit is expected to add at the least, which ends hopeless iterations early."""
    return float(inst.settings[0].reserve_share * s.nodes[visit].detour * was_served(s, visit))


@inline
def recreate(inst: Instance, s: State, threshold: float) -> bool:
    """Inserts the pool. Gives up, returning False, once the plan can no longer be accepted."""
    settings, status = inst.settings[0], s.status[0]
    _sort_pool(inst, s)
    status.blink_rate = settings.blink_rate
    if settings.thorough and not settings.rejoins and uniform(s.status) < 0.3:
        status.blink_rate = 0.4
    if settings.has_splits:
        status.split_rate = 0.0 if settings.rejoins else 1.5 * uniform(s.status) - 0.5
    if settings.balance_weight:
        # Half-built routes say little about the final spread, so insertions heed it by turns.
        status.balance_weight = settings.balance_weight * min(
            max(2 * uniform(s.status) - 0.7, 0), 1
        )
    # While the plan may yet serve more, or bring a depot more, its cost does not decide.
    hopes = int(status.accepted_shortfall > 0 or threshold >= FOREVER)
    for position in range(status.pooled):
        visit = s.lists[POOL, position]
        hopes += not (was_served(s, visit) or inst.tasks[visit].optional)
    if hopes == 0 and uniform(s.status) < settings.favour_rate:
        # A small vehicle is always the cheapest to start with, even where a large one would pay.
        status.favourite = below(s.status, len(s.free))
    generosity = optional.generosity(inst, s)
    # Greedy insertion would mostly put the first visit back, and all the others after it.
    shuns = settings.shun_rate > 0 and uniform(s.status) < settings.shun_rate
    reserve = 0.0
    for position in range(status.pooled):
        reserve += _reserve(inst, s, s.lists[POOL, position])
    for position in range(status.pooled):
        visit = s.lists[POOL, position]
        reserve -= _reserve(inst, s, visit)
        if s.nodes[visit].route != LOOSE:
            continue
        is_shunning = shuns and position == 0 and was_served(s, visit)
        status.shunned = s.nodes[visit].former if is_shunning else NONE
        limit = FOREVER
        if hopes == 0:
            limit = threshold - status.cost - reserve if settings.monotone else FOREVER / 2
        task = inst.tasks[visit]
        if task.optional:
            limit = min(limit, optional.worth(task, generosity))
        if not insert(inst, s, visit, limit):
            if task.optional:
                status.cost += task.skip_cost
                if hopes == 0 and settings.monotone and status.cost > threshold:
                    return False
            elif hopes == 0:
                return False
            else:
                hopes -= not was_served(s, visit)
        if status.broken:
            return False
    return True
