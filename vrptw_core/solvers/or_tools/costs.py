"""The objective in the OR-Tools model."""

import numpy as np

from ...model import InputError
from .model import Model
from .priorities import LARGEST_COST, TOO_MANY_PRIORITIES, priority_weights


def add_costs(model: Model) -> None:
    scenario = model.scenario
    max_visit_cost = 1.0
    callbacks = {}
    for name, kind in model.kinds.items():
        rates = scenario.rates(kind)
        km = np.nan_to_num(model.km(kind), posinf=0)
        minutes = np.nan_to_num(model.driving_minutes(kind), posinf=0)
        costs = rates.per_km * km + rates.per_driving_hour / 60 * minutes
        costs[:, model.depots :] += rates.per_stop
        by_time = (rates.per_working_hour + rates.per_waiting_hour) * 24 * 7
        max_visit_cost = max(
            max_visit_cost, 3 * costs.max() + rates.per_vehicle + rates.per_trip + by_time
        )
        whole = np.rint(costs * model.cost_scale).astype(np.int64)
        callbacks[name] = model.routing.RegisterTransitMatrix(whole.tolist())
    max_visit_cost += scenario.settings.max_late_min * scenario.settings.cost_per_late_min
    # More than any visit can cost, even if it displaces every optional order.
    dominant_cost = 10 * max_visit_cost + sum(order.skip_cost or 0 for order in scenario.orders)
    per_vehicle = dominant_cost if scenario.objective == "vehicles" else 0
    for at, trip in enumerate(model.trips):
        rates = scenario.rates(trip.kind)
        fixed = rates.per_trip + (0 if trip.number else rates.per_vehicle + per_vehicle)
        model.routing.SetArcCostEvaluatorOfVehicle(callbacks[trip.kind.id], at)
        model.routing.SetFixedCostOfVehicle(round(fixed * model.cost_scale), at)
    _add_penalties(model, round((dominant_cost + 10 * per_vehicle) * model.cost_scale))


def _add_penalties(model: Model, base_penalty: int) -> None:
    """`base_penalty` is the penalty for leaving out a required visit of the lowest priority."""
    weights, total = priority_weights(model.scenario)
    if base_penalty * total > LARGEST_COST:
        what = f"{TOO_MANY_PRIORITIES} with " if len(weights) > 1 else ""
        raise InputError(f"The ortools solver does not support {what}costs this large.")
    for index, node in model.nodes.items():
        order = node.order
        if node.task.is_collection:
            penalty = 0
        elif order.skip_cost is None:
            penalty = base_penalty * weights[order.priority]
        else:
            penalty = round(order.skip_cost / order.visits * model.cost_scale)
        model.routing.AddDisjunction([index], penalty)
