"""Optional visits: leaving one out adds its skip cost to the plan's."""

from ....jit import inline
from ..layout import FOREVER, POOL, Instance, Row, State
from ..links import was_served
from ..rng import uniform

_GENEROUS_RATE, _THOROUGH_GENEROUS_RATE = 0.05, 0.3


@inline
def reopen(inst: Instance, s: State) -> None:
    """Takes the skip costs of the pool off the plan, until each visit is decided again."""
    for position in range(s.status[0].pooled if inst.settings[0].has_optional else 0):
        visit = s.lists[POOL, position]
        if not was_served(s, visit):
            s.status[0].cost -= inst.tasks[visit].skip_cost


@inline
def generosity(inst: Instance, s: State) -> float:
    """How many times its skip cost a visit may add, in one iteration.

    The first visit to a neighbourhood pays for the drive there, which only several are worth.
    """
    settings = inst.settings[0]
    rate = _THOROUGH_GENEROUS_RATE if settings.thorough else _GENEROUS_RATE
    if not settings.has_optional or uniform(s.status) >= rate:
        return 1.0
    draw = uniform(s.status)
    if settings.thorough and draw < 0.6:
        return FOREVER if draw < 0.4 else uniform(s.status)
    return 1 / (1 - draw)


@inline
def worth(task: Row, generosity: float) -> float:
    return FOREVER if generosity >= FOREVER else float(task.skip_cost * generosity)
