"""A solve as a background job, which saves its best plan as it goes."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from vrptw_core import InputError, Plan, Problem, Progress, build_problem, jobs, solve
from vrptw_core.dispatch import plan_cache
from vrptw_core.dispatch.carry_over import carried_over
from vrptw_core.dispatch.day import order_precedence
from vrptw_core.dispatch.phones.inbox import apply_waiting
from vrptw_core.dispatch.plan_history import is_current, latest, undo_target
from vrptw_core.dispatch.replanning import PreviousPlan, moved_orders, replan, saving
from vrptw_core.model.units import Units
from vrptw_core.solvers import DEFAULT_SOLVER, SOLVERS
from vrptw_core.store import Offer, OrderBook, SavedPlan, Scenarios, date_of
from vrptw_core.travel.roads import RoadSource
from vrptw_core.travel.shapes import fetch_road_shapes

from ..session_state import Workspace

_CHECKPOINT_SECONDS = 5
_MAX_POINTS = 400
# The time between redraws of the best routes so far. Large plans wait longer.
_MAP_SECONDS = 2
_STOPS_PER_SECOND = 300


@dataclass
class PartialResult:
    plan: Plan
    drawn: Plan
    """The plan on the map, which changes less often."""
    trace: list[tuple[float, float]] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class _Request:
    store: Scenarios
    key: str
    alternative_job_key: str
    roads: RoadSource | None
    keep_drivers: bool
    since: int | None
    options: Mapping[str, Any]
    """Keyword arguments for `solve`."""


def job_key(workspace: Workspace) -> str:
    return jobs.solve_key(workspace.id)


def alternative_job_key(workspace: Workspace) -> str:
    """The key of the job that follows a re-plan, to see what a full re-optimisation saves."""
    return f"solve-alternative-{workspace.id}"


def start(
    workspace: Workspace,
    *,
    solver: str = DEFAULT_SOLVER,
    seconds: float | None = None,
    parameters: Mapping[str, object] | None = None,
    keep_drivers: bool | None = None,
    since: int | None = None,
) -> None:
    """Starts a solve, which replaces one that is running.

    With `keep_drivers`, an order changes driver only for a clear saving. That is the default for a
    day, and for a fleet with named drivers. `since` is the id of the plan that the drivers know,
    if the current plan is only an intermediate step toward the new one.
    """
    workspace.own()
    if keep_drivers is None:
        keep_drivers = bool(workspace.date) or any(
            kind.drivers for kind in workspace.scenario.vehicle_types
        )
    request = _Request(
        store=workspace.store,
        key=workspace.id,
        alternative_job_key=alternative_job_key(workspace),
        roads=workspace.roads(workspace.scenario),
        keep_drivers=keep_drivers and SOLVERS[solver].plans_from_now,
        since=since,
        options={"solver": solver, "seconds": seconds, "parameters": parameters},
    )
    if earlier := jobs.find(request.alternative_job_key):
        earlier.stop.set()
    jobs.start(job_key(workspace), "Preparing", partial(_work, request), restart=True)


def _work(request: _Request, job: jobs.Job) -> None:
    while not _solve_and_save(request, job) and not job.should_stop():
        pass


def _solve_and_save(request: _Request, job: jobs.Job) -> bool:
    """Returns False if the day changed in the meantime, so that it must be planned once more."""
    store, key = request.store, request.key
    if date := date_of(key):
        apply_waiting(store.database, date, plan_cache.problem_of)
    with store.database.reading():
        saved, last = latest(store, key), store.current_plan(key)
        ranks = order_precedence(OrderBook(store.database), saved.date) if saved.date else None
    # Drivers may be working from a day's plan, so only a finished one replaces it.
    is_in_use = bool(last and (saved.date or saved.scenario.progress))
    tracker = _ProgressTracker(job, store, key, saves=not is_in_use)
    if request.roads:
        problem = build_problem(
            saved.scenario, roads=request.roads, on_progress=tracker.on_road_progress
        )
    else:
        problem = plan_cache.problem_of(saved.scenario)
    solver = SOLVERS[request.options["solver"]]
    job.text = "Solving" if solver.is_prepared() else "Preparing the planner (first time only)"
    options = {**request.options, **_job_options(job), "on_progress": tracker.on_solve_progress}
    before = PreviousPlan(last.scenario, last.routes) if last else None
    if solver.plans_from_now:
        plan = replan(problem, before, freely=not request.keep_drivers, precedence=ranks, **options)
    else:
        plan = solve(problem, start=before.routes if before else (), **options)
    job.partial = PartialResult(plan, plan)  # offered for download if it cannot be saved
    with store.database.writing():
        now = latest(store, key)
        is_same_plan = store.plans.current(key) in (last and last.id, tracker.checkpoint or -1)
        is_stale = not (is_current(plan.scenario, now.scenario) and is_same_plan)
        if is_stale and (is_in_use or now.scenario.progress):
            return False
        plan_id = _save(request, plan, last, tracker.checkpoint)
    job.partial, job.text, job.has_saved = None, "Drawing the routes", True
    if is_stale and saved.date:
        return False
    if before and request.keep_drivers and not job.should_stop():
        work = partial(_find_alternative, request, problem, plan, plan_id)
        jobs.start(request.alternative_job_key, "Re-optimising all routes", work, restart=True)
    if warning := fetch_road_shapes([plan], request.roads):
        raise InputError(f"The plan is saved. {warning}")
    return True


def _save(request: _Request, plan: Plan, last: SavedPlan | None, checkpoint: int | None) -> int:
    store, key = request.store, request.key
    known = (store.plan(request.since) if request.since else None) or last
    if not (last and known and request.keep_drivers):
        return plan_cache.save(store, key, plan, replacing=checkpoint)
    # The intermediate plan is kept if the day's progress changed, since Undo then stops at it.
    can_replace = known.id != last.id and known.scenario.progress == plan.scenario.progress
    can_replace = can_replace and undo_target(store, key) == known.id
    plan_id = plan_cache.save(store, key, plan, replacing=last.id if can_replace else checkpoint)
    old = carried_over(known.scenario, plan.scenario, known.routes)
    store.plans.set_moved(plan_id, moved_orders(old, plan.sequences))
    return plan_id


def _job_options(job: jobs.Job) -> dict[str, Any]:
    return {
        "seed": time.time_ns() % 2**31,  # so that solving again can find something new
        "workers": jobs.fair_share_of_cores(),
        "should_stop": job.should_stop,
    }


def _find_alternative(
    request: _Request, problem: Problem, plan: Plan, plan_id: int, job: jobs.Job
) -> None:
    before = PreviousPlan(plan.scenario, plan.sequences)
    free = replan(problem, before, freely=True, **request.options, **_job_options(job))
    if not job.should_stop():
        saved = saving(plan, free)
        offer = Offer(routes=free.sequences if saved else (), saving=saved)
        request.store.plans.set_offer(plan_id, offer)


class _ProgressTracker:
    """Reports the solve's progress to the job, and saves its best plan in case the server stops."""

    def __init__(self, job: jobs.Job, store: Scenarios, key: str, *, saves: bool) -> None:
        self.job, self.store, self.key, self.saves = job, store, key, saves
        self.drawn_at = 0.0
        self.checkpoint: int | None = None
        self.saved_at = 0.0
        self.saved_rank: tuple[float, ...] = ()

    def on_road_progress(self, done: float) -> None:
        self.job.text, self.job.fraction = "Fetching road distances", done
        if self.job.should_stop():
            raise InputError("Stopped. The roads fetched so far are kept for next time.")

    def on_solve_progress(self, progress: Progress) -> None:
        job, plan = self.job, progress.plan
        unserved = f", {len(plan.missed):,} unserved" if plan.missed else ""
        best = Units(plan.scenario).objective(plan.objective)
        job.text, job.fraction = f"Solving: best so far {best}{unserved}", progress.fraction
        trace = job.partial.trace if job.partial else []
        thinned = trace[::2] if len(trace) >= _MAX_POINTS else trace
        drawn = job.partial.drawn if job.partial else plan
        if time.monotonic() > self.drawn_at + _MAP_SECONDS + plan.totals.stops / _STOPS_PER_SECOND:
            drawn, self.drawn_at = plan, time.monotonic()
        job.partial = PartialResult(plan, drawn, [*thinned, (progress.seconds, plan.objective)])
        is_due = self.saves and progress.seconds > self.saved_at + _CHECKPOINT_SECONDS
        if is_due and plan.rank != self.saved_rank:
            unfinished = replace(plan, solver="an unfinished solve", seconds=progress.seconds)
            self.checkpoint = self.store.add_plan(self.key, unfinished, replacing=self.checkpoint)
            self.saved_at, self.saved_rank = progress.seconds, plan.rank
            job.has_saved = True
