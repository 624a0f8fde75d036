"""A solve as a background job, which saves its best plan as it goes."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from vrptw_core import InputError, Plan, Problem, Progress, build_problem, jobs, solve
from vrptw_core.dispatch import plan_cache
from vrptw_core.dispatch.day import claims
from vrptw_core.dispatch.phones.inbox import apply_waiting
from vrptw_core.dispatch.record import is_current, latest, undo_target
from vrptw_core.dispatch.refitting import carried_over
from vrptw_core.dispatch.replanning import Before, moved_orders, replan, saving
from vrptw_core.model.units import Units
from vrptw_core.solvers import DEFAULT_SOLVER, SOLVERS
from vrptw_core.store import Offer, OrderBook, SavedPlan, Scenarios, date_of
from vrptw_core.travel.roads import RoadSource, ServiceError, road_shapes

from ..session_state import Workspace

_CHECKPOINT_SECONDS = 5
_MOST_POINTS = 400
# The map of the best routes so far is drawn this seldom, and more so for many stops.
_MAP_SECONDS, _STOPS_PER_SECOND = 2, 300


@dataclass
class SoFar:
    plan: Plan
    drawn: Plan
    """The plan on the map, which changes less often."""
    trace: list[tuple[float, float]] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class _Request:
    store: Scenarios
    key: str
    free_key: str
    roads: RoadSource | None
    stay_put: bool
    since: int | None
    options: Mapping[str, Any]
    """For `solve`."""


def job_key(space: Workspace) -> str:
    return jobs.solve_key(space.id)


def free_key(space: Workspace) -> str:
    """Of the search for what planning freely would save, which follows a re-plan."""
    return f"solve-freely-{space.id}"


def start(
    space: Workspace,
    *,
    solver: str = DEFAULT_SOLVER,
    seconds: float | None = None,
    parameters: Mapping[str, object] | None = None,
    stay_put: bool | None = None,
    since: int | None = None,
) -> None:
    """A solve that is running gives way to this one. By default, people's routes stay put.

    `since` is the plan that drivers know, if the current one is only a step toward the new one.
    """
    space.own()
    if stay_put is None:
        stay_put = bool(space.date) or any(kind.drivers for kind in space.scenario.vehicle_types)
    request = _Request(
        store=space.store,
        key=space.id,
        free_key=free_key(space),
        roads=space.roads(space.scenario),
        stay_put=stay_put and SOLVERS[solver].plans_from_now,
        since=since,
        options={"solver": solver, "seconds": seconds, "parameters": parameters},
    )
    if earlier := jobs.find(request.free_key):
        earlier.stop.set()
    jobs.start(job_key(space), "Preparing", partial(_work, request), restart=True)


def _work(request: _Request, job: jobs.Job) -> None:
    while not _solve_and_save(request, job) and not job.should_stop():
        pass


def _solve_and_save(request: _Request, job: jobs.Job) -> bool:
    """False if the day changed in the meantime, so that it must be planned once more."""
    store, key = request.store, request.key
    if date := date_of(key):
        apply_waiting(store.database, date, plan_cache.problem_of)
    with store.database.reading():
        saved, last = latest(store, key), store.current_plan(key)
        ranks = claims(OrderBook(store.database), saved.date) if saved.date else None
    # Drivers may be working from a day's plan, so only a finished one replaces it.
    is_in_use = bool(last and (saved.date or saved.scenario.progress))
    follower = _Follower(job, store, key, saves=not is_in_use)
    if request.roads:
        problem = build_problem(
            saved.scenario, roads=request.roads, on_progress=follower.note_roads
        )
    else:
        problem = plan_cache.problem_of(saved.scenario)
    solver = SOLVERS[request.options["solver"]]
    job.text = "Solving" if solver.is_prepared() else "Compiling the solver, which happens once"
    options = {**request.options, **_terms(job), "on_progress": follower.note_progress}
    before = Before(last.scenario, last.routes) if last else None
    if solver.plans_from_now:
        plan = replan(problem, before, freely=not request.stay_put, claims=ranks, **options)
    else:
        plan = solve(problem, start=before.routes if before else (), **options)
    job.partial = SoFar(plan, plan)  # offered for download if it cannot be saved
    with store.database.writing():
        now = latest(store, key)
        is_same_plan = store.plans.current(key) in (last and last.id, follower.checkpoint or -1)
        is_stale = not (is_current(plan.scenario, now.scenario) and is_same_plan)
        if is_stale and (is_in_use or now.scenario.progress):
            return False
        plan_id = _save(request, plan, last, follower.checkpoint)
    job.partial, job.text, job.has_saved = None, "Drawing the routes", True
    if is_stale and saved.date:
        return False
    if before and request.stay_put and not job.should_stop():
        work = partial(_find_offer, request, problem, plan, plan_id)
        jobs.start(request.free_key, "Planning freely", work, restart=True)
    try:
        road_shapes(plan, request.roads)
    except ServiceError as error:
        raise InputError(f"The plan is saved, but some legs are drawn straight. {error}") from error
    return True


def _save(request: _Request, plan: Plan, last: SavedPlan | None, checkpoint: int | None) -> int:
    store, key = request.store, request.key
    known = (store.plan(request.since) if request.since else None) or last
    if not (last and known and request.stay_put):
        return plan_cache.save(store, key, plan, replacing=checkpoint)
    # Undo stops at a change of the day's progress, and then needs the step to go back to.
    is_spare = known.id != last.id and known.scenario.progress == plan.scenario.progress
    is_spare = is_spare and undo_target(store, key) == known.id
    plan_id = plan_cache.save(store, key, plan, replacing=last.id if is_spare else checkpoint)
    old = carried_over(known.scenario, plan.scenario, known.routes)
    store.plans.set_moved(plan_id, moved_orders(old, plan.sequences))
    return plan_id


def _terms(job: jobs.Job) -> dict[str, Any]:
    return {
        "seed": time.time_ns() % 2**31,  # so that solving again can find something new
        "workers": jobs.fair_share_of_cores(),
        "should_stop": job.should_stop,
    }


def _find_offer(
    request: _Request, problem: Problem, plan: Plan, plan_id: int, job: jobs.Job
) -> None:
    before = Before(plan.scenario, plan.sequences)
    free = replan(problem, before, freely=True, **request.options, **_terms(job))
    if not job.should_stop():
        saved = saving(plan, free)
        offer = Offer(routes=free.sequences if saved else (), saving=saved)
        request.store.plans.set_offer(plan_id, offer)


class _Follower:
    """Tells the job how far the solve is, and saves its best plan in case the server dies."""

    def __init__(self, job: jobs.Job, store: Scenarios, key: str, *, saves: bool) -> None:
        self.job, self.store, self.key, self.saves = job, store, key, saves
        self.drawn_at = 0.0
        self.checkpoint: int | None = None
        self.saved_at = 0.0
        self.saved_rank: tuple[float, ...] = ()

    def note_roads(self, done: float) -> None:
        self.job.text, self.job.fraction = "Fetching road distances", done
        if self.job.should_stop():
            raise InputError("Stopped. The roads fetched so far are kept for next time.")

    def note_progress(self, progress: Progress) -> None:
        job, plan = self.job, progress.plan
        unserved = f", {len(plan.missed):,} unserved" if plan.missed else ""
        best = Units(plan.scenario).objective(plan.objective)
        job.text, job.fraction = f"Solving: best so far {best}{unserved}", progress.fraction
        trace = job.partial.trace if job.partial else []
        thinned = trace[::2] if len(trace) >= _MOST_POINTS else trace
        drawn = job.partial.drawn if job.partial else plan
        if time.monotonic() > self.drawn_at + _MAP_SECONDS + plan.totals.stops / _STOPS_PER_SECOND:
            drawn, self.drawn_at = plan, time.monotonic()
        job.partial = SoFar(plan, drawn, [*thinned, (progress.seconds, plan.objective)])
        is_due = self.saves and progress.seconds > self.saved_at + _CHECKPOINT_SECONDS
        if is_due and plan.rank != self.saved_rank:
            unfinished = replace(plan, solver="an unfinished solve", seconds=progress.seconds)
            self.checkpoint = self.store.add_plan(self.key, unfinished, replacing=self.checkpoint)
            self.saved_at, self.saved_rank = progress.seconds, plan.rank
            job.has_saved = True
