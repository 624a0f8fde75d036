"""The difference in work between the busiest and the least busy route."""

from ....jit import inline
from ..layout import UNLIMITED, Instance, State


@inline
def _share(inst: Instance, s: State, route: int) -> float:
    record = s.routes[route]
    return float(record.working if inst.settings[0].balance_time else record.carried)


@inline
def measure_spread(inst: Instance, s: State) -> float:
    """The highest share minus the lowest. Also stores the top and bottom two for `added_spread`."""
    status = s.status[0]
    status.highest = status.second_highest = -UNLIMITED
    status.lowest = status.second_lowest = UNLIMITED
    for route in range(status.slots):
        if s.routes[route].size:
            share = _share(inst, s, route)
            status.second_highest = max(status.second_highest, min(share, status.highest))
            status.highest = max(status.highest, share)
            status.second_lowest = min(status.second_lowest, max(share, status.lowest))
            status.lowest = min(status.lowest, share)
    return float(max(status.highest - status.lowest, 0.0))


@inline
def added_spread(
    inst: Instance, s: State, route: int, working: float, size: float, is_bound: bool
) -> float:
    """How the spread changes if a route carries `size` more, and works this long (or longer)."""
    status, by_time = s.status[0], inst.settings[0].balance_time
    share = working if by_time else s.routes[route].carried + size
    highest, lowest = status.highest, status.lowest
    before = max(highest - lowest, 0.0)
    if s.routes[route].size:
        if _share(inst, s, route) == highest:
            highest = status.second_highest
        if _share(inst, s, route) == lowest:
            lowest = status.second_lowest
    if is_bound and by_time and lowest < UNLIMITED:
        share = max(share, lowest)
    return float(max(highest, share) - min(lowest, share) - before)
