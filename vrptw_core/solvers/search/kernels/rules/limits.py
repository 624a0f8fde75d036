"""The limits on one route's working time, km, stops and trips."""

from ....jit import inline
from ..layout import EPSILON, Row
from ..segments import Segment


@inline
def are_kept(vehicle: Row, whole: Segment, stops: int, trips: int) -> bool:
    return bool(
        whole.duration <= vehicle.max_working + EPSILON
        and whole.km <= vehicle.max_km + EPSILON
        and stops <= vehicle.max_stops
        and trips <= vehicle.max_trips
    )
