"""The thread that puts stored reports into their days' plans."""

import datetime
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from vrptw_core import InputError, jobs
from vrptw_core.dispatch import plan_cache
from vrptw_core.dispatch.phones.inbox import apply_waiting
from vrptw_core.store import Database, day_key
from vrptw_core.store.database import database_path
from vrptw_core.store.driver_reports import DriverReports

# Reports that come within this time of each other share one new plan.
_PAUSE_SECONDS = 0.5
_AFTER_A_FAILURE_SECONDS = 30


@contextmanager
def applying_reports() -> Iterator[None]:
    """Runs the thread. It also applies reports that were stored before the server last stopped."""
    stop = threading.Event()
    threading.Thread(target=_work, args=(stop,), name="reports", daemon=True).start()
    try:
        yield
    finally:
        stop.set()


def _work(stop: threading.Event) -> None:
    not_before: dict[datetime.date, float] = {}
    while not stop.wait(_PAUSE_SECONDS):
        try:
            dates = DriverReports(Database()).dates_waiting() if database_path().exists() else []
        except InputError as error:
            logging.getLogger(__name__).error("Drivers' reports cannot be read: %s", error)
            stop.wait(_AFTER_A_FAILURE_SECONDS)
            continue
        for date in dates:
            # A solve restarts when its day changes, so a stream of reports would never let it
            # finish.
            job = jobs.find(jobs.solve_key(day_key(date)))
            is_solving = job and job.has_begun and not job.error
            if is_solving or time.monotonic() < not_before.get(date, 0):
                continue
            try:
                apply_waiting(Database(), date, plan_cache.problem_of)
            except Exception:  # they stay stored, and the Plan page says that they are waiting
                logging.getLogger(__name__).exception("The reports of %s were not applied", date)
                not_before[date] = time.monotonic() + _AFTER_A_FAILURE_SECONDS
