"""Solves many cases, on this machine's cores or on a Dask cluster."""

import logging
from collections.abc import Callable, Hashable, Iterator, Mapping
from concurrent import futures
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

from ..api import Progress, available_cores, check_limits, solve
from ..model import InputError, Problem, Route, Scenario
from ..solvers import DEFAULT_SOLVER
from ..travel import build_problem
from ..travel.roads import RoadSource
from .cluster import Cluster
from .study import Case, Result, Study

Key = TypeVar("Key", bound=Hashable)
_POLL_SECONDS = 0.2
# Even with a tiny share, a search needs this much to repair the plan that it starts from.
_MIN_SECONDS, _MIN_ITERATIONS = 0.05, 200


@dataclass(frozen=True, kw_only=True)
class StudyOptions:
    """How a study is run. `seconds` and `iterations` are for each case."""

    seconds: float | None = 5
    iterations: int | None = None
    seed: int = 0
    workers: int | None = None
    """Cases solved at once on this machine. The default is one for each core."""
    scheduler: str | None = None
    solver: str = DEFAULT_SOLVER
    parameters: Mapping[str, object] = field(default_factory=dict)
    roads: RoadSource | None = None
    """The road source for places that a study adds, if it is not one of the configured sources."""
    should_stop: Callable[[], bool] = lambda: False
    on_progress: Callable[[float, Study], None] = lambda *_: None

    def __post_init__(self) -> None:
        check_limits(self.seconds, self.iterations, self.seed, self.workers)

    def part(self, share: float) -> "StudyOptions":
        seconds, count = self.seconds, self.iterations
        return replace(
            self,
            seconds=seconds and max(seconds * share, min(seconds, _MIN_SECONDS)),
            iterations=count and max(round(count * share), min(count, _MIN_ITERATIONS)),
        )


@dataclass(frozen=True, kw_only=True)
class SolveTask:
    case: Case
    start: tuple[Route, ...] = ()
    share: float = 1
    """The share of the time limit, or of the iterations, that the options give each case."""
    repeat: int = 0
    """Added to the seed."""
    is_trial: bool = False
    """True if only the figures are needed: no reasons for unserved orders, and no trace."""


class Runner:
    """A context manager that holds the threads or the cluster for all rounds of one study."""

    def __init__(self, options: StudyOptions) -> None:
        self.options = options
        self.failure = ""
        """Why the cluster can no longer run anything. Empty while it works."""
        self.cluster = Cluster(options.scheduler) if options.scheduler else None
        self.executor = (
            self.cluster.executor
            if self.cluster
            else futures.ThreadPoolExecutor(options.workers or available_cores(), "study")
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.cluster:
            self.cluster.close()
        else:
            self.executor.shutdown(cancel_futures=True)

    @property
    def is_stopped(self) -> bool:
        return bool(self.failure) or self.options.should_stop()

    def interruption_details(self) -> dict[str, Any]:
        """The fields of a study's details that say why it ended early."""
        stopped = "The study was stopped before it finished." * self.options.should_stop()
        return {"interruption": self.failure or stopped, "is_cluster_lost": bool(self.failure)}

    def run(self, tasks: Mapping[Key, SolveTask]) -> Iterator[tuple[Key, Result]]:
        """Yields results as they finish. A failed task yields its error; the others continue."""
        waiting = {}
        for key, task in tasks.items():
            if self.is_stopped:
                break
            try:
                waiting[self._submit(task)] = key
            except InputError as error:
                yield key, Result(case=task.case, error=str(error))
        while waiting and not self.failure:
            if self.options.should_stop():
                waiting = {future: key for future, key in waiting.items() if not future.cancel()}
            for future in futures.wait(waiting, _POLL_SECONDS, futures.FIRST_COMPLETED).done:
                key = waiting.pop(future)
                yield key, _result_of(future, tasks[key].case)
            self.failure = self.cluster.failure() if self.cluster else ""

    def _submit(self, task: SolveTask) -> "futures.Future[Result]":
        scenario, options = task.case.scenario, self.options.part(task.share)
        given: Scenario | Problem = scenario
        if scenario.travel.roads and (self.cluster or options.roads):
            problem = build_problem(scenario, roads=options.roads)  # this fills the road cache
            given = problem if self.cluster else scenario  # a cluster has no such cache
        limits = (options.seconds, options.iterations, options.seed + task.repeat)
        stop = None if self.cluster else options.should_stop
        return self.executor.submit(_solve, task, given, *limits, stop)


def _result_of(future: "futures.Future[Result]", case: Case) -> Result:
    try:
        return future.result()
    except InputError as error:
        return Result(case=case, error=str(error))
    except (Exception, futures.CancelledError) as error:
        logging.getLogger(__name__).exception("The case %r failed", case.label)
        return Result(case=case, error=f"This run failed: {type(error).__name__}: {error}")


def _solve(
    task: SolveTask,
    given: Scenario | Problem,
    seconds: float | None,
    iterations: int | None,
    seed: int,
    should_stop: Callable[[], bool] | None,
) -> Result:
    trace: list[tuple[float, float]] = []

    def note(progress: Progress) -> None:
        plan = progress.plan
        if not (plan.missed or (trace and trace[-1][1] == plan.objective)):
            trace.append((progress.seconds, plan.objective))

    # A trial is too short for the optimality proof that "auto" attempts on small problems.
    is_quick = task.is_trial and task.case.solver == "auto"
    plan = solve(
        given,
        solver="search" if is_quick else task.case.solver,
        parameters=task.case.parameters,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=1,
        start=task.start,
        on_progress=None if task.is_trial else note,
        should_stop=should_stop,
        explain=not task.is_trial,
    )
    return Result(case=task.case, plan=plan, trace=(*trace, (plan.seconds, plan.objective)))
