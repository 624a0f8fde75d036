"""A search that passes through overloaded or late plans, which only the plain kernels can price.

Only plans that satisfy every rule are ever offered as the best.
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

# The shares of routes that may be overloaded, and late, at the start of an annealing run.
_OVERLOADED, _LATE = 0.3, 0.2
# The mean number of infeasible routes that is allowed at the end of a run, and while packing.
_INFEASIBLE_AT_THE_END, _INFEASIBLE_WHEN_PACKING = 0.2, 0.3
# How fast prices adapt. Quick changes help at high temperatures, but would spoil a good plan at low
# ones.
_FIRST_STEP, _LAST_STEP = 0.012, 0.003
# From this point of a run on, prices only rise.
_FINAL_PHASE, _NO_TOLERANCE = 0.98, Tolerance(overloaded=1e-6, late=1e-6, step=0.03)
# The first price for a typical visit's load or time, measured in typical legs.
_FIRST_PRICE = 4
_PACKING_TEMPERATURE = 0.5
# Where valid plans are very rare, prices grow without limit. A run gives up when they have risen by
# this factor per route, if there is still time for another run.
_MAX_PRICE_RISE, _TIME_TO_GIVE_UP = 10, 0.85


def can_relax(encoding: Encoding) -> bool:
    return encoding.is_plain and not encoding.is_tiny


@contextmanager
def _relaxed(search: ParallelSearch, tolerance: Tolerance) -> Iterator[None]:
    instance = search.encoding.instance
    tasks, pace = instance.tasks, instance.settings[0]["pace"] or 1
    price = _FIRST_PRICE * (typical_leg(instance, search.best.tours, from_depot=False) or 1)
    near = tasks["place"][instance.adjacent[:, :6][:, -1]]
    drives = shortest(instance.minutes, tasks["place"], near) * pace
    minutes = np.mean(np.where(np.isinf(drives), 0, drives) + tasks["service"])
    for worker in search.workers:
        worker.relax(price / (tasks["size"].mean() or 1), price / (minutes or 1))
        worker.tolerate(tolerance)
    try:
        yield
    finally:
        for worker in search.workers:
            worker.enforce()


def cool(
    search: ParallelSearch,
    tours: Array,
    until: float,
    temperature: Callable[[float], float],
    fleet: Array | None = None,
) -> tuple[Array, float]:
    """Anneals, and returns the final plan and its penalised score. `fleet` limits the vehicles."""
    worker, tasks = search.workers[0], search.encoding.instance.tasks
    last_share = _INFEASIBLE_AT_THE_END / max(search.best.vehicles, 1)
    max_rise = _MAX_PRICE_RISE * max(search.best.vehicles, 10)

    def tolerance(passed: float) -> Tolerance | None:
        if passed < _TIME_TO_GIVE_UP and worker.price_rise > max_rise:
            search.is_too_tight |= fleet is None
            return None
        return _tolerance(last_share, passed)

    with _relaxed(search, _tolerance(last_share, 0)):
        worker.load(tours, fleet=fleet)
        unserved = worker.unserved
        worker.fill(unserved[~tasks["optional"][unserved] & ~tasks["infeasible_alone"][unserved]])
        tours = search.cool(worker.current(), until, temperature, fleet=fleet, tolerance=tolerance)
        worker.load(tours)
        score = float(worker.status["score"])
    # If the run was stopped early, its best plan may be old. So the final plan is repaired: routes
    # that break a rule lose stops, which are then inserted again.
    worker.load(tours)
    fill(search, skip_cost_factor=1)
    search.offer(worker.best())
    return tours, score


def _tolerance(last_share: float, passed: float) -> Tolerance:
    if passed > _FINAL_PHASE:
        return _NO_TOLERANCE
    return Tolerance(
        overloaded=geometric(_OVERLOADED, last_share, passed),
        late=geometric(_LATE, last_share, passed),
        step=geometric(_FIRST_STEP, _LAST_STEP, passed),
    )


def pack(search: ParallelSearch, until: float) -> bool:
    """Forces visits into the plan one by one. True if it serves as many as the capacity allows."""
    encoding, instance = search.encoding, search.encoding.instance
    tasks, left_out = instance.tasks.copy(), beyond_capacity(encoding)
    tasks["infeasible_alone"][left_out] = True  # so that nothing tries them
    share = _INFEASIBLE_WHEN_PACKING / max(search.best.vehicles, 1)
    temperature = _PACKING_TEMPERATURE * typical_leg(instance, search.best.tours, from_depot=False)
    with _relaxed(search, Tolerance(overloaded=share, late=share, step=_FIRST_STEP)):
        for worker in search.workers:
            worker.instance = instance._replace(tasks=tasks)
        is_packed = search.pack(
            without(encoding, search.best.tours, left_out), until, temperature, None
        )
        for worker in search.workers:
            worker.instance = instance
    # Space that is too small for the next visit of one priority may suit a visit of a lower
    # priority.
    return is_packed and len(set(tasks["level"][left_out])) <= 1


def beyond_capacity(encoding: Encoding) -> Array:
    """The visits left over when the fleet is filled by priority, and the smallest first."""
    tasks, kinds = encoding.instance.tasks, encoding.instance.kinds
    required = np.flatnonzero(~tasks["optional"] & ~tasks["infeasible_alone"])
    required = required[np.lexsort((tasks["size"][required], tasks["level"][required]))]
    capacities = np.zeros(len(encoding.fleet.sizes))
    capacities[kinds["group"]] = kinds["capacity"]
    return required[
        np.cumsum(tasks["size"][required]) > capacities @ encoding.fleet.sizes + EPSILON
    ]


def suits_cooling(search: ParallelSearch) -> bool:
    """Whether to anneal with relaxed rules.

    That never serves more visits, and with the fewest vehicles valid plans are too rare for it.
    """
    encoding, tours = search.encoding, search.best.tours
    if search.is_too_tight or encoding.problem.scenario.objective == "vehicles":
        return False
    unserved = encoding.instance.tasks[tours["task"][tours["kind"] == NONE]]
    is_complete = (unserved["optional"] | unserved["infeasible_alone"]).all()
    return bool(can_relax(encoding) and is_complete and search.best.vehicles)
