"""Networks that keep only time or only load. They hold more routes, but are quicker to price."""

import numpy as np

from ..search.kernels.layout import FOREVER
from .kernels.pricing import Network
from .relaxation import NO_WAY, Relaxation, Trip, with_stops_counted

_FEW_VISITS, _LONG_TRIP = 50, 25
_END_OF_TIME = 1e13


def eased(relaxed: Relaxation, plan: list[Trip]) -> list[Network]:
    """Drops time where it hardly binds, and otherwise load where a vehicle holds many orders."""
    networks = relaxed.networks
    if relaxed.size <= _FEW_VISITS:
        return networks
    longest = max(networks[kind].busy[(-1, *visits), (*visits, -1)].sum() for kind, visits in plan)
    if all(net.opens.max() + 1.2 * longest < net.closes.min() for net in networks):
        return [_without_time(net) if net.load.any() else net for net in networks]
    if relaxed.size > _LONG_TRIP * relaxed.fewest_trips:
        return [with_one_resource(net) for net in networks]
    return networks


def with_one_resource(net: Network) -> Network:
    """Keeps time if that alone ends a route. Returns the same network if it has only one."""
    if is_timeless(net) or not net.load.any():
        return net
    timed = with_stops_counted(net._replace(load=np.zeros_like(net.load)))
    return timed if timed.stop_weight == net.stop_weight else _without_time(net)


def _without_time(net: Network) -> Network:
    """Legs that the windows rule out stay ruled out."""
    endless = np.full(len(net.closes), FOREVER)
    return with_stops_counted(net._replace(opens=np.zeros(len(endless)), closes=endless))


def is_timeless(net: Network) -> bool:
    return bool(net.closes.min() > FOREVER / 2)


def ordered_by_load(net: Network) -> Network:
    """Labels are made in order of time. In a timeless network, load or stops stand in for it."""
    steps = net.load if net.load.any() else np.ones(len(net.load))
    steps = np.ldexp(steps, 30 - np.frexp(steps.max())[1])  # large, but scaled without rounding
    busy = np.where(net.busy < NO_WAY, np.r_[steps, 0][:, None], NO_WAY)
    return net._replace(busy=busy, closes=np.full(len(busy), _END_OF_TIME))
