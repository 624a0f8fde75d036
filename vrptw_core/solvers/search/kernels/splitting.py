"""Serves a splittable visit in parts. Each takes the cheapest position and fills the room there."""

import math

from ...jit import inline, kernel
from . import general
from .insertion import insert
from .layout import (
    CURRENT,
    EPSILON,
    EVEN_PART,
    NONE,
    UNEVEN_PART,
    UNLIMITED,
    WHOLE,
    Instance,
    State,
)
from .links import unlink
from .rng import below, uniform
from .routes import refresh
from .rules import capacity

_MAX_HALVINGS = 12
_SMALLEST_FRACTION = 1e-6
_ALL = -1

# A quantity is one side of one dimension: 2 × dimension + side.


@inline
def _unit(inst: Instance, part: int, quantity: int) -> float:
    total = inst.amounts[part, quantity // 2, quantity % 2]
    return 1.0 if total == math.floor(total) else _SMALLEST_FRACTION


@inline
def _remaining(s: State, quantity: int) -> float:
    return float(s.amounts[CURRENT, s.amounts.shape[1] - 1, quantity // 2, quantity % 2])


@kernel
def _take(inst: Instance, s: State, part: int, chosen: int, share: float) -> None:
    """Gives a part this share of what remains of one quantity, or of all."""
    is_whole = True
    for quantity in range(2 * inst.amounts.shape[1]):
        dimension, side = quantity // 2, quantity % 2
        if chosen in (_ALL, quantity):
            amount, unit = _remaining(s, quantity), _unit(inst, part, quantity)
            if share < 1:
                amount = min(amount, math.floor(share * amount / unit + 1e-4) * unit)
            s.amounts[CURRENT, part, dimension, side] = amount
            if inst.tasks[part].collection != NONE:
                s.amounts[CURRENT, inst.tasks[part].collection, dimension, side] = amount
        is_whole &= s.amounts[CURRENT, part, dimension, side] == inst.amounts[part, dimension, side]
    s.nodes[part].part = WHOLE if is_whole else EVEN_PART if chosen == _ALL else UNEVEN_PART


@inline
def _units_left(inst: Instance, s: State, part: int, chosen: int) -> int:
    """The units that remain of one quantity, or of the largest."""
    most = 0
    for quantity in range(2 * inst.amounts.shape[1]):
        if chosen in (_ALL, quantity):
            units = _remaining(s, quantity) / _unit(inst, part, quantity)
            most = max(most, math.ceil(units - 0.1))
    return most


@kernel
def _grow(inst: Instance, s: State, part: int, chosen: int, fitting: int) -> None:
    """Raises a quantity of a placed part, by bisection, from a number of units that fits."""
    route, units = s.nodes[part].route, _units_left(inst, s, part, chosen)
    if fitting >= units:
        return
    first = part if inst.tasks[part].collection == NONE else inst.tasks[part].collection
    most = units
    for by_load_alone in (True, False):  # the quick test first, since it nearly always decides
        low, trial = fitting, most
        while low < most:
            _take(inst, s, part, chosen, trial / units)
            if by_load_alone:
                fits = capacity.check_trip(inst, s, s.routes[route].kind, first, part)
            else:
                fits = general.refresh(inst, s, route)
            low, most = (trial, most) if fits else (low, trial - 1)
            trial = (low + most + 1) // 2
    _take(inst, s, part, chosen, most / units)
    s.status[0].broken |= not general.refresh(inst, s, route)


@inline
def _insert_in_used_route(inst: Instance, s: State, part: int, limit: float) -> bool:
    status = s.status[0]
    most, status.max_routes = status.max_routes, status.used
    is_inserted = insert(inst, s, part, limit)
    status.max_routes = most
    return is_inserted


@inline
def _insert_some(inst: Instance, s: State, part: int, limit: float) -> bool:
    """Places a part that is small enough to fit somewhere, and then makes it as large as fits."""
    settings, is_greedy = inst.settings[0], s.status[0].is_greedy
    quantities, chosen = 2 * inst.amounts.shape[1], _ALL
    if (0.5 if is_greedy else uniform(s.status)) < settings.uneven_rate:
        chosen = below(s.status, quantities)
        while _remaining(s, chosen) == 0:
            chosen = (chosen + 1) % quantities
    units = _units_left(inst, s, part, chosen)
    tops_up = is_greedy and s.status[0].split_rate > 0
    trial = 1 if tops_up else units if is_greedy else 1 + below(s.status, units)
    _take(inst, s, part, _ALL, 0.0)
    for _ in range(_MAX_HALVINGS):
        _take(inst, s, part, chosen, trial / units)
        if (tops_up and _insert_in_used_route(inst, s, part, limit)) or insert(
            inst, s, part, limit
        ):
            break
        if trial == 1:
            return False
        trial = (trial + 1) // 2
    else:
        return False
    if not s.status[0].broken and (is_greedy or uniform(s.status) >= settings.leave_room_rate):
        _grow(inst, s, part, chosen, trial)
        for step in range(1, 1 if chosen == _ALL else quantities):
            if not s.status[0].broken:
                _grow(inst, s, part, (chosen + step) % quantities, 0)
    return True


@kernel
def make_whole(inst: Instance, s: State, visit: int) -> None:
    """Gives an unassigned visit's lead all its quantities, and resets the remainder to them."""
    remainder = s.amounts.shape[1] - 1
    for dimension in range(inst.amounts.shape[1]):
        for side in range(2):
            s.amounts[CURRENT, remainder, dimension, side] = inst.amounts[visit, dimension, side]
    _take(inst, s, visit, _ALL, 1.0)


@inline
def _deduct(s: State, part: int) -> bool:
    """Subtracts a part from the remainder. Returns True if something still remains."""
    remainder, is_left = s.amounts.shape[1] - 1, False
    for dimension in range(s.amounts.shape[2]):
        for side in range(2):
            left = s.amounts[CURRENT, remainder, dimension, side]
            left -= s.amounts[CURRENT, part, dimension, side]
            s.amounts[CURRENT, remainder, dimension, side] = left if left > EPSILON else 0.0
            is_left |= left > EPSILON
    return is_left


@kernel
def insert_in_parts(inst: Instance, s: State, visit: int, limit: float) -> bool:
    """Serves all of an unassigned visit for less than `limit`, or else none of it."""
    status, lead = s.status[0], inst.tasks[visit]
    stride, beyond = 1 if lead.collection == NONE else 2, visit + lead.visit_tasks
    cost_before = status.cost
    make_whole(inst, s, visit)
    for part in range(visit, beyond, stride):
        left = limit if limit >= UNLIMITED / 2 else limit - (status.cost - cost_before)
        is_last = part + stride == beyond
        _take(inst, s, part, _ALL, 1.0)
        tries_whole = is_last or uniform(s.status) >= status.split_rate
        if tries_whole and insert(inst, s, part, left):
            return True
        if is_last or not _insert_some(inst, s, part, left):
            break
        if status.broken or not _deduct(s, part):
            return True
    for part in range(visit, beyond, stride):
        route = s.nodes[part].route
        if route >= 0:
            for task in range(part, part + stride):
                unlink(s, task)
            status.broken |= not refresh(inst, s, route)
    return False
