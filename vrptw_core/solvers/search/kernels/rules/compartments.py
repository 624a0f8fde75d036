"""On a trip, each of a vehicle's tanks holds one load dimension."""

from ....jit import inline, kernel
from ..layout import EPSILON, HEAD, NONE, Array, Instance, Row, State

# Enough to try every way with six tanks and three products.
_MAX_STEPS = 1500


@inline
def hold_trial(inst: Instance, s: State, vehicle: Row) -> bool:
    """Whether the tanks hold the peak loads in the last row of `s.loads`, which it overwrites."""
    if vehicle.tank_count == 0:
        return True
    needs, status = s.loads[len(s.loads) - 1, :, HEAD], s.status[0]
    if _largest_to_largest(vehicle, needs, status.tank_use):
        return True
    is_exhaustive = inst.settings[0].exhaustive or status.is_loading
    return _can_share(vehicle, needs, status.tank_use, 2**62 if is_exhaustive else _MAX_STEPS)


@kernel
def _largest_to_largest(vehicle: Row, needs: Array, use: Array) -> bool:
    """Gives each tank to the largest load left, which works unless the vehicle is nearly full."""
    for tank in range(vehicle.tank_count + 1):
        largest = 0
        for dimension in range(len(needs)):
            if needs[dimension].peak > needs[largest].peak:
                largest = dimension
        if needs[largest].peak <= EPSILON:
            return True
        if tank < vehicle.tank_count:
            use[tank] = largest
            needs[largest].peak -= vehicle.tanks[tank]
    for tank in range(vehicle.tank_count):
        needs[use[tank]].peak += vehicle.tanks[tank]
    return False


@kernel
def _can_share(vehicle: Row, needs: Array, use: Array, steps: int) -> bool:
    """Assigns the tanks, largest first, and backtracks when those left cannot hold the rest."""
    room = 0.0
    for tank in range(vehicle.tank_count):
        room += vehicle.tanks[tank]
    tank, use[0] = 0, NONE
    while tank >= 0 and steps > 0:
        steps -= 1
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
