"""The prices of overload and lateness, which adapt to how many routes break those rules."""

import math

from ....jit import inline, kernel
from ..layout import NONE, Instance, Row, State
from .pricing import overload, price

PERIOD = 50
"""Iterations between two changes of the prices."""
# A price rises at most this many times as fast as it can fall.
_STEEPEST_RISE = 3.0
# The range of a price, as multiples of its first value.
_LOWEST, _HIGHEST = 0.01, 1e5
# A route that stays infeasible pays more than the others, so that the excess moves to where there
# is room. In each period, the logarithm of its factor rises by the gain, and falls by the decay
# times itself.
_GAIN, _DECAY = 0.03, 0.006


@inline
def _is_overloaded(inst: Instance, route: Row) -> bool:
    return overload(inst.kinds[route.kind], route.carried) > 0


@inline
def is_infeasible(inst: Instance, route: Row) -> bool:
    return bool(route.kind != NONE and (route.overrun > 0 or _is_overloaded(inst, route)))


@inline
def _adapted(price: float, first_price: float, step: float, share: float, wanted: float) -> float:
    price *= math.exp(step * min(share / wanted - 1, _STEEPEST_RISE))
    return min(max(price, _LOWEST * first_price), _HIGHEST * first_price)


@kernel
def adapt(inst: Instance, s: State) -> None:
    """Updates the prices, and the cost of the accepted plan. Call it between two iterations."""
    status, overloaded, late = s.status[0], 0.0, 0.0
    for index in range(status.slots):
        route = s.routes[index]
        if route.kind != NONE:
            overloaded += _is_overloaded(inst, route) / status.used
            late += (route.overrun > 0) / status.used
    step = status.price_step
    status.load_price = _adapted(
        status.load_price, status.first_load_price, step, overloaded, status.overloaded_share
    )
    status.time_price = _adapted(
        status.time_price, status.first_time_price, step, late, status.late_share
    )
    before = status.cost
    for index in range(status.slots):
        route = s.routes[index]
        if route.kind != NONE:
            route.load_factor += _GAIN * _is_overloaded(inst, route) - _DECAY * route.load_factor
            route.time_factor += _GAIN * (route.overrun > 0) - _DECAY * route.time_factor
            route.load_price = status.load_price * math.exp(route.load_factor)
            route.time_price = status.time_price * math.exp(route.time_factor)
            price(inst, s, index)
    status.score += status.cost - before
