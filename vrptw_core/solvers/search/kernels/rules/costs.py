"""What a route costs. Every objective is a cost with particular rates."""

from ....jit import inline
from ..layout import REASSIGNED, Instance, Row, State
from ..segments import Segment, larger


@inline
def untimed(vehicle: Row, stops: int, trips: int, km: float) -> float:
    return float(
        vehicle.fixed + vehicle.per_stop * stops + vehicle.per_trip * trips + vehicle.per_km * km
    )


@inline
def timed(vehicle: Row, driving: float, working: float, waiting: float) -> float:
    return float(
        vehicle.per_driving_min * driving
        + vehicle.per_working_min * working
        + vehicle.per_waiting_min * waiting
        + vehicle.per_overtime_min * larger(working - vehicle.overtime_after, 0.0)
    )


@inline
def least_timed(settings: Row, vehicle: Row, whole: Segment) -> float:
    """A lower bound on the cost of time.

    Lunch may fill some of the idle time, and traffic or driving breaks may fill all of it.
    """
    waiting = larger(whole.duration - whole.busy - vehicle.lunch_minutes, 0.0)
    if settings.has_traffic or vehicle.rest_minutes:
        waiting = 0.0
    cost = timed(vehicle, whole.driving, whole.duration, waiting)
    return float(cost + settings.tie_per_min * whole.duration)


@inline
def surcharge(inst: Instance, s: State, kind: int, task: int) -> float:
    """The cost of not using the preferred vehicle, plus a tiny cost for being split."""
    settings, fixed = inst.settings[0], inst.tasks[task]
    if fixed.is_collection:
        return 0.0
    is_reassigned = inst.allowed[fixed.access, kind] == REASSIGNED
    return float(
        settings.per_reassignment * is_reassigned + settings.tie_per_part * s.nodes[task].part
    )
