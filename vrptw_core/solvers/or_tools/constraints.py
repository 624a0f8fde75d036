"""The rules of the OR-Tools model that do not depend on time."""

from collections import defaultdict
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from .layout import Node, Trip
from .model import Model
from .units import FINE, Units, units_up_to


def add_constraints(model: Model) -> None:
    _add_pairs(model)
    _add_loads(model)
    _add_limits(model)
    _add_permissions(model)
    _add_locks(model)


def _add_pairs(model: Model) -> None:
    for collection, delivery in pairwise(model.nodes):
        if model.nodes[collection].task.is_collection:
            model.routing.AddPickupAndDelivery(collection, delivery)
            trip_of = model.routing.VehicleVar
            model.solver.Add(trip_of(collection) == trip_of(delivery))


def _add_loads(model: Model) -> None:
    tasks = [node.task for node in model.nodes.values()]
    for dimension in range(len(model.scenario.dimensions)):
        units = units_up_to(sum(t.demand[dimension] + t.pickup[dimension] for t in tasks))
        demand = units.used([task.demand[dimension] for task in tasks])
        pickup = units.used([task.pickup[dimension] for task in tasks])
        from_depot = np.where([task.delivers_depot_goods for task in tasks], demand, 0)
        changes = np.where([task.is_collection for task in tasks], demand, pickup - demand)
        if not (changes > 0).any() and not pickup.any():  # the load only falls
            _add_capacity(model, dimension, units, from_depot, starts_empty=True)
            continue
        load = _add_capacity(model, dimension, units, changes, starts_empty=not from_depot.any())
        if from_depot.any():  # a trip starts with everything that it will deliver
            name = f"delivered {dimension}"
            delivered = _from_zero(model, name, model.per_node(from_depot.tolist()))
            for trip in range(len(model.trips)):
                at_start = load.CumulVar(model.routing.Start(trip))
                model.solver.Add(at_start == delivered.CumulVar(model.routing.End(trip)))


def _add_capacity(
    model: Model, dimension: int, units: Units, changes: Any, *, starts_empty: bool
) -> Any:
    name = f"load {dimension}"
    capacities = [units.upper_bound(trip.kind.holds(dimension)) for trip in model.trips]
    transits = model.per_node(changes.tolist())
    model.routing.AddDimensionWithVehicleCapacity(transits, 0, capacities, starts_empty, name)
    return model.routing.GetDimensionOrDie(name)


def _from_zero(model: Model, name: str, transits: int | dict[str, int]) -> Any:
    dimension = model.dimension(name, transits)
    for trip in range(len(model.trips)):
        dimension.CumulVar(model.routing.Start(trip)).SetValue(0)
    return dimension


def _add_limits(model: Model) -> None:
    if any(kind.max_km for kind in model.kinds.values()):
        distances = {name: model.km(kind) for name, kind in model.kinds.items()}
        units = units_up_to(max(map(model.longest_route, distances.values())))
        callbacks = {
            name: model.routing.RegisterTransitMatrix(units.used(km).tolist())
            for name, km in distances.items()
        }
        _limit(model, _from_zero(model, "km", callbacks), "max_km", units)
    if any(kind.max_stops for kind in model.kinds.values()):
        stops = model.per_node([FINE.scale] * len(model.nodes))
        _limit(model, _from_zero(model, "stops", stops), "max_stops", FINE)
    for trips in model.of_vehicle.values():
        for earlier, later in pairwise(trips):
            if model.trips[later].number:
                model.solver.Add(model.used(later) <= model.used(earlier))
        if len(firsts := [model.used(at) for at in trips if not model.trips[at].number]) > 1:
            model.solver.Add(model.solver.Sum(firsts) <= 1)


def _limit(model: Model, dimension: Any, field: str, units: Units) -> None:
    for trips in model.of_vehicle.values():
        if limit := getattr(model.trips[trips[0]].kind, field):
            totals = [dimension.CumulVar(model.routing.End(trip)) for trip in trips]
            for total in totals:
                total.SetMax(units.upper_bound(limit))
            model.solver.Add(model.solver.Sum(totals) <= units.upper_bound(limit))


def _add_permissions(model: Model) -> None:
    siblings = defaultdict(list)
    for index, node in model.nodes.items():
        if node.follows_a_pattern:
            siblings[node.order.id].append(model.routing.VehicleVar(index))
        barred = [at for at, trip in enumerate(model.trips) if not _may_serve(model, trip, node)]
        model.routing.VehicleVar(index).RemoveValues(barred)
    for one, other in (pair for own in siblings.values() for pair in combinations(own, 2)):
        model.solver.Add(model.solver.AllDifferentExcept([one, other], -1))
    regions = sorted({node.order.region for node in model.nodes.values()} - {""})
    if len(regions) > 1:  # a quantity that no leg changes is the same all along a trip
        region = model.dimension("region", model.per_node([0] * len(model.nodes)))
        for index, node in model.nodes.items():
            if node.order.region:
                region.CumulVar(index).SetValue(regions.index(node.order.region))


def _may_serve(model: Model, trip: Trip, node: Node) -> bool:
    order, kind = node.order, trip.kind
    return (
        model.problem.holders.get(order.id, trip.vehicle_id) == trip.vehicle_id
        and set(order.skills) <= set(kind.skills)
        and kind.holds() <= (order.max_vehicle_capacity or np.inf)
        and not set(order.allowed_vehicles or [kind.id]).isdisjoint((kind.id, trip.vehicle_id))
    )


def _add_locks(model: Model) -> None:
    index_of = {(node.order.id, node.task.visit.kind): index for index, node in model.nodes.items()}
    for lock in model.scenario.locks:
        frozen = [index_of[visit.order, visit.kind] for visit in lock.route.visits]
        for trip in model.of_vehicle[lock.vehicle]:
            chain = [model.routing.Start(trip), *frozen]
            for before, after in pairwise([*chain, *[model.routing.End(trip)] * lock.closed]):
                model.routing.NextVar(before).SetValue(after)
