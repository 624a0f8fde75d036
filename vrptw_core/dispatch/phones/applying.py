"""Applies a stored report to the plan, or says what the dispatcher must decide."""

import datetime
import logging
from collections.abc import Mapping, Sequence

from ...files.exports.calls import vehicle_name
from ...model import InputError, Report
from ...model.clock import DAY
from ...store import OrderBook
from ...store.driver_links import DriverLink
from ...store.driver_reports import DriverReport
from ..clock import WorkingPlan
from ..states import check_not_retried
from .reporting import apply_report, undo_report
from .routes import SentRoute, SentStop
from .stop_keys import StopKey

# The time of a report is ignored if it is this long after the planned end, or before the day.
_GRACE_PERIOD_MIN = 12 * 60


class ReportApplier:
    def __init__(
        self,
        work: WorkingPlan,
        book: OrderBook,
        links: Mapping[str, DriverLink],
        applied: Sequence[DriverReport],
    ) -> None:
        self.work, self.book, self.links = work, book, links
        self.newest = {(report.driver, report.stop): report for report in applied}

    def take(self, report: DriverReport) -> str:
        """Returns a message for the dispatcher, or "". A report that fails changes nothing."""
        before = self.work.problem, self.work.plan
        try:
            return self._take(report)
        except InputError as error:
            problem = " ".join(error.problems)
        except Exception as error:  # one report must not hold up all that follow it
            logging.getLogger(__name__).exception("A driver's report could not be applied")
            problem = f"That failed unexpectedly ({type(error).__name__}: {error})."
        self.work.problem, self.work.plan = before
        return problem

    def _take(self, report: DriverReport) -> str:
        work, key, scenario = self.work, StopKey.parse(report.stop), self.work.scenario
        vehicles = (*(route.vehicle for route in work.plan.routes), *scenario.vehicles)
        vehicle = next((v for v in vehicles if vehicle_name(scenario, v) == report.driver), None)
        if key.id not in work.problem.orders:
            raise InputError("The order is no longer on this day; it was cancelled or postponed.")
        if vehicle is None:
            raise InputError("That driver is no longer in this day's fleet.")
        if report.outcome == "failed":
            self._check_not_reassigned(report, key)
        elif key.id in work.plan.failed:
            check_not_retried(self.book, report.date, [key.id])
        sent, remark = self._sent_to(report.driver), ""
        if report.outcome == "open":
            undo_report(work, vehicle, key, sent)
        else:
            at = self._minutes(report)
            remark = apply_report(
                work, vehicle, key, report.outcome, at=at, note=report.note, sent=sent
            )
        if not remark:
            self.newest[report.driver, report.stop] = report
            self._combine_parts(key)
        return remark

    def _sent_to(self, driver: str) -> Sequence[SentStop]:
        link = self.links.get(driver)
        return SentRoute.model_validate_json(link.seen_route or link.route).stops if link else ()

    def _check_not_reassigned(self, report: DriverReport, key: StopKey) -> None:
        """A failed stop must not remove an order that another driver has been sent to."""
        holders = [
            vehicle_name(self.work.scenario, route.vehicle)
            for route in self.work.plan.sequences
            if any(visit.order == key.id for visit in route.visits)
        ]
        told = [n for n in holders if n in self.links and report.stop in self.links[n].stops]
        if told and report.driver not in holders:
            raise InputError(f"The plan now assigns that order to {told[0]}.")

    def _combine_parts(self, key: StopKey) -> None:
        """An order has one outcome per day.

        A split order has failed if any of its parts has failed.
        """
        if key.kind != "order" or not self.work.problem.orders[key.id].splittable:
            return
        parts = [
            report
            for report in self.newest.values()
            if StopKey.parse(report.stop)._replace(nth=key.nth) == key and report.outcome != "open"
        ]
        if last := max(parts, key=lambda r: (r.outcome == "failed", r.made_at), default=None):
            at = self._minutes(last)
            whole = Report.checked(
                order=key.id, outcome=last.outcome, time=at or 0, note=last.note, is_timed=bool(at)
            )
            others = [each for each in self.work.progress.reports if each.order != key.id]
            self.work.record(reports=[*others, whole])

    def _minutes(self, report: DriverReport) -> float | None:
        midnight = datetime.datetime.combine(report.date, datetime.time())
        minutes = round((report.made_at - midnight).total_seconds() / 60, 2)
        end = max((route.stops[-1].departure for route in self.work.plan.routes), default=0)
        return minutes if 0 <= minutes <= max(end + _GRACE_PERIOD_MIN, DAY) else None
