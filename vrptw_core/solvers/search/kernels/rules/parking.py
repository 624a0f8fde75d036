"""Parking takes time, once for all the stops in a row at the same coordinates."""

from ....jit import inline
from ..layout import Instance, Row


@inline
def minutes(inst: Instance, vehicle: Row, origin: int, target: int, via_depot: bool) -> float:
    """On arrival at the node `target`, coming from the node `origin`."""
    tasks = inst.settings[0].tasks
    if not inst.settings[0].has_parking or target >= tasks:
        return 0.0
    spot = vehicle.depot_spot
    if not via_depot:
        spot = inst.tasks[origin].spot if origin < tasks else vehicle.start_spot
    return 0.0 if spot == inst.tasks[target].spot else float(inst.tasks[target].parking)
