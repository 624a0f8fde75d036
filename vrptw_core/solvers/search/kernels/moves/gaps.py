"""The gaps that a ruin has left, which are where routes are cut and joined."""

from ....jit import inline
from ..layout import GAPS, NONE, Instance, State
from ..links import join, start_of
from ..rng import below


@inline
def random_gap(inst: Instance, s: State) -> int:
    """The node before a removed string, or NONE if that is gone too or its route is frozen."""
    if s.status[0].gaps == 0:
        return NONE
    node = s.lists[GAPS, below(s.status, s.status[0].gaps)]
    route = s.nodes[node].route
    if route < 0 or s.routes[route].kind == NONE or inst.kinds[s.routes[route].kind].frozen:
        return NONE
    return int(node)


@inline
def attach(inst: Instance, s: State, head: int, first: int, last: int) -> None:
    """Ends the route of `head` with the visits from `first` to `last`, which may be none."""
    end = start_of(inst, s.nodes[head].route) + 1
    if first < inst.settings[0].tasks:
        join(s, head, first)
        head = last
    join(s, head, end)
