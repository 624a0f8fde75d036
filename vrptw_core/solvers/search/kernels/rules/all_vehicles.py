"""Using all vehicles: each vehicle that has work earns a bonus that outweighs any cost."""

from ....jit import inline
from ..layout import DELIVERED, EPSILON, PICKED_UP, Instance, Row, State


@inline
def is_own_work(inst: Instance, s: State, kind: int, task: int) -> bool:
    """Whether a task counts as work for this kind of vehicle.

    A part of an order that the vehicle could carry whole does not, so nothing is split to give
    work.
    """
    if not inst.kinds[kind].work_bonus or inst.tasks[task].is_collection:
        return False
    is_own = not s.nodes[task].part
    for dimension in range(inst.amounts.shape[1]):
        whole = max(
            inst.amounts[task, dimension, DELIVERED], inst.amounts[task, dimension, PICKED_UP]
        )
        is_own |= whole > inst.capacities[kind, dimension] + EPSILON
    return bool(is_own)


@inline
def bonus(vehicle: Row, own_work: int) -> float:
    return float(vehicle.work_bonus) if own_work else 0.0
