"""Annealing for problems in which a main decision is which optional orders to serve.

A route that is barely profitable disappears at high temperatures, and no sequence of insertions
starts it again. So routes get a subsidy and skipping costs more, both less and less as the
temperature falls.
"""

from functools import partial

from .construction import fill
from .kernels.layout import NONE, UNLIMITED, Instance
from .parallel import ParallelSearch, geometric

_SELECTIVE_SHARE = 0.1
_STAGES, _STAGES_WITH_INCENTIVES = 20, 14
# At first, a route's subsidy is this many typical gains per visit, plus this share of its fixed
# cost.
_SUBSIDY, _FIXED_SHARE = 4.0, 0.5
# At first, skip costs are higher by this share.
_SURCHARGE = 0.3


def is_selective(search: ParallelSearch) -> bool:
    """Whether the best plan so far skips many of the visits."""
    tasks, tours = search.encoding.instance.tasks, search.best.tours
    skipped = tasks["optional"][tours["task"][tours["kind"] == NONE]].sum()
    is_many = skipped > _SELECTIVE_SHARE * len(search.encoding.tasks.leads)
    return bool(is_many and not search.encoding.is_tiny)


def cool_with_incentives(search: ParallelSearch, until: float, typical_leg: float) -> None:
    tasks, parameters = search.encoding.instance.tasks, search.run.parameters
    typical_gain = min(float(tasks["skip_cost"][tasks["optional"]].mean()), 2 * typical_leg) or 1
    hot, cold = (
        typical_gain / 2 * float(parameters[f"{end}_temperature"]) for end in ("start", "end")
    )
    search.workers[0].load(search.best.tours)
    fill(search, skip_cost_factor=UNLIMITED)
    tours, began = search.workers[0].current(), search.budget.spent
    for stage in range(_STAGES):
        if search.budget.is_over:
            return
        temperatures = (geometric(hot, cold, (stage + step) / _STAGES) for step in (0, 1))
        strength = 1 - stage / _STAGES_WITH_INCENTIVES
        tours = search.cool(
            tours,
            began + (until - began) * (stage + 1) / _STAGES,
            partial(geometric, *temperatures),
            prices=_prices(search.encoding.instance, typical_gain, strength)
            if strength > 0
            else None,
        )


def _prices(instance: Instance, typical_gain: float, strength: float) -> Instance:
    tasks, kinds = instance.tasks.copy(), instance.kinds.copy()
    tasks["skip_cost"] *= 1 + _SURCHARGE * strength
    kinds["fixed"] -= (_SUBSIDY * typical_gain + _FIXED_SHARE * kinds["fixed"]) * strength
    settings = instance.settings.copy()
    settings["whole_route_rate"] = 0
    return instance._replace(settings=settings, tasks=tasks, kinds=kinds)
