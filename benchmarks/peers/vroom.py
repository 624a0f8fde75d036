"""VROOM, on time windows and on pairs. It has no prizes."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

import numpy as np

from vrptw_core import Order, Route
from vrptw_core.model.orders import Origin

from .integer_problem import IntegerProblem


def set_up_vroom(instance: IntegerProblem, seconds: float, _: int) -> Callable[[], list[Route]]:
    import vroom

    scenario = instance.problem.scenario
    count, capacity = instance.fleet
    depot = scenario.depots[0]
    given = vroom.Input()
    given.set_durations_matrix("car", instance.minutes.astype(np.uint32))
    given.set_costs_matrix("car", instance.km.astype(np.uint32))
    hours = vroom.TimeWindow(instance.scaled(depot.opens), instance.scaled(depot.closes))
    costs = vroom.VehicleCosts(fixed=instance.vehicle_cost)
    for number in range(count):
        given.add_vehicle(
            vroom.Vehicle(
                number, start=0, end=0, capacity=[capacity], time_window=hours, costs=costs
            )
        )

    def stop(place: Order | Origin) -> dict[str, Any]:
        row = instance.problem.index[place.id]
        return {
            "id": row,
            "location": row,
            "default_service": instance.scaled(place.service_min),
            "time_windows": [vroom.TimeWindow(*map(instance.scaled, place.windows[0]))],
        }

    for order in scenario.orders:
        amount = vroom.Amount([round(order.size)])
        if origin := order.origin_place:
            ends = (vroom.ShipmentStep(**stop(place)) for place in (origin, order))
            given.add_job(vroom.Shipment(*ends, amount=amount))
        else:
            given.add_job(vroom.Job(**stop(order), delivery=amount))

    def run() -> list[Route]:
        steps = given.solve(
            _level(instance), nb_threads=1, timeout=timedelta(seconds=seconds)
        ).routes
        return instance.routes(
            list(rows["location_index"]) for _, rows in steps.groupby("vehicle_id")
        )

    return run


def _level(instance: IntegerProblem) -> int:
    """A higher level divides the time among more searches, too many for large problems."""
    has_pairs = any(order.origin for order in instance.problem.scenario.orders)
    return 5 if has_pairs or len(instance.problem.km) <= 101 else 1
