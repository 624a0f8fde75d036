"""Each node's head and tail: the spans from the route's start to it, and from it to the end.

They are computed only when needed, and only as far as needed. An iteration changes a route in one
neighbourhood, so its work does not grow with the route's length. What it computes goes to a second
layer, so there is nothing to undo.
"""

from typing import NamedTuple

from ....jit import inline, kernel
from ..layout import HEAD, TAIL, UNLIMITED, Instance, Row, State
from ..links import start_of
from ..segments import larger, smaller
from .spans import Span, either, merge, merge_over_lunch, read, service_window, write

# Added to HEAD or TAIL, these give a row of State.spans.
_TRIAL, _WITH_LUNCH = 2, 4


class RoutePart(NamedTuple):
    """A head or a tail. The second span means something only if the vehicle has a lunch break."""

    without_lunch: Span
    with_lunch: Span


@inline
def start_or_end(hours: Span) -> RoutePart:
    """The part that is only a route's start or end, and so has no room for lunch."""
    return RoutePart(hours, Span(0.0, hours.earliest, hours.latest, UNLIMITED))


@inline
def extend_head(head: RoutePart, drive: float, node: Row, vehicle: Row) -> RoutePart:
    stop = service_window(node)
    without_lunch = merge(head.without_lunch, drive, stop)
    if not vehicle.lunch_minutes:
        return RoutePart(without_lunch, without_lunch)
    now = merge_over_lunch(head.without_lunch, drive, stop, vehicle)
    return RoutePart(without_lunch, either(merge(head.with_lunch, drive, stop), now, True))


@inline
def _extend_tail(node: Row, tail: RoutePart, vehicle: Row) -> RoutePart:
    stop, drive = service_window(node), node.minutes + node.parking
    without_lunch = merge(stop, drive, tail.without_lunch)
    if not vehicle.lunch_minutes:
        return RoutePart(without_lunch, without_lunch)
    now = merge_over_lunch(stop, drive, tail.without_lunch, vehicle)
    return RoutePart(without_lunch, either(merge(stop, drive, tail.with_lunch), now, False))


@inline
def _read(s: State, row: int, node: int, vehicle: Row) -> RoutePart:
    without_lunch = read(s.spans[row, node])
    return RoutePart(
        without_lunch,
        read(s.spans[row + _WITH_LUNCH, node]) if vehicle.lunch_minutes else without_lunch,
    )


@inline
def _write(s: State, row: int, node: int, vehicle: Row, end: RoutePart) -> None:
    write(s.spans[row, node], end.without_lunch)
    if vehicle.lunch_minutes:
        write(s.spans[row + _WITH_LUNCH, node], end.with_lunch)


@kernel
def _renew_heads(s: State, route: Row, vehicle: Row, until: int, row: int) -> None:
    at = route.head_node
    node = s.nodes[at]
    head = _read(s, HEAD + _TRIAL * (node.rank > route.heads_kept), at, vehicle)
    while at != until:
        at, drive = node.next, node.minutes + node.parking
        node = s.nodes[at]
        head = extend_head(head, drive, node, vehicle)
        _write(s, row, at, vehicle, head)
    route.head_node, route.head_rank = at, node.rank


@kernel
def _renew_tails(s: State, route: Row, vehicle: Row, until: int, row: int) -> None:
    at = route.tail_node
    node = s.nodes[at]
    tail = _read(s, TAIL + _TRIAL * (node.rank < route.tails_kept), at, vehicle)
    while at != until:
        at = node.prev
        node = s.nodes[at]
        tail = _extend_tail(node, tail, vehicle)
        _write(s, row, at, vehicle, tail)
    route.tail_node, route.tail_rank = at, node.rank


@inline
def head_of(s: State, route: Row, vehicle: Row, node: int) -> RoutePart:
    rank = s.nodes[node].rank
    if rank > route.head_rank:
        _renew_heads(s, route, vehicle, node, HEAD + _TRIAL)
    return _read(s, HEAD + _TRIAL * (rank > route.heads_kept), node, vehicle)


@inline
def tail_of(s: State, route: Row, vehicle: Row, node: int) -> RoutePart:
    rank = s.nodes[node].rank
    if rank < route.tail_rank:
        _renew_tails(s, route, vehicle, node, TAIL + _TRIAL)
    return _read(s, TAIL + _TRIAL * (rank < route.tails_kept), node, vehicle)


@inline
def least_time_warp(
    s: State, route: Row, before: Row, minutes_in: float, new: Row, minutes_out: float
) -> float:
    """A lower bound on the time warp of a visit after a node, from the times still valid."""
    following = s.nodes[before.next]
    depart = before.depart if before.rank <= route.heads_kept else before.opens + before.service
    latest = following.latest if following.rank >= route.tails_kept else following.closes
    start = larger(depart + minutes_in, new.opens)
    return larger(start - smaller(new.closes, latest - minutes_out - new.service), 0.0)


@inline
def note_change(s: State, route: Row, before: int, following: int) -> None:
    """Marks the heads and tails that a change between two nodes has made outdated."""
    first, last = s.nodes[before].rank, s.nodes[following].rank
    if first < route.head_rank:
        route.head_node, route.head_rank = before, first
        route.heads_kept = min(route.heads_kept, first)
    if last > route.tail_rank:
        route.tail_node, route.tail_rank = following, last
        route.tails_kept = max(route.tails_kept, last)


@inline
def _begin(inst: Instance, s: State, index: int, layer: int) -> None:
    route, start = s.routes[index], start_of(inst, index)
    vehicle, at = inst.kinds[route.kind], start
    for rank in range(route.size + 2):
        s.nodes[at].rank = rank
        at = s.nodes[at].next
    _write(s, HEAD + layer, start, vehicle, start_or_end(service_window(s.nodes[start])))
    _write(s, TAIL + layer, start + 1, vehicle, start_or_end(service_window(s.nodes[start + 1])))
    route.head_node, route.head_rank = start, 0.0
    route.tail_node, route.tail_rank = start + 1, route.size + 1.0


@kernel
def invalidate(inst: Instance, s: State, index: int) -> None:
    """Marks all heads and tails of a route as outdated. All its nodes must be in the journal."""
    _begin(inst, s, index, _TRIAL)
    s.routes[index].heads_kept, s.routes[index].tails_kept = -UNLIMITED, UNLIMITED


@kernel
def keep(inst: Instance, s: State, index: int) -> None:
    """Computes all heads and tails of a route of the accepted plan."""
    route, start = s.routes[index], start_of(inst, index)
    _begin(inst, s, index, 0)
    route.heads_kept, route.tails_kept = UNLIMITED, -UNLIMITED
    if inst.settings[0].time_matters:
        _renew_heads(s, route, inst.kinds[route.kind], start + 1, HEAD)
        _renew_tails(s, route, inst.kinds[route.kind], start, TAIL)
        at = start
        for _ in range(route.size + 2):
            node, head = s.nodes[at], s.spans[HEAD, at]
            node.depart = head.earliest + head.duration - head.time_warp
            node.latest = s.spans[TAIL, at].latest
            at = node.next
