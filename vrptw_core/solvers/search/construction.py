"""The first plan: greedy insertion, of the highest priorities and the farthest visits first."""

from collections.abc import Sequence

import numpy as np

from ...model import Route
from .kernels.layout import FOREVER, NONE, Array
from .parallel import ParallelSearch
from .tours import tours_of

# Visits inserted between two looks at the clock.
_FIRST_CHUNK, _LARGEST_CHUNK, _CHUNK_SECONDS = 8, 250, 0.02
# The first plan may overrun a time limit by this much, since half a plan is of no use.
_GRACE_SECONDS = 0.3


def build(team: ParallelSearch, start: Sequence[Route]) -> None:
    """The plain kernels only estimate lunch and rush hours, and could refuse a valid route."""
    worker, encoding = team.workers[0], team.encoding
    if encoding.instance.settings[0]["scheduled"]:
        worker.instance = encoding.changed(plain=False).instance
    _build(team, start)
    worker.instance = encoding.instance


def _build(team: ParallelSearch, start: Sequence[Route]) -> None:
    worker, tasks = team.workers[0], team.encoding.instance.tasks
    worker.load(tours_of(team.encoding, ()))
    waiting = worker.waiting
    tasks["infeasible_alone"][waiting] = tasks["patterns"][waiting] == 1  # another might suit
    tasks["infeasible_alone"][worker.fill(waiting, keep=False, generosity=FOREVER)] = False

    tours = tours_of(team.encoding, start)
    is_fresh = (tours["kind"] == NONE).all()
    if is_fresh and (fleet := _thriftiest_fleet(team)) is not None:
        worker.load(tours, fleet=fleet)
        fill(team, generosity=1)
        tours = worker.current()
    worker.load(tours)
    if not is_fresh and tasks["optional"].any():
        team.offer(worker.best())  # filling ignores the balance, and so might not improve on it
    fill(team, generosity=1)
    team.offer(worker.best())
    if tasks["splittable"].any() and worker.insertable and is_fresh:
        worker.load(tours_of(team.encoding, ()))
        fill(team, generosity=1, top_up=True)
        team.offer(worker.best())
    if tasks["optional"].any() and is_fresh:
        # One optional order seldom pays for a route, where many together do.
        fill(team, generosity=FOREVER)
        team.offer(worker.best())


def fill(team: ParallelSearch, *, generosity: float, top_up: bool = False) -> None:
    """Inserts the visits that the first worker leaves out."""
    worker, run, tasks = team.workers[0], team.run, team.encoding.instance.tasks
    queue = worker.waiting
    queue = queue[np.lexsort((-tasks["depot_km"][queue], tasks["level"][queue]))]
    size = _FIRST_CHUNK
    while len(queue):
        began = run.elapsed
        worker.fill(queue[:size], generosity=generosity, top_up=top_up)
        queue = queue[size:]
        if run.should_stop() or (run.seconds and run.elapsed > 1.05 * run.seconds + _GRACE_SECONDS):
            break
        size = (
            min(2 * size, _LARGEST_CHUNK) if run.elapsed - began < _CHUNK_SECONDS else size // 2 + 1
        )


def _thriftiest_fleet(team: ParallelSearch) -> Array | None:
    """Where sizes differ: only the vehicles that carry a full load most cheaply."""
    instance, sizes = team.encoding.instance, team.encoding.fleet.sizes
    kinds, visits = instance.kinds, instance.tasks[team.encoding.tasks.leads]
    if len(np.unique(kinds["capacity"])) == 1 or kinds["work_bonus"].any():
        return None
    per_km = kinds["per_km"] + kinds["per_driving_min"] + kinds["per_working_min"]
    per_trip = kinds["fixed"] / kinds["max_trips"] + kinds["per_trip"]
    per_trip += per_km * 2 * visits["depot_km"].mean()
    per_unit = per_trip / (np.minimum(kinds["capacity"], visits["size"].sum()) + 1e-9)
    thriftiest = kinds["group"][per_unit <= per_unit.min()]
    return np.where(np.isin(np.arange(len(sizes)), thriftiest), sizes, 0)
