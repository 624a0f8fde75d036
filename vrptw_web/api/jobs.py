"""Solves that were asked for over HTTP. They wait in the same queue as the dashboard's."""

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
from ..replies import Json
from .shapes import JobState

router = APIRouter()

LONGEST_SECONDS = 300
MOST_UNFINISHED = 20
JOBS_PER_TOKEN = RateLimit("jobs", "30 per minute")
_MOST_KEPT = 200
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


class Terms(TypedDict):
    """Arguments for `solve` or `plan_day`."""

    workers: int
    should_stop: Callable[[], bool]
    on_progress: Callable[[Progress], None]


@dataclass
class _Ticket:
    owner: Actor
    job: jobs.Job
    result: bytes | None = None
    """As compressed JSON, since many are kept."""


_tickets: dict[str, _Ticket] = {}
_lock = threading.Lock()


def submit(owner: Actor, work: Callable[[Terms], dict[str, Any]], *, key: str = "") -> Json:
    """Raises 409 if a job with that key is running, and 429 beyond the token's limits."""
    name = secrets.token_urlsafe(12)

    def run(job: jobs.Job) -> None:
        with _lock:
            ticket = _tickets[name]
        ticket.result = zlib.compress(json.dumps(work(_terms(job)), allow_nan=False).encode(), 1)

    with _lock:
        if key and jobs.is_running(key):
            raise HTTPException(
                409, "That day is already being planned. Try again when it is done."
            )
        _check_limits(owner)
        key = key or f"api-{name}"
        _tickets[name] = _Ticket(owner, jobs.start(key, f"Planning for {owner.name}", run))
        ended = [other for other, ticket in _tickets.items() if ticket.job.ended.is_set()]
        for old in ended[:-_MOST_KEPT]:
            del _tickets[old]
    return Json({"job": name}, 202)


def _check_limits(owner: Actor) -> None:
    own = [ticket for ticket in _tickets.values() if ticket.owner == owner]
    if sum(not ticket.job.ended.is_set() for ticket in own) >= MOST_UNFINISHED:
        message = f"This token has {MOST_UNFINISHED} unfinished jobs. Wait for one, or stop one."
        raise too_many_requests(message, retry_after=10)
    message = f"A token may start at most {JOBS_PER_TOKEN.amount} jobs per minute."
    JOBS_PER_TOKEN.check(owner.name, message=message)


def _terms(job: jobs.Job) -> Terms:
    # A little more than the longest limit, which leaves out loading the solver.
    deadline = time.monotonic() + LONGEST_SECONDS + _STOPS_WITHIN_SECONDS

    def note(progress: Progress) -> None:
        job.fraction = progress.fraction

    return Terms(
        workers=jobs.fair_share_of_cores(),
        should_stop=lambda: job.should_stop() or time.monotonic() > deadline,
        on_progress=note,
    )


@router.get("/jobs/{job}", response_model=JobState)
def get_job(request: Request, job: str) -> Json:
    """A job's state, and its result once it is done. Only the token that started it sees it."""
    return _state(_ticket(request, job))


@router.delete("/jobs/{job}", response_model=JobState)
def stop_job(request: Request, job: str) -> Json:
    """Stops the job, and keeps the best plan so far as its result."""
    ticket = _ticket(request, job)
    if ticket.result is None:
        ticket.job.stop.set()
        ticket.job.ended.wait(_STOPS_WITHIN_SECONDS)
    return _state(ticket)


def _ticket(request: Request, name: str) -> _Ticket:
    ticket = _tickets.get(name)
    if ticket is None or ticket.owner != request.state.actor:
        raise HTTPException(
            404, f"There is no such job. The last {_MOST_KEPT} are kept, until the server stops."
        )
    return ticket


def _state(ticket: _Ticket) -> Json:
    has_ended, error = ticket.job.ended.is_set(), ticket.job.error
    if has_ended and ticket.result is not None:
        return Json({"state": "done", "result": json.loads(zlib.decompress(ticket.result))})
    if has_ended:
        problems = error.problems if error else ["The job was stopped before it found a plan."]
        return Json({"state": "failed", "result": None, "problems": problems})
    return Json({"state": "running" if ticket.job.has_begun else "queued", "result": None})
