"""Cooling where much of the problem is which optional orders to serve at all.

A route that barely pays melts away while the search is hot, and no run of insertions starts it
again. So routes are subsidised and skipping is made dearer, less and less as the search cools.
"""

from functools import partial

from .construction import fill
from .kernels.layout import FOREVER, NONE, Instance
from .parallel import ParallelSearch, geometric

_SELECTIVE_SHARE = 0.1
_STAGES, _STAGES_WITH_INCENTIVES = 20, 14
# At first, a route's subsidy is this many typical stakes, and this share of its fixed cost.
_SUBSIDY, _FIXED_SHARE = 4.0, 0.5
# And skip costs are higher by this share.
_SURCHARGE = 0.3


def is_selective(team: ParallelSearch) -> bool:
    """Whether the best plan so far skips many of the visits."""
    tasks, tours = team.encoding.instance.tasks, team.best.tours
    skipped = tasks["optional"][tours["task"][tours["kind"] == NONE]].sum()
    is_many = skipped > _SELECTIVE_SHARE * len(team.encoding.tasks.leads)
    return bool(is_many and not team.encoding.is_thorough)


def cool_with_incentives(team: ParallelSearch, until: float, typical_leg: float) -> None:
    tasks, parameters = team.encoding.instance.tasks, team.run.parameters
    stake = min(float(tasks["skip_cost"][tasks["optional"]].mean()), 2 * typical_leg) or 1
    hot, cold = (stake / 2 * float(parameters[f"{end}_temperature"]) for end in ("start", "end"))
    team.workers[0].load(team.best.tours)
    fill(team, generosity=FOREVER)
    tours, began = team.workers[0].current(), team.budget.spent
    for stage in range(_STAGES):
        if team.budget.is_over:
            return
        heats = (geometric(hot, cold, (stage + step) / _STAGES) for step in (0, 1))
        strength = 1 - stage / _STAGES_WITH_INCENTIVES
        tours = team.cool(
            tours,
            began + (until - began) * (stage + 1) / _STAGES,
            partial(geometric, *heats),
            prices=_prices(team.encoding.instance, stake, strength) if strength > 0 else None,
        )


def _prices(instance: Instance, stake: float, strength: float) -> Instance:
    tasks, kinds = instance.tasks.copy(), instance.kinds.copy()
    tasks["skip_cost"] *= 1 + _SURCHARGE * strength
    kinds["fixed"] -= (_SUBSIDY * stake + _FIXED_SHARE * kinds["fixed"]) * strength
    settings = instance.settings.copy()
    settings["whole_route_rate"] = 0
    return instance._replace(settings=settings, tasks=tasks, kinds=kinds)
