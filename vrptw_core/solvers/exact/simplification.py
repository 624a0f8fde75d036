"""Networks that limit only time or only load. They allow more routes, but are quicker to price."""

import numpy as np

from ..search.kernels.layout import UNLIMITED
from .kernels.pricing import Network
from .relaxation import NO_LEG, Relaxation, Trip, with_stops_counted

_FEW_VISITS = 50
_SHORT_TRIP, _LONG_TRIP = 15, 25
_END_OF_TIME = 1e13


def simplified(relaxed: Relaxation, plan: list[Trip]) -> list[Network]:
    """Drops time if it hardly limits routes, or else drops load if a vehicle holds many orders."""
    networks = relaxed.networks
    if relaxed.size <= _FEW_VISITS:
        return networks
    longest = max(networks[kind].busy[(-1, *visits), (*visits, -1)].sum() for kind, visits in plan)
    if all(net.opens.max() + 1.2 * longest < net.closes.min() for net in networks):
        return [_without_time(net) if net.load.any() else net for net in networks]
    if relaxed.size > _LONG_TRIP * relaxed.fewest_trips:
        return with_one_resource(relaxed, networks)
    return networks


def has_short_trips(relaxed: Relaxation) -> bool:
    """Whether a few orders fill a vehicle."""
    return relaxed.size <= _SHORT_TRIP * relaxed.fewest_trips


def has_two_resources(net: Network) -> bool:
    return bool(net.load.any()) and not has_no_deadlines(net)


def with_one_resource(relaxed: Relaxation, networks: list[Network]) -> list[Network]:
    """Keeps only load for short trips. For long trips it keeps only time, if that limits routes."""
    simpler = []
    for net in networks:
        timed = with_stops_counted(net._replace(load=np.zeros_like(net.load)))
        keeps_time = timed.stop_weight == net.stop_weight and not has_short_trips(relaxed)
        choice = timed if keeps_time else _without_time(net)
        simpler.append(choice if has_two_resources(net) else net)
    return simpler


def _without_time(net: Network) -> Network:
    """Legs that the windows rule out stay ruled out."""
    endless = np.full(len(net.closes), UNLIMITED)
    return with_stops_counted(net._replace(opens=np.zeros(len(endless)), closes=endless))


def has_no_deadlines(net: Network) -> bool:
    return bool(net.closes.min() > UNLIMITED / 2)


def ordered_by_load(net: Network) -> Network:
    """Labels are processed in order of time. Without deadlines, load or stops take its place."""
    steps = net.load if net.load.any() else np.ones(len(net.load))
    steps = np.ldexp(steps, 30 - np.frexp(steps.max())[1])  # large, but scaled without rounding
    busy = np.where(net.busy < NO_LEG, np.r_[steps, 0][:, None], NO_LEG)
    return net._replace(busy=busy, closes=np.full(len(busy), _END_OF_TIME))
