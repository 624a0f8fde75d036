"""Reports are stored first, and put into the day's plan afterwards, each exactly once."""

import datetime
from collections.abc import Callable
from dataclasses import replace

from ...files.exports.calls import name_and_id
from ...model import DayProgress, Problem, Scenario
from ...model.progress import Outcome
from ...store import Database, OrderBook, Scenarios, Setup, day_key
from ...store.driver_links import DriverLink, DriverLinks
from ...store.driver_reports import DriverReport, DriverReports
from ...travel import build_problem
from ..carry_over import carried_over
from ..clock import WorkingPlan
from ..plan_history import latest
from .applying import ReportApplier
from .routes import SentRoute
from .stop_keys import StopKey

Date = datetime.date
BY_PHONE = "drivers' reports"


def outcomes_of(
    database: Database, link: DriverLink, route: SentRoute, progress: DayProgress | None
) -> dict[str, Outcome]:
    """The reported outcomes of the driver's stops. A dispatcher's later report overrides them."""
    of_orders = {report.order: report.outcome for report in progress.reports} if progress else {}
    whole = {s.key: s.order for s in route.stops if s.kind == "order" and not s.is_part}
    found = {key: of_orders[order] for key, order in whole.items() if order in of_orders}
    newest = {each.stop: each for each in DriverReports(database).of(link.date, link.driver)}
    for report in newest.values():
        if report.state == "applied" and report.stop in whole:
            continue
        if report.outcome == "open":
            found.pop(report.stop, None)
        else:
            found[report.stop] = report.outcome
    return found


def apply_waiting(
    database: Database, date: Date, build: Callable[[Scenario], Problem] = build_problem
) -> None:
    """The work is done outside a transaction, so that it never keeps a phone waiting."""
    while not _try_to_apply(database, date, build):
        pass


def _try_to_apply(database: Database, date: Date, build: Callable[[Scenario], Problem]) -> bool:
    """Returns False if the day changed in the meantime."""
    store, key, inbox = Scenarios(database), day_key(date), DriverReports(database)
    with database.reading():
        if not (waiting := inbox.in_state(date, "waiting")):
            return True
        saved, before = latest(store, key), store.current_plan(key)
        links, applied = DriverLinks(database).on(date), inbox.in_state(date, "applied")
    plan_id = before.id if before else None
    routes = carried_over(before.scenario, saved.scenario, before.routes) if before else []
    work = WorkingPlan(build(saved.scenario), routes)
    unchanged, applier = work.plan, ReportApplier(work, OrderBook(database), links, applied)
    problems = [applier.take(report) for report in waiting]
    with database.writing():
        if store.revision(key) != saved.revision or store.plans.current(key) != plan_id:
            return False
        if work.plan is not unchanged:
            store.save(saved, work.scenario)
            # Consecutive reports share one saved plan. Otherwise they would push older plans out of
            # the history.
            spare = plan_id if before and before.made_by == BY_PHONE else None
            store.add_plan(key, replace(work.plan, solver=BY_PHONE), replacing=spare)
        else:
            Setup(database).touch([date])
        for report, problem in zip(waiting, problems, strict=True):
            inbox.dismiss_earlier(report)
            inbox.settle(report, "refused" if problem else "applied", problem)
            database.note_change(
                date, f"Reported {describe_report(report, saved.scenario)}.", who=report.driver
            )
    return True


def describe_report(report: DriverReport, scenario: Scenario) -> str:
    """For example: Bar Sol (A7) as failed at 10:32 (Nobody there)."""
    key = StopKey.parse(report.stop)
    name = next((name_and_id(o) for o in scenario.orders if o.id == key.id), key.id)
    what = f"the collection for {name}" if key.kind == "collect" else name
    outcome = "not visited after all" if report.outcome == "open" else report.outcome
    note = f" ({report.note.rstrip('.')})" if report.note else ""
    return f"{what} as {outcome} at {report.made_at:%H:%M}{note}"
