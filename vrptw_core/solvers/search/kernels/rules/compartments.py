"""On a trip, each of a vehicle's tanks holds one load dimension."""

from ....jit import inline, kernel
from ..layout import EPSILON, HEAD, NONE, Array, Row, State


@inline
def hold_trial(s: State, vehicle: Row) -> bool:
    """Whether the tanks hold the peak loads in the last row of `s.loads`, which it overwrites."""
    if vehicle.tank_count == 0:
        return True
    return _can_share(vehicle, s.loads[len(s.loads) - 1, :, HEAD], s.status[0])


@kernel
def _can_share(vehicle: Row, needs: Array, status: Row) -> bool:
    """Gives out the tanks, largest first, and goes back when those left cannot hold the rest."""
    use, room = status.tank_use, 0.0
    for tank in range(vehicle.tank_count):
        room += vehicle.tanks[tank]
    tank, use[0] = 0, NONE
    while tank >= 0:
        lacking, products = 0.0, 0
        for dimension in range(len(needs)):
            if needs[dimension].peak > EPSILON:
                lacking += needs[dimension].peak
                products += 1
        if products == 0:
            return True
        dimension = len(needs)
        if lacking <= room + products * EPSILON and products <= vehicle.tank_count - tank:
            dimension = use[tank] + 1
            if tank and vehicle.tanks[tank] == vehicle.tanks[tank - 1]:
                dimension = max(dimension, use[tank - 1])  # equal tanks need no second ordering
            while dimension < len(needs) and needs[dimension].peak <= EPSILON:
                dimension += 1
        if dimension < len(needs):
            use[tank] = dimension
            needs[dimension].peak -= vehicle.tanks[tank]
            room -= vehicle.tanks[tank]
            tank += 1
            use[tank] = NONE
        else:
            tank -= 1
            if tank >= 0:
                needs[use[tank]].peak += vehicle.tanks[tank]
                room += vehicle.tanks[tank]
    return False
