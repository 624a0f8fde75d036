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
from ..segments import larger
from . import compartments, depot_calls


class Load(NamedTuple):
    """The load in one dimension over consecutive tasks, starting with their own depot goods."""

    from_depot: float
    left: float  # on board at its end; below 0 if it delivers what was collected before it
    peak: float


@inline
def merge(first: Load, second: Load) -> Load:
    return Load(
        first.from_depot + second.from_depot,
        first.left + second.left,
        larger(first.peak + second.from_depot, second.peak + first.left),
    )


@inline
def load_of(inst: Instance, s: State, task: int, dimension: int) -> Load:
    delivered = s.amounts[CURRENT, task, dimension, DELIVERED]
    picked_up = s.amounts[CURRENT, task, dimension, PICKED_UP]
    if inst.settings[0].has_pairs:
        if inst.tasks[task].is_collection:
            return Load(0.0, delivered, delivered)
        if inst.tasks[task].collection != NONE:
            return Load(0.0, picked_up - delivered, larger(picked_up - delivered, 0.0))
    return Load(delivered, picked_up, larger(delivered, picked_up))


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
def check_trip(inst: Instance, s: State, kind: int, earliest: int, latest: int) -> bool:
    """Updates a trip's loads after tasks from `earliest` to `latest` changed. True if they fit."""
    fits, trial, first = True, len(s.loads) - 1, s.trips[earliest].first
    before = NONE if earliest == first else s.nodes[earliest].prev
    following = s.nodes[latest].next
    if not depot_calls.continues_trip(inst, s, following):
        following = NONE
    for dimension in range(inst.amounts.shape[1]):
        load, at = _read(s, before, dimension, HEAD), earliest
        while at == earliest or depot_calls.continues_trip(inst, s, at):
            load = merge(load, load_of(inst, s, at, dimension))
            _write(s.loads[at, dimension, HEAD], load)
            at = s.nodes[at].next
        fits &= load.peak <= inst.capacities[kind, dimension] + EPSILON
        s.loads[trial, dimension, HEAD].peak = load.peak
        load, at = _read(s, following, dimension, TAIL), s.nodes[latest].next
        while at != first:
            at = s.nodes[at].prev
            load = merge(load_of(inst, s, at, dimension), load)
            _write(s.loads[at, dimension, TAIL], load)
    return fits and compartments.hold_trial(inst, s, inst.kinds[kind])


@inline
def admits(
    inst: Instance, s: State, kind: int, before: int, task: int, following: int, on_the_way: int
) -> bool:
    """Whether a task fits after `before` and ahead of `following`, either of which may be NONE.

    If its collection is unassigned too, that comes after `before`, followed by the tasks from
    `on_the_way` up to the delivery.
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
                if not depot_calls.continues_trip(inst, s, at):
                    break
        load = merge(load, load_of(inst, s, task, dimension))
        peak = merge(load, _read(s, following, dimension, TAIL)).peak
        if peak > inst.capacities[kind, dimension] + EPSILON:
            return False
        s.loads[trial, dimension, HEAD].peak = peak
    return compartments.hold_trial(inst, s, inst.kinds[kind])
