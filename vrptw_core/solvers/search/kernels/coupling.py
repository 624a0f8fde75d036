"""What ties routes together: the balance between them, and each depot's daily intake."""

from ...jit import inline
from .layout import EPSILON, FOREVER, NONE, Instance, State


@inline
def _share(inst: Instance, s: State, route: int) -> float:
    return float(s.routes[route].working if inst.rules[0].balance_time else s.routes[route].carried)


@inline
def measure_spread(inst: Instance, s: State) -> float:
    """Most minus least. Also notes the two highest and lowest, for `spread_with`."""
    status = s.status[0]
    status.highest = status.second_highest = -FOREVER
    status.lowest = status.second_lowest = FOREVER
    for route in range(status.slots):
        if s.routes[route].size:
            share = _share(inst, s, route)
            status.second_highest = max(status.second_highest, min(share, status.highest))
            status.highest = max(status.highest, share)
            status.second_lowest = min(status.second_lowest, max(share, status.lowest))
            status.lowest = min(status.lowest, share)
    return float(max(status.highest - status.lowest, 0.0))


@inline
def added_spread(inst: Instance, s: State, route: int, share: float, at_least: bool) -> float:
    """How the spread changes if one route's share becomes this, or (`at_least`) this or more."""
    status = s.status[0]
    highest, lowest = status.highest, status.lowest
    before = max(highest - lowest, 0.0)
    if s.routes[route].size:
        if _share(inst, s, route) == highest:
            highest = status.second_highest
        if _share(inst, s, route) == lowest:
            lowest = status.second_lowest
    if at_least and lowest < FOREVER:
        share = max(share, lowest)
    return float(max(highest, share) - min(lowest, share) - before)


@inline
def measure_shortfall(inst: Instance, s: State) -> float:
    """How much intake is lacking over all depots and days. Also fills `s.intake`."""
    depots, days = s.intake.shape
    for depot in range(depots):
        for day in range(days):
            s.intake[depot, day] = 0.0
    for route in range(s.status[0].slots):
        if s.routes[route].kind != NONE:
            for day in range(days):
                s.intake[inst.kinds[s.routes[route].kind].depot, day] += s.unloads[route, day]
    total = 0.0
    for depot in range(depots):
        total += depot_shortfall(inst, s, depot)
    return total if total > EPSILON else 0.0


@inline
def depot_shortfall(inst: Instance, s: State, depot: int) -> float:
    total = 0.0
    for day in range(s.intake.shape[1]):
        total += max(inst.minimums[depot, day] - s.intake[depot, day], 0.0)
    return total


@inline
def added_shortfall(inst: Instance, s: State, route: int, depot: int) -> float:
    """How the shortfall changes if a route unloads what the last row of `s.unloads` says."""
    total = 0.0
    for day in range(s.intake.shape[1]):
        intake = s.intake[depot, day] - s.unloads[route, day] + s.unloads[len(s.unloads) - 1, day]
        total += max(inst.minimums[depot, day] - intake, 0.0)
    return total - depot_shortfall(inst, s, depot)
