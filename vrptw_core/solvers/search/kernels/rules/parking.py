"""Parking takes time, once for all the stops in a row at the same coordinates."""

from ....jit import inline
from ..layout import Instance, Row


@inline
def minutes(inst: Instance, vehicle: Row, origin: int, target: int, via_depot: bool) -> float:
    """The parking time on arrival at the node `target`, coming from the node `origin`."""
    tasks = inst.settings[0].tasks
    if not inst.settings[0].has_parking or target >= tasks:
        return 0.0
    point = vehicle.depot_point
    if not via_depot:
        point = inst.tasks[origin].point if origin < tasks else vehicle.start_point
    return 0.0 if point == inst.tasks[target].point else float(inst.tasks[target].parking)
