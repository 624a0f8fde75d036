"""Operations on whole routes, under plain or general rules alike."""

from ...jit import inline, kernel
from . import general
from .layout import CURRENT, NODE_LOG, NONE, POOL, ROUTE_LOG, SAVED, Instance, State
from .links import count_vehicle, save_route, set_kind, start_of
from .plain import routes as plain


@kernel
def refresh(inst: Instance, s: State, route: int) -> bool:
    """Recomputes a route from its links, and frees it if it is empty. False if it breaks a rule."""
    start = start_of(inst, route)
    save_route(s, route)
    if s.nodes[start].next == start + 1:
        set_kind(inst, s, route, NONE)
        return True
    if inst.settings[0].plain:
        return plain.refresh(inst, s, route, start)
    return general.refresh(inst, s, route)


@inline
def copy_amounts(inst: Instance, s: State, visit: int, source: int, target: int) -> None:
    """Copies a visit's amounts between two layers of `s.amounts`, if it is splittable."""
    lead = inst.tasks[visit]
    for task in range(visit, visit + lead.visit_tasks * lead.splittable):
        for dimension in range(s.amounts.shape[2]):
            for side in range(2):
                s.amounts[target, task, dimension, side] = s.amounts[source, task, dimension, side]


@inline
def undo(inst: Instance, s: State) -> None:
    """Returns to the plan as it was when the iteration began."""
    settings, status = inst.settings[0], s.status[0]
    for position in range(status.pooled if settings.has_splits else 0):
        copy_amounts(inst, s, s.lists[POOL, position], SAVED, CURRENT)
    for entry in range(status.saved_nodes):
        s.nodes[s.lists[NODE_LOG, entry]] = s.node_journal[entry]
    for entry in range(status.saved_routes):
        route = s.lists[ROUTE_LOG, entry]
        count_vehicle(inst, s, s.routes[route].kind, -1)
        s.routes[route] = s.route_journal[entry]
        count_vehicle(inst, s, s.routes[route].kind, 1)
        if settings.plain or s.routes[route].kind == NONE:
            continue
        if settings.has_intake:
            general.refresh(inst, s, route)
        else:
            general.summarise(inst, s, route)  # quicker to redo than to keep in the journal
    status.cost, status.broken = status.saved_cost, False
