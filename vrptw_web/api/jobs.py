"""Solve jobs requested over HTTP. They wait in the same queue as those of the dashboard."""

import json
import secrets
import threading
import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypedDict

from fastapi import APIRouter, HTTPException, Query, Request

from vrptw_core import Progress, jobs
from vrptw_core.store import Actor

from ..rate_limits import RateLimit, too_many_requests
from ..responses import Json
from .schemas import JobState

router = APIRouter()

LONGEST_SECONDS = 300
MAX_UNFINISHED = 20
JOBS_PER_TOKEN = RateLimit("jobs", "30 per minute")
_MAX_KEPT = 200
_STOPS_WITHIN_SECONDS = 10

Seconds = Annotated[
    float | None,
    Query(
        gt=0,
        le=LONGEST_SECONDS,
        allow_inf_nan=False,
        description=f"Time limit in seconds, at most {LONGEST_SECONDS}. Without one, the search "
        "runs until the plan stops improving.",
    ),
]


class JobOptions(TypedDict):
    """Keyword arguments for `solve` or `plan_day`."""

    workers: int
    should_stop: Callable[[], bool]
    on_progress: Callable[[Progress], None]


@dataclass
class _ApiJob:
    owner: Actor
    job: jobs.Job
    result: bytes | None = None
    """The result as compressed JSON, since many results are kept in memory."""


_api_jobs: dict[str, _ApiJob] = {}
_lock = threading.Lock()


def submit(owner: Actor, work: Callable[[JobOptions], dict[str, Any]], *, key: str = "") -> Json:
    """Raises 409 if a job with that key is running, and 429 beyond the token's limits."""
    name = secrets.token_urlsafe(12)

    def run(job: jobs.Job) -> None:
        with _lock:
            api_job = _api_jobs[name]
        api_job.result = zlib.compress(
            json.dumps(work(_options_for(job)), allow_nan=False).encode(), 1
        )

    with _lock:
        if key and jobs.is_running(key):
            raise HTTPException(
                409, "That day is already being planned. Try again when it is done."
            )
        _check_limits(owner)
        key = key or f"api-{name}"
        _api_jobs[name] = _ApiJob(owner, jobs.start(key, f"Planning for {owner.name}", run))
        ended = [other for other, api_job in _api_jobs.items() if api_job.job.ended.is_set()]
        for old in ended[:-_MAX_KEPT]:
            del _api_jobs[old]
    return Json({"job": name}, 202)


def _check_limits(owner: Actor) -> None:
    own = [api_job for api_job in _api_jobs.values() if api_job.owner == owner]
    if sum(not api_job.job.ended.is_set() for api_job in own) >= MAX_UNFINISHED:
        message = f"This token has {MAX_UNFINISHED} unfinished jobs. Wait for one, or stop one."
        raise too_many_requests(message, retry_after=10)
    message = f"A token may start at most {JOBS_PER_TOKEN.amount} jobs per minute."
    JOBS_PER_TOKEN.check(owner.name, message=message)


def _options_for(job: jobs.Job) -> JobOptions:
    # Slightly more than the longest time limit, which does not include loading the solver.
    deadline = time.monotonic() + LONGEST_SECONDS + _STOPS_WITHIN_SECONDS

    def note(progress: Progress) -> None:
        job.fraction = progress.fraction

    return JobOptions(
        workers=jobs.fair_share_of_cores(),
        should_stop=lambda: job.should_stop() or time.monotonic() > deadline,
        on_progress=note,
    )


@router.get("/jobs/{job}", response_model=JobState)
def get_job(request: Request, job: str) -> Json:
    """A job's state, and its result once it is done. Only the token that started it sees it."""
    return _state(_find_job(request, job))


@router.delete("/jobs/{job}", response_model=JobState)
def stop_job(request: Request, job: str) -> Json:
    """Stops the job, and keeps the best plan so far as its result."""
    api_job = _find_job(request, job)
    if api_job.result is None:
        api_job.job.stop.set()
        api_job.job.ended.wait(_STOPS_WITHIN_SECONDS)
    return _state(api_job)


def _find_job(request: Request, name: str) -> _ApiJob:
    api_job = _api_jobs.get(name)
    if api_job is None or api_job.owner != request.state.actor:
        raise HTTPException(
            404, f"There is no such job. The last {_MAX_KEPT} are kept, until the server stops."
        )
    return api_job


def _state(api_job: _ApiJob) -> Json:
    has_ended, error = api_job.job.ended.is_set(), api_job.job.error
    if has_ended and api_job.result is not None:
        return Json({"state": "done", "result": json.loads(zlib.decompress(api_job.result))})
    if has_ended:
        problems = error.problems if error else ["The job was stopped before it found a plan."]
        return Json({"state": "failed", "result": None, "problems": problems})
    return Json({"state": "running" if api_job.job.has_begun else "queued", "result": None})
