"""Vehicles of one family differ only in size and cost, so a route can switch without retiming."""

from ....jit import inline, kernel
from ..layout import Instance, Row, State
from ..links import count_vehicle
from .pricing import overload, vehicle_cost, wages


@inline
def _cost_with(inst: Instance, route: Row, kind: int, load: float) -> float:
    vehicle = inst.kinds[kind]
    cost = vehicle_cost(vehicle, route) + wages(inst.settings[0], vehicle, route.working)
    return float(cost + route.load_price * overload(vehicle, load))


@kernel
def best_size(inst: Instance, s: State, route: Row, more: float) -> tuple[float, int]:
    """The cost that more load adds to a route, and the free kind of vehicle that is then best."""
    own, load = inst.kinds[route.kind], route.carried + more
    least, best = _cost_with(inst, route, route.kind, load), 0 + route.kind
    for kind in range(len(inst.kinds)):
        vehicle = inst.kinds[kind]
        if vehicle.family == own.family and s.free[vehicle.group] > 0:
            cost = _cost_with(inst, route, kind, load)
            if cost < least:
                least, best = cost, kind
    return least - _cost_with(inst, route, route.kind, route.carried), best


@inline
def resize(inst: Instance, s: State, route: Row) -> None:
    """Gives a route the best size. It must be in the journal, and the caller updates its cost."""
    kind = best_size(inst, s, route, 0.0)[1]
    count_vehicle(inst, s, route.kind, -1)
    count_vehicle(inst, s, kind, 1)
    route.kind = kind
