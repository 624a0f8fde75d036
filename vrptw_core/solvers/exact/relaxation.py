"""The problem with its harder rules relaxed, so that no route costs more than it really does."""

from functools import cached_property

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from ..search.encoding import Encoding
from ..search.kernels.layout import BARRED, DELIVERED, EPSILON, NONE, PICKED_UP, UNLIMITED, Array
from .kernels.pricing import Network

NO_LEG = 1e18
_MEMORY = 10
# Under these rules, the cheaper and earlier of two paths through the same visits dominates the
# other.
_COMPARABLE = {
    *("several vehicles", "a limited fleet", "a mixed fleet", "several depots", "priorities"),
    *("skills", "allowed vehicles", "access limits", "fewest vehicles first", "regions"),
    *("several load dimensions", "pump rates", "finishing inside the window", "a limit on stops"),
    "vehicles that use different roads",
}

Trip = tuple[int, tuple[int, ...]]
"""A kind of vehicle, and its visits between leaving the depot and coming back."""


class Relaxation:
    """Several windows become one, traffic is at its lightest, and all costs are on legs."""

    def __init__(self, encoding: Encoding) -> None:
        self.encoding, self.instance = encoding, encoding.instance
        self.settings, self.kinds = self.instance.settings[0], self.instance.kinds
        self.visits, self.size = self.instance.tasks, len(self.instance.tasks)
        used = encoding.rules
        is_by_load = {"balance"} if not self.settings["balance_time"] else set()
        self.is_comparable = used <= _COMPARABLE | is_by_load
        self.has_trips = "several trips" in used
        # One quantity is kept: whichever fills the largest vehicle most often.
        amounts = self.instance.amounts
        largest = self.instance.capacities.max(axis=0)
        shares = amounts.sum(axis=0) / np.where(largest > 0, largest, np.inf)[:, None]
        self.dimension, side = np.unravel_index(shares.argmax(), shares.shape)
        self.load = amounts[:, self.dimension, PICKED_UP if side else DELIVERED].copy()
        self.networks = [self._network(kind) for kind in range(len(self.kinds))]

    def _network(self, kind: int) -> Network:
        instance, vehicle, visits = self.instance, self.kinds[kind], self.visits
        places = np.r_[visits["place"], vehicle["depot"]]
        legs = vehicle["profile"], *np.ix_(places, places)
        km = instance.km[legs]
        minutes = instance.minutes[legs] * (self.settings["pace"] or 1)
        if vehicle["end"] == NONE:
            km[:, -1] = minutes[:, -1] = 0
        is_allowed = np.r_[instance.allowed[visits["access"], kind] != BARRED, True]
        is_allowed[:-1] &= (
            instance.amounts.max(axis=2) <= instance.capacities[kind] + EPSILON
        ).all(1)
        orders = np.r_[visits["first_sibling"], NONE]
        is_leg = np.isfinite(km) & (orders[:, None] != orders) & is_allowed[:, None] & is_allowed
        km, minutes = np.where(is_leg, km, 0), np.where(is_leg, minutes, 0)
        service = np.r_[visits["service"] + visits["size"] * vehicle["minutes_per_unit"], 0]
        busy = service[:, None] + minutes
        cost = vehicle["per_km"] * km + vehicle["per_driving_min"] * minutes
        cost += vehicle["per_working_min"] * busy
        cost[:, :-1] += vehicle["per_stop"]
        cost[-1] += vehicle["per_trip"] + (0 if self.has_trips else vehicle["fixed"])
        opens, closes = self.encoding.tasks.overall_windows().T
        opens = np.r_[np.maximum(opens, visits["release"]), vehicle["free_from"]]
        closes = closes + self.settings["max_late"] - service[:-1] * self.settings["finish_inside"]
        closes = np.minimum(np.r_[closes, UNLIMITED], vehicle["finish_by"])
        is_leg &= opens[:, None] + busy <= closes + EPSILON
        near = self.instance.adjacent[:, :_MEMORY].copy()
        rank = np.full((self.size, self.size), NONE, np.int8)
        np.put_along_axis(rank, near, np.arange(near.shape[1], dtype=np.int8), axis=1)
        capacity = float(instance.capacities[kind, self.dimension])
        net = Network(
            cost=np.where(is_leg, cost, NO_LEG),
            busy=np.where(is_leg, busy, NO_LEG),
            opens=opens,
            closes=closes,
            load=self.load * (self.load.sum() > capacity),
            near=near,
            rank=rank,
            capacity=capacity,
            stop_weight=0,
            max_stops=int(min(vehicle["max_stops"], self.size)),
        )
        return with_stops_counted(net)

    @cached_property
    def is_possible(self) -> Array:
        """False for the visits that no route can make, directly or via other visits."""
        possible = np.zeros(self.size, bool)
        for net in self.networks:
            out, back = _out_and_back(net.busy)
            start = np.maximum(net.opens[-1] + out, net.opens)
            end = start + back
            possible |= ((start <= net.closes + EPSILON) & (end <= net.closes[-1] + EPSILON))[:-1]
        return possible

    @cached_property
    def fewest_trips(self) -> int:
        largest = self.instance.capacities[:, self.dimension].max() or np.inf
        needed = np.ceil(self.load[self.is_possible].sum() / largest - 1e-6)
        return int(max(needed, self.is_possible.any()))

    @cached_property
    def fewest_vehicles(self) -> int:
        return -(-self.fewest_trips // int(self.kinds["max_trips"].max()))

    @cached_property
    def merged(self) -> Network:
        """One network with the best values of all kinds of vehicle, for the possible visits."""
        keep = np.flatnonzero(np.r_[self.is_possible, True])
        cells, nets = np.ix_(keep, keep), self.networks
        return nets[0]._replace(
            cost=np.minimum.reduce([net.cost[cells] for net in nets]),
            busy=np.minimum.reduce([net.busy[cells] for net in nets]),
            opens=np.minimum.reduce([net.opens[keep] for net in nets]),
            closes=np.maximum.reduce([net.closes[keep] for net in nets]),
            load=self.load[self.is_possible],
            capacity=max(net.capacity for net in nets),
        )

    @property
    def vehicle_costs(self) -> float:
        """A lower bound on the fixed costs of vehicles that the legs' costs do not include."""
        return float(self.has_trips * self.fewest_vehicles * self.kinds["fixed"].min())

    def legs_of(self, trips: list[Trip]) -> Array:
        """[from, to]: whether one of the trips drives it."""
        driven = np.zeros((self.size + 1, self.size + 1), bool)
        for _, visits in trips:
            driven[(-1, *visits), (*visits, -1)] = True
        return driven

    def radial_bound(self) -> float:
        """A trip goes to its farthest stop and back, so each load pays its share of that round
        trip.
        """
        least = np.full(self.size, np.inf)
        for net in self.networks:
            there_and_back = np.add(*_out_and_back(net.cost))
            can_go = np.flatnonzero(np.isfinite(there_and_back[:-1]))
            shares = there_and_back[can_go] * self.load[can_go] / (net.capacity or np.inf)
            least[can_go] = np.minimum(least[can_go], shares)
        return float(least[self.is_possible].sum() + self.vehicle_costs)

    def assignment_bound(self) -> float:
        """A bound from giving every visit one successor, directly or via the depot."""
        cost = self.merged.cost
        if len(cost) == 1:
            return 0
        out, back = cost[-1, :-1], cost[:-1, -1]
        min_trip_cost = out.min()
        successors = np.minimum(cost[:-1, :-1], back[:, None] + out - min_trip_cost)
        chosen = linear_sum_assignment(np.minimum(successors, 1e12))
        return float(
            successors[chosen].sum() + self.fewest_trips * min_trip_cost + self.vehicle_costs
        )


def with_stops_counted(net: Network) -> Network:
    """Counts stops if they are limited, or if nothing else prevents long cycles in a route."""
    visits = len(net.load)
    least_step = min(net.busy[:-1, :-1].min(), UNLIMITED)
    is_bounded_by_time = net.closes[:-1].max() - net.opens.min() < 10 * visits * least_step
    is_bounded_by_load = net.capacity < 10 * visits * net.load.min()
    is_bounded = is_bounded_by_time or is_bounded_by_load
    return net._replace(stop_weight=int(net.max_stops < visits or not is_bounded))


def _out_and_back(legs: Array) -> tuple[Array, Array]:
    """The shortest paths from the depot, and to it. SciPy would drop a dense matrix's legs of 0."""
    graph = csgraph_from_dense(np.where(legs < NO_LEG, legs, np.inf), null_value=np.inf)
    return dijkstra(graph, indices=len(legs) - 1), dijkstra(graph.T, indices=len(legs) - 1)
