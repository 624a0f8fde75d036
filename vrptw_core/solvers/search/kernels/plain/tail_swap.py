"""The estimated cost for two routes to exchange their tails."""

from ....jit import inline, kernel
from ..layout import Instance, State
from ..links import is_task, leg
from .pricing import overload, time_cost
from .route_parts import head_of, tail_of
from .spans import merge


@inline
def _leg_cost(inst: Instance, s: State, head: int, cut: int) -> tuple[float, float]:
    """The cost that the leg from `head` to the node after `cut` adds, and its minutes."""
    node = s.nodes[head]
    vehicle = inst.kinds[s.routes[node.route].kind]
    km, minutes = leg(inst, vehicle.profile, node.place, s.nodes[s.nodes[cut].next].place)
    minutes *= node.drive_factor
    added = vehicle.per_km * (km - node.km) + vehicle.per_driving_min * (minutes - node.minutes)
    return added, minutes


@inline
def _time_cost_change(inst: Instance, s: State, head: int, cut: int, minutes: float) -> float:
    """The change in wages and lateness penalties. It ignores lunch, both before and after."""
    node, settings = s.nodes[head], inst.settings[0]
    route, other = s.routes[node.route], s.routes[s.nodes[cut].route]
    vehicle = inst.kinds[route.kind]
    first = head_of(s, route, vehicle, head).without_lunch
    before = merge(first, node.minutes, tail_of(s, route, vehicle, node.next).without_lunch)
    after = merge(
        first, minutes, tail_of(s, other, inst.kinds[other.kind], s.nodes[cut].next).without_lunch
    )
    price = route.time_price
    return time_cost(settings, vehicle, price, after) - time_cost(settings, vehicle, price, before)


@inline
def _overload_cost_change(inst: Instance, s: State, node: int, gained: float) -> float:
    route = s.routes[s.nodes[node].route]
    vehicle = inst.kinds[route.kind]
    more = overload(vehicle, route.carried + gained) - overload(vehicle, route.carried)
    return float(route.load_price * more)


@inline
def _tail_size(inst: Instance, s: State, cut: int) -> float:
    total, at = 0.0, s.nodes[cut].next
    while is_task(inst, at):
        total, at = total + inst.tasks[at].size, s.nodes[at].next
    return total


@kernel
def tail_swap_cost(inst: Instance, s: State, one: int, other: int, limit: float) -> float:
    """The estimated cost of swapping the tails after two nodes. It stops adding at `limit`."""
    added, minutes = _leg_cost(inst, s, one, other)
    other_added, other_minutes = _leg_cost(inst, s, other, one)
    added += other_added
    if added < limit and inst.settings[0].time_matters:
        added += _time_cost_change(inst, s, one, other, minutes)
        added += _time_cost_change(inst, s, other, one, other_minutes)
    if added < limit and not s.status[0].resizes:
        gained = _tail_size(inst, s, other) - _tail_size(inst, s, one)
        added += _overload_cost_change(inst, s, one, gained) + _overload_cost_change(
            inst, s, other, -gained
        )
    return added
