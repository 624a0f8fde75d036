"""Service times and time windows."""

from ....jit import inline
from ..layout import CURRENT, DELIVERED, PICKED_UP, Instance, Row, State
from ..segments import Segment, service_window


@inline
def size_of(inst: Instance, s: State, task: int) -> float:
    """The quantity that a task delivers and picks up, in the first dimension."""
    picked_up = 0.0 if inst.tasks[task].is_collection else s.amounts[CURRENT, task, 0, PICKED_UP]
    return float(s.amounts[CURRENT, task, 0, DELIVERED] + picked_up)


@inline
def service_minutes(inst: Instance, s: State, vehicle: Row, task: int) -> float:
    pumping = size_of(inst, s, task) * vehicle.minutes_per_unit if vehicle.minutes_per_unit else 0.0
    return float(s.nodes[task].service + pumping)


@inline
def service(inst: Instance, s: State, vehicle: Row, task: int) -> Segment:
    settings, node = inst.settings[0], s.nodes[task]
    minutes = service_minutes(inst, s, vehicle, task)
    closes = node.closes + settings.max_late - (minutes if settings.finish_inside else 0.0)
    return service_window(node.opens, closes, minutes)


@inline
def set_pattern(inst: Instance, s: State, task: int, pattern: int) -> None:
    """Gives a repeat visit the window that it has in one of its order's patterns."""
    node, fixed = s.nodes[task], inst.tasks[task]
    node.pattern = pattern
    if fixed.patterns > 1 and not fixed.is_collection:
        node.opens = inst.windows[fixed.first_window + pattern, 0]
        node.closes = inst.windows[fixed.first_window + pattern, 1]
