"""VROOM, on time windows and on pairs. It has no prizes."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

import numpy as np

from vrptw_core import Order, Route
from vrptw_core.model.orders import Origin

from .whole import Whole


def set_up_vroom(whole: Whole, seconds: float, _: int) -> Callable[[], list[Route]]:
    import vroom

    scenario = whole.problem.scenario
    count, capacity = whole.fleet
    depot = scenario.depots[0]
    given = vroom.Input()
    given.set_durations_matrix("car", whole.minutes.astype(np.uint32))
    given.set_costs_matrix("car", whole.km.astype(np.uint32))
    hours = vroom.TimeWindow(whole.scaled(depot.opens), whole.scaled(depot.closes))
    costs = vroom.VehicleCosts(fixed=whole.vehicle_cost)
    for number in range(count):
        given.add_vehicle(
            vroom.Vehicle(
                number, start=0, end=0, capacity=[capacity], time_window=hours, costs=costs
            )
        )

    def stop(place: Order | Origin) -> dict[str, Any]:
        row = whole.problem.index[place.id]
        return {
            "id": row,
            "location": row,
            "default_service": whole.scaled(place.service_min),
            "time_windows": [vroom.TimeWindow(*map(whole.scaled, place.windows[0]))],
        }

    for order in scenario.orders:
        amount = vroom.Amount([round(order.size)])
        if origin := order.origin_place:
            ends = (vroom.ShipmentStep(**stop(place)) for place in (origin, order))
            given.add_job(vroom.Shipment(*ends, amount=amount))
        else:
            given.add_job(vroom.Job(**stop(order), delivery=amount))

    def run() -> list[Route]:
        steps = given.solve(_level(whole), nb_threads=1, timeout=timedelta(seconds=seconds)).routes
        return whole.routes(list(rows["location_index"]) for _, rows in steps.groupby("vehicle_id"))

    return run


def _level(whole: Whole) -> int:
    """It splits the time among a level's searches, which few large problems can afford."""
    has_pairs = any(order.origin for order in whole.problem.scenario.orders)
    return 5 if has_pairs or len(whole.problem.km) <= 101 else 1
