"""Changes to ruined routes that no run of cheapest insertions would make.

They come between ruin and recreate, when routes have time and room to spare. Each is made without
looking and then checked; one that breaks a rule ends the iteration.
"""

from ...jit import inline, kernel
from .layout import EPSILON, FOREVER, GAPS, LOOSE, NONE, POOL, Instance, State
from .links import can_open, is_task, join, leg, link, open_route, save_node, set_kind, start_of
from .rng import below, uniform
from .routes import refresh
from .rules import depot_calls, pairs
from .splitting import make_whole


@inline
def _random_gap(inst: Instance, s: State) -> int:
    """The node before a removed string, or NONE if that is gone too or its route is frozen."""
    if s.status[0].gaps == 0:
        return NONE
    node = s.lists[GAPS, below(s.status, s.status[0].gaps)]
    route = s.nodes[node].route
    if route < 0 or s.routes[route].kind == NONE or inst.kinds[s.routes[route].kind].frozen:
        return NONE
    return int(node)


@inline
def _joining_cost(inst: Instance, s: State, head: int, cut: int) -> float:
    """What it adds to follow `head` with the nodes after `cut`; FOREVER if they would be late."""
    node, tail = s.nodes[head], s.nodes[s.nodes[cut].next]
    vehicle = inst.kinds[s.routes[node.route].kind]
    km, minutes = leg(inst, node.place, node.place if tail.place == NONE else tail.place)
    minutes *= vehicle.slowness
    if node.depart + minutes > tail.latest + EPSILON:
        return FOREVER
    per_min = vehicle.per_driving_min + vehicle.per_working_min
    return float(vehicle.per_km * (km - node.km) + per_min * (minutes - node.minutes))


@inline
def _tail_size(inst: Instance, s: State, cut: int) -> float:
    total, at = 0.0, s.nodes[cut].next
    while at < inst.settings[0].tasks:
        total, at = total + inst.tasks[at].size, s.nodes[at].next
    return total


@inline
def _attach(inst: Instance, s: State, head: int, first: int, last: int) -> None:
    """Ends the route of `head` with the visits from `first` to `last`, which may be none."""
    end = start_of(inst, s.nodes[head].route) + 1
    if first < inst.settings[0].tasks:
        join(s, head, first)
        head = last
    join(s, head, end)


@kernel
def _swap_tails(inst: Instance, s: State, one: int, other: int) -> None:
    route, other_route = s.nodes[one].route, s.nodes[other].route
    if inst.settings[0].plain:
        gained = _tail_size(inst, s, other) - _tail_size(inst, s, one)
        if max(gained - s.routes[route].room, -gained - s.routes[other_route].room) > EPSILON:
            return
    first, last = s.nodes[one].next, s.nodes[start_of(inst, route) + 1].prev
    _attach(inst, s, one, s.nodes[other].next, s.nodes[start_of(inst, other_route) + 1].prev)
    _attach(inst, s, other, first, last)
    s.status[0].broken |= not (refresh(inst, s, route) and refresh(inst, s, other_route))


@inline
def _try_tail_swap(inst: Instance, s: State, tolerance: float) -> None:
    """Two routes exchange all that follows their gaps (2-opt*), if that adds little."""
    one, other = _random_gap(inst, s), _random_gap(inst, s)
    if one == NONE or other == NONE or s.nodes[one].route == s.nodes[other].route:
        return
    if not (pairs.can_cut_after(inst, s, one) and pairs.can_cut_after(inst, s, other)):
        return
    if _joining_cost(inst, s, one, other) + _joining_cost(inst, s, other, one) < tolerance:
        _swap_tails(inst, s, one, other)


@kernel
def _split_route(inst: Instance, s: State) -> None:
    """Another vehicle of the same kind takes all that follows a gap."""
    gap = _random_gap(inst, s)
    if gap == NONE or max(gap, s.nodes[gap].next) >= inst.settings[0].tasks:
        return
    route = s.nodes[gap].route
    if can_open(inst, s, gap, s.routes[route].kind) and pairs.can_cut_after(inst, s, gap):
        fresh = open_route(inst, s, s.routes[route].kind)
        first, last = s.nodes[gap].next, s.nodes[start_of(inst, route) + 1].prev
        _attach(inst, s, start_of(inst, fresh), first, last)
        join(s, gap, start_of(inst, route) + 1)
        s.status[0].broken |= not (refresh(inst, s, route) and refresh(inst, s, fresh))


@kernel
def _refit(inst: Instance, s: State) -> None:
    """A route gets another vehicle or home; if none is free, it trades with another route."""
    gap, kind = _random_gap(inst, s), below(s.status, len(inst.kinds))
    if gap == NONE or inst.kinds[kind].frozen:
        return
    status, route, group = s.status[0], s.nodes[gap].route, inst.kinds[kind].group
    old = s.routes[route].kind
    if s.free[group] <= 0 and group != inst.kinds[old].group:
        first, partner = below(s.status, status.slots), NONE
        for step in range(status.slots):
            theirs = s.routes[(first + step) % status.slots].kind
            if theirs != NONE and inst.kinds[theirs].group == group:
                partner = (first + step) % status.slots
                break
        if partner == NONE:
            return
        set_kind(inst, s, partner, old)
        status.broken |= not refresh(inst, s, partner)
    set_kind(inst, s, route, kind)
    status.broken |= not refresh(inst, s, route)


@kernel
def _toggle_reload(inst: Instance, s: State) -> None:
    """Splits a trip at a gap, or joins the two trips that meet there."""
    gap = _random_gap(inst, s)
    if gap != NONE and pairs.can_cut_after(inst, s, gap):
        following = s.nodes[gap].next
        save_node(s, following)
        s.nodes[following].reload = not s.nodes[following].reload
        s.status[0].broken |= not refresh(inst, s, s.nodes[gap].route)


@inline
def _trip_around(inst: Instance, s: State, visit: int) -> tuple[int, int]:
    first = last = s.trips[visit].first
    while depot_calls.continues_trip(inst, s, s.nodes[last].next):
        last = s.nodes[last].next
    return first, last


@kernel
def _transfer_trip(inst: Instance, s: State) -> None:
    """A whole trip goes to a free vehicle of any kind, or between two trips of another route."""
    status, gap = s.status[0], _random_gap(inst, s)
    visit = gap if gap < inst.settings[0].tasks else s.nodes[gap].next
    if gap == NONE or visit >= inst.settings[0].tasks:
        return
    source, kind = s.nodes[visit].route, below(s.status, len(inst.kinds))
    target = below(s.status, status.slots)
    if uniform(s.status) < 0.5 and can_open(inst, s, visit, kind):
        target = open_route(inst, s, kind)
    elif (
        target == source
        or s.routes[target].kind == NONE
        or s.routes[target].trips >= inst.kinds[s.routes[target].kind].max_trips
    ):
        return
    if inst.kinds[s.routes[target].kind].frozen or inst.kinds[s.routes[target].kind].closed:
        status.broken = True  # it may have been opened just now
        return
    first, last = _trip_around(inst, s, visit)
    moment = s.nodes[first].depart + uniform(s.status) * (
        s.nodes[first].latest - s.nodes[first].depart
    )
    after = start_of(inst, target)
    for _ in range(s.routes[target].size):
        following = s.nodes[s.nodes[after].next]
        if (following.reload or after >= inst.settings[0].tasks) and following.depart > moment:
            break
        after = s.nodes[after].next
    before = s.nodes[after].next
    join(s, s.nodes[first].prev, s.nodes[last].next)
    join(s, after, first)
    join(s, last, before)
    s.nodes[first].reload = s.nodes[before].reload = True
    status.broken |= not (refresh(inst, s, source) and refresh(inst, s, target))


@inline
def _place_after(inst: Instance, s: State, visit: int, after: int, reload: bool) -> int:
    """A delivery goes some way beyond its collection. Returns one of the tasks that it placed."""
    if inst.tasks[visit].splittable:
        make_whole(inst, s, visit)
    collection = inst.tasks[visit].collection
    if collection != NONE:
        link(s, collection, after, reload, s.nodes[s.nodes[after].next].reload)
        after, reload = collection, False
        while depot_calls.continues_trip(inst, s, s.nodes[after].next) and uniform(s.status) < 0.5:
            after = s.nodes[after].next
    link(s, visit, after, reload, s.nodes[s.nodes[after].next].reload)
    return int(collection) if collection != NONE and uniform(s.status) < 0.5 else visit


@kernel
def _reverse(inst: Instance, s: State) -> None:
    """A route of one trip is driven the other way round, which may mean less waiting."""
    gap = _random_gap(inst, s)
    if gap == NONE or s.routes[s.nodes[gap].route].trips > 1:
        return
    route = s.nodes[gap].route
    head = start_of(inst, route)
    end = head + 1
    at = s.nodes[end].prev
    while is_task(inst, at):
        before = s.nodes[at].prev
        join(s, head, at)
        head, at = at, before
    join(s, head, end)
    s.status[0].broken |= not refresh(inst, s, route)


@kernel
def _place_blindly(inst: Instance, s: State, most: int, in_new_route: bool) -> None:
    """Puts up to `most` pooled visits in a row, in a gap or on a random free vehicle.

    This starts routes that pay only once they are longer, and serves visits that can be reached
    only by way of each other.
    """
    status = s.status[0]
    if status.pooled == 0:
        return
    after = NONE if in_new_route else _random_gap(inst, s)
    for _ in range(1 + below(s.status, most)):
        visit = s.lists[POOL, below(s.status, status.pooled)]
        collection = inst.tasks[visit].collection
        if s.nodes[visit].route != LOOSE or (collection != NONE and inst.tasks[collection].frozen):
            continue
        if after == NONE:
            kind = below(s.status, len(inst.kinds))
            if not can_open(inst, s, visit, kind):
                return
            after = start_of(inst, open_route(inst, s, kind))
        reload = inst.settings[0].multi_trip and uniform(s.status) < 0.3
        after = _place_after(inst, s, visit, after, reload)
    if after != NONE:
        status.broken |= not refresh(inst, s, s.nodes[after].route)


@inline
def perturb(inst: Instance, s: State, threshold: float) -> None:
    settings, status = inst.settings[0], s.status[0]
    if uniform(s.status) < settings.swap_rate:
        tolerance = (threshold - status.cost) * uniform(s.status)
        for _ in range(int(settings.swap_tries)):
            if not status.broken:
                _try_tail_swap(inst, s, tolerance)
    if not status.broken and uniform(s.status) < settings.divide_rate:
        _split_route(inst, s)
    if not status.broken and uniform(s.status) < settings.refit_rate:
        _refit(inst, s)
    if not status.broken and settings.multi_trip and uniform(s.status) < settings.reload_rate:
        _toggle_reload(inst, s)
    if not status.broken and settings.multi_trip and uniform(s.status) < settings.transfer_rate:
        _transfer_trip(inst, s)
    if not status.broken and settings.reverse_rate and uniform(s.status) < settings.reverse_rate:
        _reverse(inst, s)
    draw = uniform(s.status)
    if not status.broken and draw < settings.open_rate + settings.blind_rate:
        is_new_route = draw < settings.open_rate + settings.blind_rate / 2
        _place_blindly(inst, s, 1 if draw < settings.open_rate else 4, is_new_route)
