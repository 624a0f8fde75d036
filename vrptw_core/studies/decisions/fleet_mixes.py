"""The fleets that could be owned. A mix is a number of vehicles for each group of types."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...model import Plan, Route, Scenario, VehicleType
from ...solvers.naming import named_vehicles

Mix = tuple[int, ...]
# Up to this number, all mixes are considered. Above it, only those close to the best so far are.
_MAX_MIXES_ENUMERATED = 250
_MAX_SWAPPED = 3


@dataclass(frozen=True)
class Group:
    """One vehicle type, or several drivers whose types are identical except for their names."""

    kinds: tuple[VehicleType, ...]
    fewest: int
    """The minimum count. It is above 0 if an order allows only a particular vehicle."""
    most: int

    def counts(self, total: int) -> dict[str, int]:
        *firsts, last = self.kinds
        ones = {kind.id: int(index < total) for index, kind in enumerate(firsts)}
        return ones | {last.id: max(total - len(firsts), 0)}

    def vehicles(self) -> Iterator[str]:
        yield from (kind.vehicle(1) for kind in self.kinds[:-1])
        yield from map(self.kinds[-1].vehicle, itertools.count(1))

    def routes_in(self, plan: Plan) -> list[Route]:
        """The group's routes, sorted by working time, longest first."""
        own = [r for r in plan.routes if any(r.vehicle_type == kind.id for kind in self.kinds)]
        return [r.route for r in sorted(own, key=lambda route: -route.totals.working_min)]


class Mixes:
    def __init__(self, scenarios: Sequence[Scenario]) -> None:
        self.kinds = {k.id: k for s in reversed(scenarios) for k in s.vehicle_types}
        orders = [order for scenario in scenarios for order in scenario.orders]
        allowed = {name for order in orders for name in order.allowed_vehicles}
        asked_for = allowed | {name for s in scenarios for name in named_vehicles(s)}
        asked_for |= {order.preferred_vehicle for order in orders}
        alike = defaultdict(list)
        for kind in self.kinds.values():
            is_single = kind.count == 1 and not {kind.id, kind.vehicle(1)} & asked_for
            is_driver = is_single and kind.drivers
            alike[kind.replace(id="any", names=()) if is_driver else kind.id].append(kind)
        upper_limit = max(_most_vehicles(scenario) for scenario in scenarios)
        self.groups = [_group(kinds, allowed, upper_limit) for kinds in alike.values()]
        self.largest = tuple(group.most for group in self.groups)

    def counts(self, mix: Mix) -> dict[str, int]:
        """The number of vehicles of each type."""
        found = {k: n for g, total in self._pairs(mix) for k, n in g.counts(total).items()}
        return {name: found[name] for name in self.kinds}

    def owning(self, mix: Mix) -> float:
        """The cost per day of owning the mix."""
        return sum(group.kinds[0].costs.per_vehicle * total for group, total in self._pairs(mix))

    def _pairs(self, mix: Mix) -> Iterator[tuple[Group, int]]:
        return zip(self.groups, mix, strict=True)

    def current(self, plans: Sequence[Plan]) -> Mix:
        """The current fleet. A type with no count gets the largest number that these plans use."""
        used = envelope([self.packed(plan)[0] for plan in plans])
        return tuple(
            total if group.kinds[0].count is None else sum(k.count or 0 for k in group.kinds)
            for group, total in self._pairs(used)
        )

    def packed(self, plan: Plan) -> tuple[Mix, tuple[Route, ...]]:
        """The smallest mix that can drive the plan, and its routes on that mix's vehicles."""
        named, mix, routes = named_vehicles(plan.scenario), [], []
        for group in self.groups:
            own = group.routes_in(plan)
            fixed = {route.vehicle: route for route in own if route.vehicle in named}
            free = [route for route in reversed(own) if route.vehicle not in named]
            total, vehicles = 0, group.vehicles()
            while fixed or free:
                total, vehicle = total + 1, next(vehicles)
                if vehicle in fixed:
                    routes.append(fixed.pop(vehicle))
                elif free and vehicle not in named:
                    routes.append(free.pop().replace(vehicle=vehicle))
            mix.append(max(total, group.fewest))
        return tuple(mix), tuple(routes)

    def is_possible(self, mix: Mix) -> bool:
        return all(group.fewest <= total <= group.most for group, total in self._pairs(mix))

    def alternatives(self, mix: Mix) -> list[Mix]:
        """The mixes to compare with this one, the most similar first."""
        ranges = [
            range(g.fewest, min(g.most, _MAX_SWAPPED * sum(mix) + 1) + 1) for g in self.groups
        ]
        if math.prod(map(len, ranges)) <= _MAX_MIXES_ENUMERATED:
            found = set(itertools.product(*ranges))
        else:
            steps, groups = range(_MAX_SWAPPED + 1), range(len(mix))
            found = {
                with_count_changed(with_count_changed(mix, old, -fewer), new, more)
                for old, new in itertools.product(groups, groups)
                for fewer in (*steps, mix[old])
                for more in (*steps, fewer)
            }
        possible = filter(self.is_possible, found)
        return sorted(possible, key=lambda other: (math.dist(mix, other), other))


def _most_vehicles(scenario: Scenario) -> int:
    """An upper limit on the vehicles that a plan could use. A split order may need many."""
    return sum(order.visits * (20 if order.splittable else 1) for order in scenario.orders) or 1


def _group(kinds: Sequence[VehicleType], allowed: set[str], upper_limit: int) -> Group:
    first, owned = kinds[0], sum(kind.count or 0 for kind in kinds)
    numbers = (name.rpartition("-") for name in allowed)
    needed = [int(n) for kind, _, n in numbers if kind == first.id and n.isdecimal()]
    # A type with its own start or end stands for one person's home, so it cannot grow.
    is_home_based = first.count is not None and bool(first.start or first.end)
    return Group(
        tuple(kinds), max(needed, default=0), owned if is_home_based else owned + upper_limit
    )


def with_count_changed(mix: Mix, group: int, by: int) -> Mix:
    return tuple(total + by * (index == group) for index, total in enumerate(mix))


def envelope(mixes: Sequence[Mix]) -> Mix:
    """The smallest mix that contains them all."""
    return tuple(map(max, zip(*mixes, strict=True)))


def contains(mix: Mix, other: Mix) -> bool:
    return all(map(int.__ge__, mix, other))
