"""Background work: the queue, and a solve whose day changes while it runs."""

import threading
import time

import pytest

from tests.dispatch.firm import SETUP, Firm
from tests.dispatch.road import Road
from vrptw_core import Order, jobs
from vrptw_ui.plan import solve_job
from vrptw_ui.session_state import Workspace
from vrptw_web.phones.worker import applying_reports

from .waiting import until


def test_solves_wait_their_turn_and_a_waiting_one_can_be_stopped(monkeypatch):
    monkeypatch.setenv(jobs.LIMIT_VARIABLE, "1")
    begun, may_end = [], threading.Event()
    for name in "abc":
        jobs.start(name, "", lambda _, name=name: (begun.append(name), may_end.wait()))
    until(lambda: begun and "behind 2 other solves" in jobs.find("c").text)
    jobs.find("b").stop.set()
    until(lambda: not jobs.find("b"))
    assert begun == ["a"]
    may_end.set()
    until(lambda: not jobs.find("c"))
    assert begun == ["a", "c"]


@pytest.mark.parametrize(
    ("has_saved", "said"), [(False, "Nothing was changed"), (True, "is saved")]
)
def test_a_failure_says_whether_anything_was_saved(has_saved, said):
    def work(job):
        job.has_saved = has_saved
        raise ZeroDivisionError

    jobs.start("failing", "", work)
    until(lambda: not jobs.is_running("failing"))
    assert said in str(jobs.find("failing").error)
    jobs.dismiss("failing")


def test_a_solve_starts_from_waiting_reports_and_is_not_restarted_by_later_ones():
    road = Road()
    workspace = Workspace(road.database, road.saved)
    road.store_tap("Ana", "a", "08:30")
    with applying_reports():
        solve_job.start(workspace, seconds=300)
        job = jobs.find(solve_job.job_key(workspace))
        until(lambda: job.partial)
        road.store_tap("Ana", "b", "09:00")
        time.sleep(1.2)  # two turns of the thread that applies them
        assert road.outcomes == {"a": "done"}
        job.stop.set()
        until(lambda: road.outcomes == {"a": "done", "b": "done"})
    assert [v.made_by for v in road.store.plans.versions(road.key).values()][1] == "search"


@pytest.mark.parametrize("asks_again", [True, False])
def test_an_order_that_comes_in_during_a_solve_is_planned(asks_again):
    firm = Firm()
    firm.book.set_setup(SETUP)
    firm.add(
        *(Order(id=f"o{n}", lat=40 + n / 99, lon=-3 + n % 3 / 50, demand=3) for n in range(30))
    )
    workspace = Workspace(firm.book.database, firm.saved)
    key = solve_job.job_key(workspace)
    solve_job.start(workspace, seconds=600 if asks_again else 1.5)
    until(lambda: jobs.find(key).partial)
    firm.add(Order(id="late", lat=40.1, lon=-3.1, demand=1))
    if asks_again:
        solve_job.start(workspace, seconds=0.1)
    until(lambda: not jobs.find(key) and not jobs.find(solve_job.alternative_job_key(workspace)))
    assert firm.is_up_to_date and firm.states["late"] == "planned"
