"""A trip does not mix regions."""

from ....jit import inline
from ..layout import NONE, Row


@inline
def admits(trip: Row, task: Row) -> bool:
    return bool(task.region == NONE or trip.region == NONE or task.region == trip.region)


@inline
def add(trip: Row, task: Row) -> bool:
    """Notes the task's region on its trip. False if the trip has another."""
    is_admitted = admits(trip, task)
    trip.region = max(trip.region, task.region)
    return is_admitted
