"""Where a route begins, reloads and ends, and when its trips are released."""

from ....jit import inline
from ..layout import CURRENT, DELIVERED, NONE, PICKED_UP, Instance, Row, State
from ..links import is_task, leg, leg_into
from ..segments import Segment, drive, merge, service_window
from . import parking


@inline
def _has_any(s: State, task: int, side: int) -> bool:
    found = False
    for dimension in range(s.amounts.shape[2]):
        found |= s.amounts[CURRENT, task, dimension, side] > 0
    return found


@inline
def must_load(inst: Instance, s: State, vehicle: Row, task: int) -> bool:
    """Whether this task, on a first trip, makes the vehicle go from its start to the depot."""
    fixed = inst.tasks[task]
    if vehicle.is_loaded or fixed.is_collection or fixed.collection != NONE:
        return False
    return _has_any(s, task, DELIVERED)


@inline
def must_unload(s: State, vehicle: Row, task: int) -> bool:
    """Whether this task, on a last trip, makes the vehicle go to the depot before its end."""
    return bool(vehicle.has_own_end and _has_any(s, task, PICKED_UP))


@inline
def departure(vehicle: Row, release: float, loads: bool) -> Segment:
    """The segment for leaving the start, on a first trip with this release time."""
    return service_window(max(vehicle.free_from, 0.0 if loads else release), vehicle.leave_by, 0.0)


@inline
def finish(vehicle: Row) -> Segment:
    return service_window(vehicle.finish_from, vehicle.finish_by, 0.0)


@inline
def direct_travel(inst: Instance, s: State, vehicle: Row, origin: int, target: int) -> Segment:
    """The segment for the travel from one node directly to another."""
    km = minutes = 0.0
    if s.nodes[target].place != NONE:
        km, minutes = leg(inst, vehicle.profile, s.nodes[origin].place, s.nodes[target].place)
    parked = parking.minutes(inst, vehicle, origin, target, False)
    return drive(km, minutes * vehicle.drive_factor, parked)


@inline
def travel(
    inst: Instance,
    s: State,
    vehicle: Row,
    origin: int,
    target: int,
    via_depot: bool,
    release: float,
) -> Segment:
    """Like `direct_travel`, or via a depot call that ends no earlier than `release`."""
    if not via_depot:
        return direct_travel(inst, s, vehicle, origin, target)
    km, minutes = leg_into(inst, vehicle.profile, s.nodes[origin].place, vehicle.depot)
    opens = max(vehicle.depot_opens, release - vehicle.turnaround)
    call = service_window(opens, vehicle.depot_closes - vehicle.turnaround, vehicle.turnaround)
    there = merge(drive(km, minutes * vehicle.drive_factor, 0.0), call)
    km, minutes = leg(inst, vehicle.profile, vehicle.depot, s.nodes[target].place)
    parked = parking.minutes(inst, vehicle, origin, target, True)
    return merge(there, drive(km, minutes * vehicle.drive_factor, parked))


@inline
def continues_trip(inst: Instance, s: State, node: int) -> bool:
    """Whether a node is on the trip of the task before it."""
    return is_task(inst, node) and not s.nodes[node].reload
