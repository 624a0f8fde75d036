"""The load on board fits the vehicle at every point of a trip, in every dimension."""

from typing import NamedTuple

from ....jit import inline
from ..layout import (
    CURRENT,
    DELIVERED,
    EPSILON,
    HEAD,
    NONE,
    PICKED_UP,
    TAIL,
    Instance,
    Row,
    State,
)
from . import compartments


class Load(NamedTuple):
    """One dimension over a run of tasks, which begins with just its own depot goods on board."""

    from_depot: float
    left: float  # on board at its end; below 0 if it delivers what was collected before it
    peak: float


@inline
def merge(first: Load, second: Load) -> Load:
    return Load(
        first.from_depot + second.from_depot,
        first.left + second.left,
        max(first.peak + second.from_depot, second.peak + first.left),
    )


@inline
def load_of(inst: Instance, s: State, task: int, dimension: int) -> Load:
    delivered = s.amounts[CURRENT, task, dimension, DELIVERED]
    picked_up = s.amounts[CURRENT, task, dimension, PICKED_UP]
    if inst.settings[0].has_pairs:
        if inst.tasks[task].is_collection:
            return Load(0.0, delivered, delivered)
        if inst.tasks[task].collection != NONE:
            return Load(0.0, picked_up - delivered, max(picked_up - delivered, 0.0))
    return Load(delivered, picked_up, max(delivered, picked_up))


@inline
def _read(s: State, task: int, dimension: int, side: int) -> Load:
    if task == NONE:
        return Load(0.0, 0.0, 0.0)
    record = s.loads[task, dimension, side]
    return Load(record.from_depot, record.left, record.peak)


@inline
def _write(record: Row, load: Load) -> None:
    record.from_depot = load.from_depot
    record.left = load.left
    record.peak = load.peak


@inline
def check_trip(inst: Instance, s: State, kind: int, first: int, last: int) -> bool:
    """Also keeps each task's summaries, for `admits`."""
    fits, trial = True, len(s.loads) - 1
    for dimension in range(inst.amounts.shape[1]):
        head = tail = Load(0.0, 0.0, 0.0)
        forward, back = first, last
        while True:
            head = merge(head, load_of(inst, s, forward, dimension))
            tail = merge(load_of(inst, s, back, dimension), tail)
            _write(s.loads[forward, dimension, HEAD], head)
            _write(s.loads[back, dimension, TAIL], tail)
            if forward == last:
                break
            forward, back = s.nodes[forward].next, s.nodes[back].prev
        fits &= head.peak <= inst.capacities[kind, dimension] + EPSILON
        s.loads[trial, dimension, HEAD].peak = head.peak
    return fits and compartments.hold_trial(s, inst.kinds[kind])


@inline
def admits(
    inst: Instance, s: State, kind: int, before: int, task: int, following: int, on_the_way: int
) -> bool:
    """Whether a task fits after `before` and ahead of `following`, either of which may be NONE.

    If its collection is loose too, that comes after `before`, and then the tasks from `on_the_way`
    up to the delivery.
    """
    trial, collection = len(s.loads) - 1, inst.tasks[task].collection
    for dimension in range(inst.amounts.shape[1]):
        load = _read(s, before, dimension, HEAD)
        if collection != NONE and s.nodes[collection].route < 0:
            load = merge(load, load_of(inst, s, collection, dimension))
            at = on_the_way
            while at != NONE and at != following:
                load = merge(load, load_of(inst, s, at, dimension))
                at = s.nodes[at].next
                if at >= inst.settings[0].tasks or s.nodes[at].reload:
                    break
        load = merge(load, load_of(inst, s, task, dimension))
        peak = merge(load, _read(s, following, dimension, TAIL)).peak
        if peak > inst.capacities[kind, dimension] + EPSILON:
            return False
        s.loads[trial, dimension, HEAD].peak = peak
    return compartments.hold_trial(s, inst.kinds[kind])
