"""A solve as a background job, which saves its best plan as it goes."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from vrptw_core import InputError, Plan, Progress, build_problem, solve
from vrptw_core.model.units import Units
from vrptw_core.solvers import DEFAULT_SOLVER, SOLVERS
from vrptw_core.store import Scenarios
from vrptw_core.travel.roads import ServiceError, road_shapes

from .. import jobs, plans
from ..workspace import Workspace

_CHECKPOINT_SECONDS = 5
_MOST_POINTS = 400


@dataclass
class SoFar:
    plan: Plan
    trace: list[tuple[float, float]] = field(default_factory=list)


def job_key(space: Workspace) -> str:
    return f"solve-{space.id}"


def start(
    space: Workspace,
    *,
    solver: str = DEFAULT_SOLVER,
    seconds: float | None = None,
    parameters: Mapping[str, object] | None = None,
    only_fit_in: bool = False,
) -> None:
    """`only_fit_in` keeps the last plan's routes, and only inserts what they lack."""
    space.own()
    scenario, store, key, roads = space.scenario, space.store, space.id, space.roads(space.scenario)
    last = [stored.routes for plan_id in store.plan_ids(key)[:1] if (stored := store.plan(plan_id))]

    def work(job: jobs.Job) -> None:
        follower = _Follower(job, store, key)
        if roads:
            problem = build_problem(scenario, roads=roads, on_progress=follower.note_roads)
        else:
            problem = plans.problem_of(scenario)
        is_ready = SOLVERS[solver].is_prepared()
        job.text = "Solving" if is_ready else "Compiling the solver, which happens once"
        plan = solve(
            problem,
            solver=solver,
            seconds=seconds,
            iterations=0 if only_fit_in else None,
            seed=time.time_ns() % 2**31,  # so that solving again can find something new
            workers=jobs.fair_share_of_cores(),
            parameters=parameters,
            start=last[0] if last else (),
            on_progress=follower.note_progress,
            should_stop=job.should_stop,
        )
        job.partial = SoFar(plan)  # offered for download if it cannot be saved
        plans.save(store, key, plan, replacing=follower.checkpoint)
        job.partial, job.text = None, "Drawing the routes"
        try:
            road_shapes(plan, roads)
        except ServiceError as error:
            raise InputError(
                f"The plan is saved, but some legs are drawn straight. {error}"
            ) from error

    jobs.start(job_key(space), "Preparing", work)


class _Follower:
    """Tells the job how far the solve is, and saves its best plan in case the server dies."""

    def __init__(self, job: jobs.Job, store: Scenarios, key: str) -> None:
        self.job, self.store, self.key = job, store, key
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
        job.partial = SoFar(plan, [*thinned, (progress.seconds, plan.objective)])
        if progress.seconds > self.saved_at + _CHECKPOINT_SECONDS and plan.rank != self.saved_rank:
            unfinished = replace(plan, solver="an unfinished solve", seconds=progress.seconds)
            self.checkpoint = self.store.add_plan(self.key, unfinished, replacing=self.checkpoint)
            self.saved_at, self.saved_rank = progress.seconds, plan.rank
