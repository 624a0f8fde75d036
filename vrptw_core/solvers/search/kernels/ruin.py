"""What an iteration removes: mostly adjacent strings (Christiaens and Vanden Berghe, 2020)."""

from ...jit import inline, kernel
from .layout import (
    CURRENT,
    MEMBERS,
    NONE,
    OTHER_WORKER,
    POOL,
    ROUTE_LOG,
    SAVED,
    UNASSIGNED,
    UNSERVED,
    WHOLE,
    Instance,
    State,
)
from .links import (
    add_gap,
    add_to_pool,
    is_task,
    remove,
    remove_visit,
    save_node,
    set_kind,
    start_of,
)
from .plain import routes as plain
from .rng import below, uniform
from .routes import copy_amounts, refresh
from .rules.windows import set_pattern

# How many unserved visits an iteration tries again, in addition to those near the removed strings.
_RETRIES = 4
_INFEASIBLE_RETRY_RATE = 0.05
_FAR_OPTIONAL_RATE = 0.1  # an optional visit far from the removed strings seldom fits
_NEW_PATTERN_RATE = 0.25


@inline
def _is_movable(inst: Instance, node: int) -> bool:
    return is_task(inst, node) and not inst.tasks[node].frozen


@inline
def _cut(inst: Instance, s: State, first: int, length: int) -> None:
    status, before = s.status[0], s.nodes[first].prev
    add_gap(s, before)
    if inst.settings[0].plain:
        status.broken |= not plain.cut(inst, s, first, length)
    else:
        for _ in range(length):
            remove(inst, s, s.nodes[before].next)


@inline
def _remove_string(inst: Instance, s: State, visit: int, longest: float) -> None:
    """Removes a string around a visit. Some strings keep a middle part."""
    settings, size = inst.settings[0], s.routes[s.nodes[visit].route].size
    length, kept = 1 + int(uniform(s.status) * min(size, longest)), 0
    if settings.has_optional and uniform(s.status) < settings.whole_route_rate:
        length = size  # a whole route may be unprofitable, though no single visit is
    elif length > 1 and uniform(s.status) < settings.gap_rate:
        kept = 1
        while length + kept < size and uniform(s.status) < settings.gap_growth:
            kept += 1
    left, right, first, last = 0, 0, visit, visit
    while left < length + kept - 1 and _is_movable(inst, s.nodes[first].prev):
        left, first = left + 1, s.nodes[first].prev
    while right < length + kept - 1 and _is_movable(inst, s.nodes[last].next):
        right, last = right + 1, s.nodes[last].next
    available = left + right + 1
    length = min(length, available)
    kept = min(kept, available - length)
    for _ in range(below(s.status, available - length - kept + 1)):
        first = s.nodes[first].next
    head = 1 + below(s.status, length - 1) if kept else length
    before = s.nodes[first].prev
    for part in range(2 if kept else 1):
        _cut(inst, s, s.nodes[before].next, length - head if part else head)
        for _ in range(kept if part == 0 else 0):
            before = s.nodes[before].next


@inline
def _mark_ruined(inst: Instance, s: State, visit: int) -> bool:
    """Marks the visit's trip as ruined in this iteration. Returns whether it may lose a string."""
    status = s.status[0]
    if inst.settings[0].multi_trip:
        trip = s.trips[s.trips[visit].first]
        is_new, trip.ruined = trip.ruined != status.iteration, status.iteration
    else:
        route = s.routes[s.nodes[visit].route]
        is_new, route.ruined = route.ruined != status.iteration, status.iteration
    return bool(is_new or (status.used <= 2 and uniform(s.status) < 0.5))


@inline
def _retry(inst: Instance, s: State, visit: int) -> None:
    status, task = s.status[0], inst.tasks[visit]
    if status.is_relaxed and not task.optional:
        if status.admits and not task.infeasible_alone:
            status.admits = False
            add_to_pool(s, visit)
        return
    is_worth_it = inst.settings[0].is_tiny or not task.infeasible_alone
    if is_worth_it or uniform(s.status) < _INFEASIBLE_RETRY_RATE:
        add_to_pool(s, visit)


@kernel
def _change_patterns(inst: Instance, s: State) -> None:
    """Moves some repeat visits in the pool to other windows, with their order's other visits."""
    for position in range(s.status[0].pooled):
        visit = inst.tasks[s.lists[POOL, position]]
        if visit.patterns == 1 or uniform(s.status) >= _NEW_PATTERN_RATE:
            continue
        siblings = range(visit.first_sibling, visit.first_sibling + visit.siblings)
        all_here = True
        for sibling in siblings:
            all_here &= s.nodes[sibling].route != OTHER_WORKER
        if not all_here:
            continue
        pattern = below(s.status, visit.patterns)
        for sibling in siblings:
            if inst.tasks[sibling].lead == sibling:
                remove_visit(inst, s, sibling)
            save_node(s, sibling)
            set_pattern(inst, s, sibling, pattern)


@inline
def _remove_strings(inst: Instance, s: State) -> None:
    """Moves strings from routes near a random visit to the pool, with some unserved visits."""
    settings, status = inst.settings[0], s.status[0]
    centre = s.lists[MEMBERS, below(s.status, status.members)]
    if status.insertable and uniform(s.status) < 0.5:
        centre = s.lists[UNSERVED, below(s.status, status.unserved)]
    if inst.tasks[centre].collection != NONE and uniform(s.status) < 0.5:
        centre = inst.tasks[centre].collection
    first = below(s.status, status.unserved) if status.unserved else 0
    for step in range(min(status.unserved, _RETRIES)):
        visit = s.lists[UNSERVED, (first + step) % status.unserved]
        is_tried = settings.is_tiny or not inst.tasks[visit].optional
        if is_tried or uniform(s.status) < _FAR_OPTIONAL_RATE:
            _retry(inst, s, visit)

    longest = min(settings.max_string, (status.members - status.unserved) / max(status.used, 1))
    if settings.is_tiny:
        longest = min(settings.max_string, settings.tasks)
    strings = 1 + int(uniform(s.status) * max(4 * settings.mean_removed / (1 + longest) - 1, 1.0))
    retries = 0
    for rank in range(inst.adjacent.shape[1]):
        visit = inst.adjacent[centre, rank]
        route = s.nodes[visit].route
        if route >= 0 and not inst.tasks[visit].frozen and _mark_ruined(inst, s, visit):
            _remove_string(inst, s, visit, longest)
            strings -= 1
            if strings == 0:
                break
        elif (
            route == UNASSIGNED and retries < _RETRIES and s.nodes[visit].saved != status.iteration
        ):
            lead = inst.tasks[visit].lead
            if s.nodes[lead].route == UNASSIGNED:
                _retry(inst, s, lead)
                retries += 1
    if settings.has_patterns:
        _change_patterns(inst, s)


@kernel
def _eject(inst: Instance, s: State) -> bool:
    """Removes from a route all visits of lower priority than some unserved one. False if none."""
    status = s.status[0]
    visit = s.lists[UNSERVED, below(s.status, status.unserved)]
    level = inst.tasks[visit].level
    if level == s.missing.shape[1] - 1 or inst.tasks[visit].optional or status.is_relaxed:
        return False
    route = s.nodes[inst.adjacent[visit, below(s.status, inst.adjacent.shape[1])]].route
    if route < 0:
        return False
    before = start_of(inst, route)
    for _ in range(s.routes[route].size):
        at = s.nodes[before].next
        if inst.tasks[at].level > level and _is_movable(inst, at):
            _cut(inst, s, at, 1)
        else:
            before = at
    if not status.pooled:
        return False
    _retry(inst, s, visit)
    return True


@inline
def ruin(inst: Instance, s: State) -> None:
    settings, status = inst.settings[0], s.status[0]
    if settings.resize_rate:
        status.resizes = uniform(s.status) < settings.resize_rate
    if settings.joins_parts:
        visit = s.lists[MEMBERS, status.iteration % status.members]
        if s.nodes[visit].route >= 0 and s.nodes[visit].part != WHOLE:
            add_to_pool(s, visit)
    elif not (status.insertable and uniform(s.status) < settings.eject_rate and _eject(inst, s)):
        _remove_strings(inst, s)
    for position in range(status.pooled if settings.has_pairs or settings.has_splits else 0):
        remove_visit(inst, s, s.lists[POOL, position])
        copy_amounts(inst, s, s.lists[POOL, position], CURRENT, SAVED)
    for entry in range(status.saved_routes):
        route = s.lists[ROUTE_LOG, entry]
        if not settings.plain:
            status.broken |= not refresh(inst, s, route)
        elif s.routes[route].size == 0:
            set_kind(inst, s, route, NONE)
