"""The first plan: greedy insertion, of the highest priorities and the farthest visits first."""

from collections.abc import Sequence

import numpy as np

from ...model import Route
from .kernels.layout import NONE, UNLIMITED, Array
from .parallel import ParallelSearch
from .tours import tours_of

# The number of visits inserted between two checks of the time.
_FIRST_CHUNK, _LARGEST_CHUNK, _CHUNK_SECONDS = 8, 250, 0.02
# The first plan may overrun a time limit by this much, since half a plan is of no use.
_GRACE_SECONDS = 0.3


def build(search: ParallelSearch, start: Sequence[Route]) -> None:
    """Builds the first plan.

    The plain kernels only estimate lunch and rush hours, and could reject a valid starting route,
    so the general kernels are used if those rules apply.
    """
    worker, encoding = search.workers[0], search.encoding
    if encoding.instance.settings[0]["needs_schedule"]:
        worker.instance = encoding.changed(plain=False).instance
    _build(search, start)
    worker.instance = encoding.instance


def _build(search: ParallelSearch, start: Sequence[Route]) -> None:
    worker, tasks = search.workers[0], search.encoding.instance.tasks
    worker.load(tours_of(search.encoding, ()))
    unserved = worker.unserved
    # With several patterns, another pattern might be feasible.
    tasks["infeasible_alone"][unserved] = tasks["patterns"][unserved] == 1
    tasks["infeasible_alone"][worker.fill(unserved, keep=False, skip_cost_factor=UNLIMITED)] = False

    tours = tours_of(search.encoding, start)
    is_fresh = (tours["kind"] == NONE).all()
    if is_fresh and (fleet := _cheapest_fleet_per_unit(search)) is not None:
        worker.load(tours, fleet=fleet)
        fill(search, skip_cost_factor=1)
        tours = worker.current()
    worker.load(tours)
    if not is_fresh and tasks["optional"].any():
        search.offer(worker.best())  # filling ignores the balance, and so might not improve on it
    fill(search, skip_cost_factor=1)
    search.offer(worker.best())
    if tasks["splittable"].any() and worker.insertable and is_fresh:
        worker.load(tours_of(search.encoding, ()))
        fill(search, skip_cost_factor=1, top_up=True)
        search.offer(worker.best())
    if tasks["optional"].any() and is_fresh:
        # One optional order is seldom worth a new route, but many together may be.
        fill(search, skip_cost_factor=UNLIMITED)
        search.offer(worker.best())


def fill(search: ParallelSearch, *, skip_cost_factor: float, top_up: bool = False) -> None:
    """Inserts the visits that the first worker's plan leaves unserved."""
    worker, run, tasks = search.workers[0], search.run, search.encoding.instance.tasks
    queue = worker.unserved
    queue = queue[np.lexsort((-tasks["depot_km"][queue], tasks["level"][queue]))]
    size = _FIRST_CHUNK
    while len(queue):
        began = run.elapsed
        worker.fill(queue[:size], skip_cost_factor=skip_cost_factor, top_up=top_up)
        queue = queue[size:]
        if run.should_stop() or (run.seconds and run.elapsed > 1.05 * run.seconds + _GRACE_SECONDS):
            break
        size = (
            min(2 * size, _LARGEST_CHUNK) if run.elapsed - began < _CHUNK_SECONDS else size // 2 + 1
        )


def _cheapest_fleet_per_unit(search: ParallelSearch) -> Array | None:
    """A fleet of only the vehicles that carry a full load most cheaply. None if sizes are equal."""
    instance, sizes = search.encoding.instance, search.encoding.fleet.sizes
    kinds, visits = instance.kinds, instance.tasks[search.encoding.tasks.leads]
    if len(np.unique(kinds["capacity"])) == 1 or kinds["work_bonus"].any():
        return None
    per_km = kinds["per_km"] + kinds["per_driving_min"] + kinds["per_working_min"]
    per_trip = kinds["fixed"] / kinds["max_trips"] + kinds["per_trip"]
    per_trip += per_km * 2 * visits["depot_km"].mean()
    per_unit = per_trip / (np.minimum(kinds["capacity"], visits["size"].sum()) + 1e-9)
    cheapest = kinds["group"][per_unit <= per_unit.min()]
    return np.where(np.isin(np.arange(len(sizes)), cheapest), sizes, 0)
