"""Solves many cases, on this machine's cores or on a Dask cluster."""

import logging
from collections.abc import Callable, Iterator, Mapping
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ..api import Progress, available_cores, check_limits, solve
from ..model import InputError, Problem, Route, Scenario
from ..travel import build_problem
from .study import Case, Result, Study

_LOOK_EVERY_SECONDS = 0.2


@dataclass(frozen=True, kw_only=True)
class Terms:
    """How a study is run. `seconds` and `iterations` are for each case."""

    seconds: float | None = 5
    iterations: int | None = None
    seed: int = 0
    workers: int | None = None
    """Cases solved at once on this machine. The default is one for each core."""
    scheduler: str | None = None
    should_stop: Callable[[], bool] = lambda: False
    on_progress: Callable[[float, Study], None] = lambda *_: None

    def __post_init__(self) -> None:
        check_limits(self.seconds, self.iterations, self.seed, self.workers)

    def part(self, share: float) -> "Terms":
        seconds, iterations = self.seconds, self.iterations
        return replace(
            self,
            seconds=seconds and seconds * share,
            iterations=iterations and round(iterations * share),
        )


@dataclass(frozen=True, kw_only=True)
class Task:
    case: Case
    start: tuple[Route, ...] = ()
    workers: int = 1
    share: float = 1
    """Of the time, or the iterations, that the terms give each case."""


def run_tasks(tasks: Mapping[int, Task], terms: Terms) -> Iterator[tuple[int, Result]]:
    """Yields each result as it comes. A task that fails yields its error, and the rest go on."""
    stop = None if terms.scheduler else terms.should_stop
    with _executor(terms) as executor:
        waiting = {}
        for key, task in tasks.items():
            try:
                # A cluster has neither this machine's cache of roads nor its sources.
                scenario = task.case.scenario
                given = (
                    build_problem(scenario)
                    if terms.scheduler and scenario.travel.roads
                    else scenario
                )
                own = terms.part(task.share)
                limits = (own.seconds, own.iterations, terms.seed)
                waiting[executor.submit(_solve, task, given, *limits, stop)] = key
            except InputError as error:
                yield key, Result(case=task.case, error=str(error))
        while waiting:
            if terms.should_stop():
                waiting = {future: key for future, key in waiting.items() if not future.cancel()}
            for future in futures.wait(waiting, _LOOK_EVERY_SECONDS, futures.FIRST_COMPLETED).done:
                key = waiting.pop(future)
                yield key, _outcome(future, tasks[key].case)


def _outcome(future: "futures.Future[Result]", case: Case) -> Result:
    try:
        return future.result()
    except InputError as error:
        return Result(case=case, error=str(error))
    except (Exception, futures.CancelledError) as error:
        logging.getLogger(__name__).exception("The case %r failed", case.label)
        return Result(case=case, error=f"This run failed: {type(error).__name__}: {error}")


@contextmanager
def _executor(terms: Terms) -> Iterator[futures.Executor]:
    if not terms.scheduler:
        with futures.ThreadPoolExecutor(terms.workers or available_cores(), "study") as threads:
            yield threads
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("A cluster needs Dask: pip install 'dask[distributed]'.") from None
    try:
        client = Client(terms.scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"The Dask scheduler {terms.scheduler} cannot be reached: {error}."
        ) from error
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except TimeoutError:
            raise InputError(f"The Dask scheduler {terms.scheduler} has no workers.") from None
        yield client.get_executor(pure=False)


def _solve(
    task: Task,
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

    plan = solve(
        given,
        solver=task.case.solver,
        parameters=task.case.parameters,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=task.workers,
        start=task.start,
        on_progress=note,
        should_stop=should_stop,
    )
    return Result(case=task.case, plan=plan, trace=(*trace, (plan.seconds, plan.objective)))
