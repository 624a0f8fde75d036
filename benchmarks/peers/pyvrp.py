"""PyVRP with its default parameters."""

from collections.abc import Callable
from typing import Any

import numpy as np

from vrptw_core import Order, Route, Visit

from .integer_problem import IntegerProblem


def set_up_pyvrp(instance: IntegerProblem, seconds: float, seed: int) -> Callable[[], list[Route]]:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    scenario, scaled = instance.problem.scenario, instance.scaled
    depots, types = len(scenario.depots), scenario.vehicle_types
    homes = [instance.problem.index[scenario.homes_of(kind)[0].id] for kind in types]
    km, minutes = [instance.km], [instance.minutes]
    if any(order.allowed_vehicles for order in scenario.orders):
        # As in PyVRP's own reader: a profile for each type, with barred customers far away.
        km, minutes = [instance.km for _ in types], [instance.minutes for _ in types]
        for kind, *matrices in zip(types, km, minutes, strict=True):
            barred = [
                depots + n
                for n, o in enumerate(scenario.orders)
                if kind.id not in o.allowed_vehicles
            ]
            for matrix in matrices:
                matrix[barred, :] = matrix[:, barred] = pyvrp.constants.MAX_VALUE
                np.fill_diagonal(matrix, 0)
    clients = [order for order in scenario.orders if not order.origin]
    pairs = [order for order in scenario.orders if order.origin]
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(place.x or 0, place.y or 0) for place in scenario.places],
        depots=[
            pyvrp.Depot(at, *instance.hours(depot)) for at, depot in enumerate(scenario.depots)
        ],
        clients=[_client(instance, order) for order in clients],
        shipments=[_shipment(instance, order) for order in pairs],
        vehicle_types=[
            pyvrp.VehicleType(
                kind.count or len(scenario.orders),
                capacity=[scaled(kind.holds())],
                fixed_cost=instance.vehicle_cost + scaled(scenario.rates(kind).per_vehicle),
                unit_distance_cost=round(scenario.rates(kind).per_km),
                start_depot=home,
                end_depot=home,
                tw_early=instance.hours(scenario.depots[home])[0],
                tw_late=instance.hours(scenario.depots[home])[1],
                shift_duration=scaled(kind.max_working_min)
                or instance.hours(scenario.depots[home])[1],
                reload_depots=[] if kind.max_trips == 1 else [home],
                profile=at if len(km) > 1 else 0,
            )
            for at, (kind, home) in enumerate(zip(types, homes, strict=True))
        ],
        distance_matrices=km,
        duration_matrices=minutes,
    )

    def run() -> list[Route]:
        best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
        used, routes = [0] * len(types), []
        for route in best.routes():
            trips: list[list[Visit]] = []
            for activity in route:
                if activity.is_depot():
                    trips.append([])
                elif activity.is_pickup():
                    trips[-1].append(Visit(order=pairs[activity.idx].id, kind="collect"))
                else:
                    orders = clients if activity.is_client() else pairs
                    trips[-1].append(Visit(order=orders[activity.idx].id))
            used[route.vehicle_type()] += 1
            vehicle = types[route.vehicle_type()].vehicle(used[route.vehicle_type()])
            routes.append(Route.checked(vehicle=vehicle, trips=trips))
        return routes

    return run


def _client(instance: IntegerProblem, order: Order) -> Any:
    import pyvrp

    scaled = instance.scaled
    return pyvrp.Client(
        instance.problem.index[order.id],
        delivery=[scaled(order.size)],
        service_duration=scaled(order.service_min),
        tw_early=instance.hours(order)[0],
        tw_late=instance.hours(order)[1],
        release_time=scaled(order.release),
        prize=scaled(order.skip_cost),
        required=order.skip_cost is None,
    )


def _shipment(instance: IntegerProblem, order: Order) -> Any:
    import pyvrp

    scaled = instance.scaled
    origin = order.origin_place
    assert origin
    return pyvrp.Shipment(
        pickup_location=instance.problem.index[origin.id],
        delivery_location=instance.problem.index[order.id],
        pickup_tw_early=scaled(origin.windows[0][0]),
        pickup_tw_late=scaled(origin.windows[0][1]),
        pickup_service_duration=scaled(origin.service_min),
        delivery_tw_early=scaled(order.windows[0][0]),
        delivery_tw_late=scaled(order.windows[0][1]),
        delivery_service_duration=scaled(order.service_min),
        amount=[scaled(order.size)],
    )
