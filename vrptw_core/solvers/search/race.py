"""Which sizes of vehicle to use.

Five vans may be dearer than two lorries, while every step between the two is dearer still. So the
mixes that promise to beat the plan's own get a short cooling each.
"""

from collections.abc import Callable

import numpy as np

from . import mixes, relaxation
from .kernels.layout import NONE, Array
from .parallel import ParallelSearch

_RIVALS = 3
# Each heat takes this share of the budget. It says nothing with fewer iterations for each visit.
_HEAT, _LEAST_ITERATIONS = 0.04, 15
# A short heat is noisy, so this share of a rival's estimated saving counts in its favour.
_TRUST = 0.3


def race(team: ParallelSearch, temperature: Callable[[float], float]) -> tuple[Array, Array | None]:
    """The plan to go on from, and its number of vehicles of each kind if that is to be kept."""
    encoding, budget = team.encoding, team.budget
    kinds, tasks = encoding.instance.kinds, encoding.instance.tasks
    has_time = _HEAT * budget.total_iterations >= _LEAST_ITERATIONS * len(tasks)
    is_choice = len(kinds) == len(encoding.fleet.sizes) > 1 and not kinds["family"].any()
    has_loads = tasks["size"].any() and kinds["capacity"].all()
    unserved = team.best.tours["task"][team.best.tours["kind"] == NONE]
    serves_all = all(map(encoding.tasks.is_unreachable, unserved))
    if not (has_time and is_choice and has_loads and serves_all):
        return team.best.tours, None
    relaxation.cool(team, team.best.tours, budget.spent + _HEAT, temperature)
    own, best, winner = team.best.tours, team.best.score, None
    tours, is_served = own, own["kind"] != NONE
    for mix, promise in mixes.promising(encoding, own[is_served])[:_RIVALS]:
        if budget.is_over:
            break
        start = np.concatenate([mixes.with_mix(encoding, own[is_served], mix), own[~is_served]])
        end, score = relaxation.cool(team, start, budget.spent + _HEAT, temperature, mix)
        score -= _TRUST * promise
        if score < best:
            tours, best, winner = end, score, mix
    return tours, winner
