"""Fifty drivers' phones against the real server on loopback, while it solves or is killed."""

import datetime
import http.client
import json
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from statistics import median, quantiles
from typing import Any

from tests.browser.driving import App
from vrptw_core import Scenario, solve
from vrptw_core.dispatch.booking import book_orders
from vrptw_core.dispatch.phones.routes import SentRoute
from vrptw_core.dispatch.phones.sending import send
from vrptw_core.files.scenario_file import write_scenario
from vrptw_core.store import Database, OrderBook, Scenarios, day_key
from vrptw_core.store.accounts import Tokens, Users
from vrptw_core.store.driver_links import DriverLink, DriverLinks
from vrptw_core.store.driver_reports import DriverReports

from .scale import city

_DRIVERS, _ORDERS, _REPORTS_EACH = 50, 1000, 10
# A real driver reports every few minutes.
_SECONDS_APART = 3
_KILLS = 5
_DATE = datetime.date.today() + datetime.timedelta(days=1)


@dataclass
class Company:
    app: App
    database: Database
    scenario: Scenario
    token: str
    links: list[DriverLink]
    acknowledged: set[str] = field(default_factory=set)

    def request(self, method: str, path: str, body: str | None = None) -> Any:
        connection = http.client.HTTPConnection("127.0.0.1", self.app.port, timeout=60)
        try:
            headers = {"Authorization": f"Bearer {self.token}"} if "/api/" in path else {}
            connection.request(method, path, body and body.encode(), headers)
            response = connection.getresponse()
            assert response.status < 300, response.read()
            return json.loads(response.read())
        finally:
            connection.close()

    def report(self, link: DriverLink, stop: str) -> float:
        """Returns the seconds until it was acknowledged."""
        order, began = stop.rpartition(":")[2], time.perf_counter()
        tap = {"id": order, "stop": stop, "outcome": "done"}
        self.request("POST", f"/d/{link.token}/reports", json.dumps(tap))
        self.acknowledged.add(order)
        return time.perf_counter() - began

    def wait_until_applied(self) -> float:
        began = time.perf_counter()
        while DriverReports(self.database).dates_waiting():
            time.sleep(0.1)
        return time.perf_counter() - began

    def lost(self) -> int:
        """Of the acknowledged reports, those that are not in the day's plan exactly once."""
        orders = self.request("GET", f"/api/v1/days/{_DATE}")["progress"]["orders"]
        reported = [order["id"] for order in orders if order["is_reported"]]
        return sum(reported.count(order) != 1 for order in self.acknowledged)


@contextmanager
def _company() -> Iterator[Company]:
    generated = city(_ORDERS)
    van = generated.vehicle_types[0].replace(count=_DRIVERS)
    even = generated.settings.replace(use_all_vehicles=True, balance_weight=1)
    scenario = generated.replace(vehicle_types=[van], settings=even)
    with tempfile.TemporaryDirectory() as folder:
        database = Database(Path(folder, "planner.db"))
        book, store = OrderBook(database), Scenarios(database)
        book.set_setup(scenario)
        book_orders(book, scenario.orders, scenario.dimensions, _DATE)
        day = store.open(day_key(_DATE))
        assert day
        store.add_plan(day.id, plan := solve(day.scenario, seconds=5))
        send(database, _DATE, plan)
        Users(database).add("dispatcher", "dispatcher", "a password")
        links = list(DriverLinks(database).on(_DATE).values())
        assert len(links) == _DRIVERS
        app = App(Path(folder)).start()
        try:
            yield Company(app, database, scenario, Tokens(database).add("benchmark"), links)
        finally:
            app.kill()


def _stops_of(link: DriverLink) -> list[str]:
    return [stop.key for stop in SentRoute.model_validate_json(link.route).stops if stop.order]


def _report_during_solve(company: Company, path: str, body: str | None) -> str:
    """All send their first report at the same moment. Each fetches its route after a report."""
    job = f"/api/v1/jobs/{company.request('POST', path, body)['job']}"
    time.sleep(5)

    def drive(link: DriverLink) -> list[float]:
        rng, times = Random(link.driver), []
        for stop in _stops_of(link)[:_REPORTS_EACH]:
            times.append(company.report(link, stop))
            company.request("GET", f"/d/{link.token}/route")
            time.sleep(rng.uniform(0, 2 * _SECONDS_APART))
        return times

    with ThreadPoolExecutor(_DRIVERS) as pool:
        by_driver = list(pool.map(drive, company.links))
    assert company.request("GET", job)["state"] == "running"
    assert company.request("DELETE", job)["state"] == "done"
    times, burst = [t for each in by_driver for t in each], [each[0] for each in by_driver]
    waited = company.wait_until_applied()
    return (
        f"{len(times)} reports, median {median(times):.3f} s, 95th percentile "
        f"{quantiles(times, n=20)[-1]:.3f} s, slowest {max(times):.3f} s; of the 50 sent at once, "
        f"95th percentile {quantiles(burst, n=20)[-1]:.3f} s; all in the plan {waited:.1f} s after "
        f"the solve, {company.lost()} lost"
    )


def reports_while_replanning() -> str:
    """The drivers' own day is being planned again, so their reports wait for its end."""
    with _company() as company:
        return _report_during_solve(
            company, f"/api/v1/days/{_DATE}/plan?again=true&seconds=120", None
        )


def reports_while_solving() -> str:
    """Another scenario is being solved, so the reports also go into the plan as they come."""
    with _company() as company:
        return _report_during_solve(
            company, "/api/v1/solve?seconds=120", write_scenario(company.scenario)
        )


def reports_while_killed() -> str:
    """As a phone does, each driver sends a report again until it is acknowledged."""
    with _company() as company, ThreadPoolExecutor(_DRIVERS) as pool:

        def drive(link: DriverLink) -> None:
            for stop in _stops_of(link):
                while not _try_report(company, link, stop):
                    time.sleep(0.2)

        driving = [pool.submit(drive, link) for link in company.links]
        missing = 0
        for kill in range(1, _KILLS + 1):
            while len(company.acknowledged) < kill * _ORDERS / (_KILLS + 2):
                time.sleep(0.01)
            company.app.kill()
            promised, inbox = set(company.acknowledged), DriverReports(company.database)
            stored = {each.id for link in company.links for each in inbox.of(_DATE, link.driver)}
            missing += len(promised - stored)
            company.app.start()
        for each in driving:
            each.result()
        company.wait_until_applied()
        return (
            f"{len(company.acknowledged):,} reports acknowledged over {_KILLS} kills; {missing} "
            f"missing from the database after a kill, {company.lost()} from the plan at the end"
        )


def _try_report(company: Company, link: DriverLink, stop: str) -> bool:
    try:
        company.report(link, stop)
    except (OSError, http.client.HTTPException):
        return False
    return True


ALL = (reports_while_replanning, reports_while_solving, reports_while_killed)
