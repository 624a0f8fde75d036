"""Chooses which sizes of vehicle to use.

Five vans may cost more than two lorries, while every plan between the two costs more still. So each
mix that is estimated to be cheaper than the plan's gets a short trial run.
"""

from collections.abc import Callable

import numpy as np

from . import fleet_mix, relaxation
from .kernels.layout import NONE, Array
from .parallel import ParallelSearch

_MIXES_TO_TRY = 3
# Each trial takes this share of the budget, and needs at least this many iterations per visit.
_TRIAL_SHARE, _MIN_ITERATIONS = 0.04, 15
# A short trial is noisy, so this share of a mix's estimated saving counts in its favour.
_ESTIMATE_WEIGHT = 0.3


def choose_fleet_mix(
    search: ParallelSearch, temperature: Callable[[float], float]
) -> tuple[Array, Array | None]:
    """The plan to continue from, and its count of each kind of vehicle if that is to be kept."""
    encoding, budget = search.encoding, search.budget
    kinds, tasks = encoding.instance.kinds, encoding.instance.tasks
    has_time = _TRIAL_SHARE * budget.total_iterations >= _MIN_ITERATIONS * len(tasks)
    is_choice = len(kinds) == len(encoding.fleet.sizes) > 1 and not kinds["family"].any()
    has_loads = tasks["size"].any() and kinds["capacity"].all()
    unserved = search.best.tours["task"][search.best.tours["kind"] == NONE]
    serves_all = all(map(encoding.tasks.is_unreachable, unserved))
    if not (has_time and is_choice and has_loads and serves_all):
        return search.best.tours, None
    relaxation.cool(search, search.best.tours, budget.spent + _TRIAL_SHARE, temperature)
    own, best, best_mix = search.best.tours, search.best.score, None
    tours, is_served = own, own["kind"] != NONE
    for mix, saving in fleet_mix.promising(encoding, own[is_served])[:_MIXES_TO_TRY]:
        if budget.is_over:
            break
        start = np.concatenate([fleet_mix.with_mix(encoding, own[is_served], mix), own[~is_served]])
        end, score = relaxation.cool(search, start, budget.spent + _TRIAL_SHARE, temperature, mix)
        score -= _ESTIMATE_WEIGHT * saving
        if score < best:
            tours, best, best_mix = end, score, mix
    return tours, best_mix
