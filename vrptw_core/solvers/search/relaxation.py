"""Searching through plans that are overloaded or late, which only the plain kernels can price.

Only plans that keep every rule are ever offered as the best.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from .construction import fill
from .encoding import Encoding
from .geometry import shortest
from .kernels.layout import EPSILON, NONE, Array
from .parallel import ParallelSearch, geometric
from .temperature import typical_leg
from .tours import without
from .worker import Tolerance

# The shares of routes that may be overloaded, and late, as a cooling begins.
_OVERLOADED, _LATE = 0.3, 0.2
# How many routes may be so on average as it ends, and while packing.
_FAULTY_AT_THE_END, _FAULTY_WHEN_PACKING = 0.2, 0.3
# Quick prices shake a hot plan loose. They would spoil a cold one.
_FIRST_STEP, _LAST_STEP = 0.012, 0.003
# From this point of a cooling on, prices only rise.
_LAST_CALL, _NO_TOLERANCE = 0.98, Tolerance(overloaded=1e-6, late=1e-6, step=0.03)
# In typical legs, for a typical visit's load or its time.
_FIRST_PRICE = 4
_PACKING_HEAT = 0.5
# Where valid plans are very rare, prices run away. A cooling gives up at this rise for each route,
# if there is still time for another.
_HOPELESS_RISE, _TIME_TO_GIVE_UP = 10, 0.85


def can_relax(encoding: Encoding) -> bool:
    return encoding.is_plain and not encoding.is_thorough


@contextmanager
def _relaxed(team: ParallelSearch, tolerance: Tolerance) -> Iterator[None]:
    instance = team.encoding.instance
    tasks, pace = instance.tasks, instance.settings[0]["pace"] or 1
    price = _FIRST_PRICE * (typical_leg(instance, team.best.tours, from_depot=False) or 1)
    near = tasks["place"][instance.adjacent[:, :6][:, -1]]
    drives = shortest(instance.minutes, tasks["place"], near) * pace
    minutes = np.mean(np.where(np.isinf(drives), 0, drives) + tasks["service"])
    for worker in team.workers:
        worker.relax(price / (tasks["size"].mean() or 1), price / (minutes or 1))
        worker.tolerate(tolerance)
    try:
        yield
    finally:
        for worker in team.workers:
            worker.enforce()


def cool(
    team: ParallelSearch,
    tours: Array,
    until: float,
    temperature: Callable[[float], float],
    fleet: Array | None = None,
) -> tuple[Array, float]:
    """The plan that it ends at, and its score with any penalties. `fleet` limits the vehicles."""
    worker, tasks = team.workers[0], team.encoding.instance.tasks
    last_share = _FAULTY_AT_THE_END / max(team.best.vehicles, 1)
    hopeless = _HOPELESS_RISE * max(team.best.vehicles, 10)

    def tolerance(passed: float) -> Tolerance | None:
        if passed < _TIME_TO_GIVE_UP and worker.price_rise > hopeless:
            team.is_too_tight |= fleet is None
            return None
        return _tolerance(last_share, passed)

    with _relaxed(team, _tolerance(last_share, 0)):
        worker.load(tours, fleet=fleet)
        waiting = worker.waiting
        worker.fill(waiting[~tasks["optional"][waiting] & ~tasks["infeasible_alone"][waiting]])
        tours = team.cool(worker.current(), until, temperature, fleet=fleet, tolerance=tolerance)
        worker.load(tours)
        score = float(worker.status["score"])
    # If it was stopped early, its best may be old. Routes that break a rule now give up stops.
    worker.load(tours)
    fill(team, generosity=1)
    team.offer(worker.best())
    return tours, score


def _tolerance(last_share: float, passed: float) -> Tolerance:
    if passed > _LAST_CALL:
        return _NO_TOLERANCE
    return Tolerance(
        overloaded=geometric(_OVERLOADED, last_share, passed),
        late=geometric(_LATE, last_share, passed),
        step=geometric(_FIRST_STEP, _LAST_STEP, passed),
    )


def pack(team: ParallelSearch, until: float) -> bool:
    """Forces visits in one by one. True if it serves as many as the fleet's capacity allows."""
    encoding, instance = team.encoding, team.encoding.instance
    tasks, left_out = instance.tasks.copy(), beyond_capacity(encoding)
    tasks["infeasible_alone"][left_out] = True  # so that nothing tries them
    share = _FAULTY_WHEN_PACKING / max(team.best.vehicles, 1)
    heat = _PACKING_HEAT * typical_leg(instance, team.best.tours, from_depot=False)
    with _relaxed(team, Tolerance(overloaded=share, late=share, step=_FIRST_STEP)):
        for worker in team.workers:
            worker.instance = instance._replace(tasks=tasks)
        is_packed = team.pack(without(encoding, team.best.tours, left_out), until, heat, None)
        for worker in team.workers:
            worker.instance = instance
    # Room that is too small for the next visit of one priority may suit one of a lower.
    return is_packed and len(set(tasks["level"][left_out])) <= 1


def beyond_capacity(encoding: Encoding) -> Array:
    """The visits left over when the fleet is filled by priority, and the smallest first."""
    tasks, kinds = encoding.instance.tasks, encoding.instance.kinds
    owed = np.flatnonzero(~tasks["optional"] & ~tasks["infeasible_alone"])
    owed = owed[np.lexsort((tasks["size"][owed], tasks["level"][owed]))]
    capacities = np.zeros(len(encoding.fleet.sizes))
    capacities[kinds["group"]] = kinds["capacity"]
    return owed[np.cumsum(tasks["size"][owed]) > capacities @ encoding.fleet.sizes + EPSILON]


def suits_cooling(team: ParallelSearch) -> bool:
    """A relaxed cooling never serves more, and on the fewest vehicles valid plans are too rare."""
    encoding, tours = team.encoding, team.best.tours
    if team.is_too_tight or encoding.problem.scenario.objective == "vehicles":
        return False
    unserved = encoding.instance.tasks[tours["task"][tours["kind"] == NONE]]
    is_complete = (unserved["optional"] | unserved["infeasible_alone"]).all()
    return bool(can_relax(encoding) and is_complete and team.best.vehicles)
