"""Artificial costs: large ones that give a goal priority, and small ones that break ties."""

import numpy as np

from ...model import Scenario
from .fleet import Fleet
from .geometry import finite, shortest
from .kernels.layout import Instance

# One leg or wait is assumed to add at most a week.
_LONGEST_MINUTES = 7 * 1440
# As shares of a short leg's cost. Each outweighs the next in any likely plan.
_TIE_PER_PART, _TIE_PER_VEHICLE, _TIE_PER_MIN, _TIE_PER_KM = 4e-5, 1e-5, 4e-9, 4e-11


def add_priorities(instance: Instance, scenario: Scenario, fleet: Fleet) -> None:
    """Weights intake, margin, idle vehicles and vehicle count, each above all that follow."""
    settings, kinds = instance.settings[0], instance.kinds
    wants_all = scenario.settings.use_all_vehicles
    if not (
        scenario.objective == "vehicles"
        or wants_all
        or settings["margin"]
        or settings["has_intake"]
    ):
        return
    weight = _max_objective_difference(instance)
    if scenario.objective == "vehicles":
        kinds["fixed"] = weight
        weight *= 3
    if wants_all:
        is_limited = [fleet.groups[kind.group].type.count is not None for kind in fleet.kinds]
        kinds["work_bonus"] = weight * np.array(is_limited)
        weight *= 3
    if settings["margin"]:
        weight *= 10
        settings["per_margin_min"] = weight
        weight *= settings["margin"] + settings["max_late"]
    if settings["has_intake"]:
        minimums = instance.minimums
        settings["intake_weight"] = 10 * weight / minimums[minimums > 0].min()


def _max_objective_difference(instance: Instance) -> float:
    """An upper bound on the difference between the objectives of two plans."""
    settings, kinds, tasks = instance.settings[0], instance.kinds, instance.tasks
    km = float(instance.km.max(initial=0, where=np.isfinite(instance.km)))
    per_min = sum(
        kinds[f"per_{name}_min"] for name in ("driving", "working", "waiting", "overtime")
    )
    per_task = kinds["per_km"] * 3 * km + kinds["per_stop"] + kinds["per_trip"] + kinds["fixed"]
    per_task = per_task.max() + settings["max_late"] * settings["per_late_min"]
    per_task += settings["per_reassignment"]
    spread = _LONGEST_MINUTES if settings["balance_time"] else tasks["size"].sum()
    overall = np.max(per_min) * _LONGEST_MINUTES + settings["balance_weight"] * spread
    return float(1 + len(tasks) * per_task + tasks["skip_cost"].sum() + overall)


def add_tie_breaks(instance: Instance, scenario: Scenario) -> None:
    """Prefers unsplit orders, then fewer vehicles, then less working time, then fewer km."""
    settings, kinds, places = instance.settings[0], instance.kinds, instance.tasks["place"]
    km = finite(shortest(instance.km, places, places[instance.adjacent[:, :2][:, -1]])).mean()
    rates = [scenario.rates(kind) for kind in scenario.vehicle_types]
    per_km = min(r.per_km + (r.per_driving_hour + r.per_working_hour) / 60 for r in rates)
    unit = min(km * per_km, 10) or 1
    settings["tie_per_part"] = unit * _TIE_PER_PART
    settings["tie_per_min"] = unit * _TIE_PER_MIN
    kinds["fixed"] += unit * _TIE_PER_VEHICLE
    if not (kinds["per_km"] + kinds["per_driving_min"]).all():
        kinds["per_km"] += unit * _TIE_PER_KM
