"""Reports are stored first, and put into the day's plan afterwards, each exactly once."""

import datetime
import logging
from collections.abc import Callable, Sequence
from dataclasses import replace

from ...files.exports.calls import name_and_id, vehicle_name
from ...model import DayProgress, InputError, Problem, RoutePlan, Scenario
from ...model.clock import DAY
from ...model.progress import Outcome
from ...store import Database, OrderBook, Scenarios, Setup, day_key
from ...store.driver_links import DriverLink
from ...store.driver_reports import DriverReport, DriverReports
from ...travel import build_problem
from ..clock import WorkingPlan
from ..record import latest
from ..refitting import carried_over
from ..states import check_not_retried
from .reporting import take_back, take_report
from .routes import SentRoute
from .stop_keys import StopKey

Date = datetime.date
BY_PHONE = "drivers' reports"
# A tap this long after the route's planned end, or before its day, says nothing about times.
_STILL_THAT_DAY_MIN = 12 * 60


def outcomes_of(
    database: Database, link: DriverLink, route: SentRoute, progress: DayProgress | None
) -> dict[str, Outcome]:
    """What is reported of the driver's stops. A dispatcher's later word overrules the driver's."""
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
    """False if the day changed in the meantime."""
    store, key, inbox = Scenarios(database), day_key(date), DriverReports(database)
    with database.reading():
        if not (waiting := inbox.in_state(date, "waiting")):
            return True
        saved, before = latest(store, key), store.current_plan(key)
    plan_id = before.id if before else None
    routes = carried_over(before.scenario, saved.scenario, before.routes) if before else []
    work = WorkingPlan(build(saved.scenario), routes)
    problems = [_problem_with(work, report, OrderBook(database)) for report in waiting]
    with database.writing():
        if store.revision(key) != saved.revision or store.plans.current(key) != plan_id:
            return False
        if not all(problems):
            store.save(saved, work.scenario)
            # One plan stands for a run of reports, which would otherwise crowd out the others.
            spare = plan_id if before and before.made_by == BY_PHONE else None
            store.add_plan(key, replace(work.plan, solver=BY_PHONE), replacing=spare)
        else:
            Setup(database).touch([date])
        for report, problem in zip(waiting, problems, strict=True):
            inbox.settle(report, "refused" if problem else "applied", problem)
            database.note_change(
                date, f"Reported {in_words(report, saved.scenario)}.", who=report.driver
            )
    return True


def _problem_with(work: WorkingPlan, report: DriverReport, book: OrderBook) -> str:
    """Empty if the plan has taken it. Otherwise the plan is as it was."""
    state = work.problem, work.plan
    try:
        _apply(work, report, book)
    except InputError as error:
        problem = " ".join(error.problems)
    except Exception as error:  # one report must not hold up all that follow it
        logging.getLogger(__name__).exception("A driver's report could not be applied")
        problem = f"That failed unexpectedly ({type(error).__name__}: {error})."
    else:
        return ""
    work.problem, work.plan = state
    return problem


def _apply(work: WorkingPlan, report: DriverReport, book: OrderBook) -> None:
    key, scenario = StopKey.parse(report.stop), work.scenario
    vehicles = (*(route.vehicle for route in work.plan.routes), *scenario.vehicles)
    vehicle = next((v for v in vehicles if vehicle_name(scenario, v) == report.driver), None)
    if key.id not in work.problem.orders:
        raise InputError("The order is no longer on this day; it was cancelled or postponed.")
    if vehicle is None:
        raise InputError("That driver is no longer in this day's fleet.")
    if key.id in work.plan.failed and report.outcome != "failed":
        check_not_retried(book, report.date, [key.id])
    if report.outcome == "open":
        take_back(work, vehicle, key)
    else:
        at = _minutes(report, work.plan.routes)
        take_report(work, vehicle, key, report.outcome, at=at, note=report.note)


def _minutes(report: DriverReport, routes: Sequence[RoutePlan]) -> float | None:
    midnight = datetime.datetime.combine(report.date, datetime.time())
    minutes = round((report.made_at - midnight).total_seconds() / 60, 2)
    end = max((route.stops[-1].departure for route in routes), default=0)
    return minutes if 0 <= minutes <= max(end + _STILL_THAT_DAY_MIN, DAY) else None


def in_words(report: DriverReport, scenario: Scenario) -> str:
    """ "Bar Sol (A7) as failed at 10:32 (Nobody there)"."""
    key = StopKey.parse(report.stop)
    name = next((name_and_id(o) for o in scenario.orders if o.id == key.id), key.id)
    what = f"the collection for {name}" if key.kind == "collect" else name
    outcome = "not visited after all" if report.outcome == "open" else report.outcome
    note = f" ({report.note.rstrip('.')})" if report.note else ""
    return f"{what} as {outcome} at {report.made_at:%H:%M}{note}"
