"""Artificial costs: large ones that put an aim first, and small ones that break ties."""

import numpy as np

from ...model import Scenario
from .fleet import Fleet
from .geometry import finite, shortest
from .kernels.layout import Instance

# A week bounds the time that one leg or wait is taken to add.
_LONGEST_MINUTES = 7 * 1440
# Of a short leg's cost. Each outweighs the next over any likely plan.
_TIE_PER_PART, _TIE_PER_VEHICLE, _TIE_PER_MIN, _TIE_PER_KM = 4e-5, 1e-5, 4e-9, 4e-11


def add_priorities(instance: Instance, scenario: Scenario, fleet: Fleet) -> None:
    """Intake, margin, idle vehicles and the number of vehicles, each above all that follow it."""
    settings, kinds = instance.settings[0], instance.kinds
    wants_all = scenario.settings.use_all_vehicles
    if not (
        scenario.objective == "vehicles"
        or wants_all
        or settings["margin"]
        or settings["has_intake"]
    ):
        return
    outweighs = _most_to_gain(instance)
    if scenario.objective == "vehicles":
        kinds["fixed"] = outweighs
        outweighs *= 3
    if wants_all:
        is_limited = [fleet.groups[kind.group].type.count is not None for kind in fleet.kinds]
        kinds["work_bonus"] = outweighs * np.array(is_limited)
        outweighs *= 3
    if settings["margin"]:
        outweighs *= 10
        settings["per_margin_min"] = outweighs
        outweighs *= settings["margin"] + settings["grace"]
    if settings["has_intake"]:
        minimums = instance.minimums
        settings["intake_weight"] = 10 * outweighs / minimums[minimums > 0].min()


def _most_to_gain(instance: Instance) -> float:
    """More than one plan's objective can exceed another's by."""
    settings, kinds, tasks = instance.settings[0], instance.kinds, instance.tasks
    km = float(instance.km.max(initial=0, where=np.isfinite(instance.km)))
    per_min = sum(
        kinds[f"per_{name}_min"] for name in ("driving", "working", "waiting", "overtime")
    )
    per_task = kinds["per_km"] * 3 * km + kinds["per_stop"] + kinds["per_trip"] + kinds["fixed"]
    per_task = per_task.max() + settings["grace"] * settings["per_late_min"]
    per_task += settings["per_reassignment"]
    spread = _LONGEST_MINUTES if settings["balance_time"] else tasks["size"].sum()
    overall = np.max(per_min) * _LONGEST_MINUTES + settings["balance_weight"] * spread
    return float(1 + len(tasks) * per_task + tasks["skip_cost"].sum() + overall)


def add_tie_breaks(instance: Instance, scenario: Scenario) -> None:
    """Whole orders, then fewer vehicles, then less working time, then fewer km."""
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
