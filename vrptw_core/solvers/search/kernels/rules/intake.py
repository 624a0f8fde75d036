"""Each depot's minimum daily intake."""

from ....jit import inline
from ..layout import EPSILON, NONE, Instance, State


@inline
def measure_shortfall(inst: Instance, s: State) -> float:
    """The total shortfall of intake over all depots and days. Also fills `s.intake`."""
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
