"""Background work, in one queue for the dashboard and the HTTP API. A job is found by its key."""

import logging
import os
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .api import available_cores
from .model import InputError
from .model.units import counted

_MAX_FAILURES_KEPT = 20
# Jobs run at a lower priority than pages. Any lower, and a solve that shares its core with the
# browser would get too little time.
_NICENESS = 5
LIMIT_VARIABLE = "VRPTW_MAX_SOLVES"
# A solve of 10,000 orders takes up to 2 GB.
_DEFAULT_PARALLEL_SOLVES = 2


@dataclass(eq=False)
class Job:
    text: str
    fraction: float = 0
    partial: Any = None
    """The partial result, for showing progress."""
    error: InputError | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    has_begun: bool = False
    """True once the job has left the queue and started."""
    has_saved: bool = False
    """True if some results are already saved, even if the job fails later."""
    then: "Callable[[Job], None] | None" = None
    """The work to run next, when the job is being stopped for a restart."""
    ended: threading.Event = field(default_factory=threading.Event)

    def should_stop(self) -> bool:
        return self.stop.is_set()


# A job that succeeds has saved its result, and is removed. A failed job stays until it is
# dismissed.
_jobs: dict[str, Job] = {}
_changed = threading.Condition()
# The jobs that solve, in order of arrival. The first few run, and the others wait.
_queue: list[Job] = []


def find(key: str) -> Job | None:
    return _jobs.get(key)


def is_running(key: str) -> bool:
    return bool((job := find(key)) and not job.error)


def running_count() -> int:
    return max(1, sum(not job.error for job in list(_jobs.values())))


def _max_parallel_solves() -> int:
    given = os.environ.get(LIMIT_VARIABLE) or str(_DEFAULT_PARALLEL_SOLVES)
    if not (given.isdecimal() and int(given) > 0):
        raise InputError(f"{LIMIT_VARIABLE} must be a whole number above 0, not '{given}'.")
    return int(given)


def fair_share_of_cores() -> int:
    return max(1, available_cores() // max(1, min(len(_queue), _max_parallel_solves())))


def start(
    key: str,
    text: str,
    work: Callable[[Job], None],
    *,
    solves: bool = True,
    restart: bool = False,
) -> Job:
    """Starts a job. If one with this key is running, it is kept, or with `restart` replaced."""
    with _changed:
        if (job := find(key)) and not job.error:
            if restart:
                job.then = work
                job.stop.set()
            return job
        failed = [name for name, other in _jobs.items() if other.error]
        for old in failed[:-_MAX_FAILURES_KEPT]:
            dismiss(old)
        job = _jobs[key] = Job(text)
        _queue.extend([job] * solves)
        threading.Thread(target=_run, args=(key, job, work), name=key, daemon=True).start()
        return job


def _run(key: str, job: Job, first: Callable[[Job], None]) -> None:
    if sys.platform == "linux":  # there, this affects only this thread and those that it starts
        os.nice(_NICENESS)
    work: Callable[[Job], None] | None = first
    while work:
        error = _attempt(job, work)
        with _changed:
            work, job.then = job.then, None
            if work:
                job.stop.clear()
                continue
            job.error = error
            if error is None:
                del _jobs[key]
            if job in _queue:
                _queue.remove(job)
            job.ended.set()
            _changed.notify_all()


def _attempt(job: Job, work: Callable[[Job], None]) -> InputError | None:
    try:
        if _wait_for_turn(job):
            job.has_begun = True
            work(job)
    except InputError as error:
        return type(error)(*error.problems)  # without the traceback, which holds matrices
    except Exception as error:
        logging.getLogger(__name__).exception("%s failed", job.text)
        kept = "The work done so far is saved." if job.has_saved else "Nothing was changed."
        return InputError(f"That failed unexpectedly ({type(error).__name__}: {error}). {kept}")
    return None


def _wait_for_turn(job: Job) -> bool:
    """Waits until the job may run. Returns False if the job is stopped first."""
    text = job.text
    with _changed:
        while job in _queue and (ahead := _queue.index(job)) >= _max_parallel_solves():
            if job.should_stop():
                return False
            job.text = f"Waiting for its turn, behind {counted(ahead, 'other solve')}"
            _changed.wait(0.2)
    job.text = text
    return True


def dismiss(key: str) -> None:
    if not is_running(key):
        _jobs.pop(key, None)


def stop_all() -> None:
    """Stops every job. Call this when the server shuts down."""
    with _changed:
        for job in _jobs.values():
            job.then = None
            job.stop.set()


def solve_key(scenario_id: str) -> str:
    """A scenario has one solve at a time, whoever asked for it."""
    return f"solve-{scenario_id}"
