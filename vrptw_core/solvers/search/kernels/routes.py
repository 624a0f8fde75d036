"""Operations on whole routes, under plain or general rules alike."""

from ...jit import inline, kernel
from . import general, plain
from .layout import NODE_LOG, NONE, ROUTE_LOG, Instance, State
from .links import count_vehicle, save_route, set_kind, start_of


@kernel
def refresh(inst: Instance, s: State, route: int) -> bool:
    """Works a route out from its links, and frees it if it is empty. False if it breaks a rule."""
    start = start_of(inst, route)
    save_route(s, route)
    if s.nodes[start].next == start + 1:
        set_kind(inst, s, route, NONE)
        return True
    if inst.rules[0].plain:
        return plain.refresh(inst, s, route)
    return general.refresh(inst, s, route)


@inline
def undo(inst: Instance, s: State) -> None:
    """Returns to the plan as it was when the iteration began."""
    status = s.status[0]
    for entry in range(status.saved_nodes):
        s.nodes[s.lists[NODE_LOG, entry]] = s.node_journal[entry]
    for entry in range(status.saved_routes):
        route = s.lists[ROUTE_LOG, entry]
        count_vehicle(inst, s, s.routes[route].kind, -1)
        s.routes[route] = s.route_journal[entry]
        count_vehicle(inst, s, s.routes[route].kind, 1)
        if not inst.rules[0].plain and s.routes[route].kind != NONE:
            general.refresh(inst, s, route)  # its sums are cheaper to redo than to journal
    status.cost, status.broken = status.saved_cost, False
