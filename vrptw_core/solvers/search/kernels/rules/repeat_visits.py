"""A trip serves an order once, whether its stops are repeat visits or parts."""

from ....jit import inline
from ..layout import SEEN, Instance, Row, State


@inline
def admits(inst: Instance, s: State, first: int, task: int) -> bool:
    """Whether the trip that begins at `first` has no other stop of the task's order."""
    fixed = inst.tasks[task]
    for sibling in range(fixed.first_sibling, fixed.first_sibling + fixed.siblings):
        is_served = s.nodes[sibling].route >= 0 and sibling != fixed.collection
        if is_served and s.trips[sibling].first == first:
            return False
    return True


@inline
def add(s: State, task: Row) -> bool:
    """Marks the task's order as seen. False if it was seen since `status.tick` was last raised."""
    if task.siblings == 1 or task.is_collection:
        return True
    is_first = s.marks[SEEN, task.first_sibling] != s.status[0].tick
    s.marks[SEEN, task.first_sibling] = s.status[0].tick
    return bool(is_first)
