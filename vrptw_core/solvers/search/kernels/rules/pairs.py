"""Goods from an origin are collected, and then delivered on the same trip."""

from ....jit import inline
from ..layout import NONE, UNASSIGNED, Instance, State
from ..links import is_task


@inline
def unassigned_collection(inst: Instance, s: State, task: int) -> int:
    """The collection to insert with a delivery; NONE if it has none, or a frozen one."""
    collection = inst.tasks[task].collection
    return int(collection) if collection != NONE and s.nodes[collection].route < 0 else NONE


@inline
def admits(inst: Instance, s: State, first: int, task: int) -> bool:
    """Whether a delivery is on its frozen collection's trip. `first` is NONE for a new trip."""
    collection = inst.tasks[task].collection
    if collection == NONE or s.nodes[collection].route < 0:
        return True
    return bool(s.trips[collection].first == first)


@inline
def check_trip(inst: Instance, s: State, first: int, last: int) -> bool:
    """Whether each pair is on one trip. Also counts the pairs on board after each task."""
    if not inst.settings[0].has_pairs:
        return True
    # Moves keep the order of tasks or check it themselves, so only trips need to be compared.
    valid, on_board, at = True, 0, first
    while True:
        task = inst.tasks[at]
        if task.is_collection:
            on_board += not (task.frozen and s.nodes[at - 1].route == UNASSIGNED)
        elif task.collection != NONE:
            valid &= s.nodes[task.collection].route >= 0
            valid &= s.trips[task.collection].first == first
            on_board -= 1
        s.trips[at].open_pairs = on_board
        if at == last:
            return bool(valid and on_board == 0)
        at = s.nodes[at].next


@inline
def can_cut_after(inst: Instance, s: State, node: int) -> bool:
    """Whether no pair is on board when the vehicle leaves a node."""
    has_pairs = inst.settings[0].has_pairs
    return not (has_pairs and is_task(inst, node) and s.trips[node].open_pairs)
