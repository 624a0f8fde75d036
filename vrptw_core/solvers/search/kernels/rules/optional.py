"""Optional visits: skipping one adds its skip cost to the plan's cost."""

from ....jit import inline
from ..layout import POOL, UNLIMITED, Instance, Row, State
from ..links import was_served
from ..rng import uniform

_RAISED_LIMIT_RATE, _TINY_RAISED_LIMIT_RATE = 0.05, 0.3


@inline
def reopen(inst: Instance, s: State) -> None:
    """Subtracts the pool's skip costs from the plan's cost, until each visit is decided again."""
    for position in range(s.status[0].pooled if inst.settings[0].has_optional else 0):
        visit = s.lists[POOL, position]
        if not was_served(s, visit):
            s.status[0].cost -= inst.tasks[visit].skip_cost


@inline
def draw_skip_cost_factor(inst: Instance, s: State) -> float:
    """How many times its skip cost a visit may add, in one iteration.

    The first visit to an area bears the whole drive there, which may be worthwhile only for
    several.
    """
    settings = inst.settings[0]
    rate = _TINY_RAISED_LIMIT_RATE if settings.is_tiny else _RAISED_LIMIT_RATE
    if not settings.has_optional or uniform(s.status) >= rate:
        return 1.0
    draw = uniform(s.status)
    if settings.is_tiny and draw < 0.6:
        return UNLIMITED if draw < 0.4 else uniform(s.status)
    return 1 / (1 - draw)


@inline
def cost_limit(task: Row, skip_cost_factor: float) -> float:
    return UNLIMITED if skip_cost_factor >= UNLIMITED else float(task.skip_cost * skip_cost_factor)
