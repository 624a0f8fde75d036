"""Reports from drivers' phones. Each is stored here before it changes a plan."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from .database import Database

Date = datetime.date
ReportedOutcome = Literal["done", "failed", "open"]
"""The outcome "open" cancels an earlier report."""
State = Literal["waiting", "applied", "refused", "dismissed", "cleared"]


@dataclass(frozen=True, kw_only=True)
class DriverReport:
    date: Date
    driver: str
    id: str
    """Chosen by the phone, so that a report which is sent twice counts once."""
    stop: str
    outcome: ReportedOutcome
    note: str = ""
    made_at: datetime.datetime
    state: State = "waiting"
    problem: str = ""
    """Why it was refused. The dispatcher then decides what to do."""


@dataclass(frozen=True)
class DriverReports:
    database: Database

    def add(self, reports: Iterable[DriverReport]) -> None:
        rows = [
            (str(r.date), r.driver, r.id, r.stop, r.outcome, r.note, r.made_at.isoformat())
            for r in reports
        ]
        with self.database.writing() as connection:
            connection.executemany(
                "INSERT OR IGNORE INTO driver_reports VALUES (NULL,?,?,?,?,?,?,?,'waiting','')",
                rows,
            )

    def dates_waiting(self) -> list[Date]:
        with self.database.reading() as connection:
            query = "SELECT DISTINCT date FROM driver_reports WHERE state = 'waiting'"
            return [Date.fromisoformat(date) for (date,) in connection.execute(query)]

    def in_state(self, date: Date, state: State) -> list[DriverReport]:
        return self._select("date = ? AND state = ?", date, state)

    def of(self, date: Date, driver: str) -> list[DriverReport]:
        return self._select("date = ? AND driver = ? AND state != 'cleared'", date, driver)

    def latest(self, date: Date) -> DriverReport | None:
        newest = "SELECT max(number) FROM driver_reports WHERE date = ? AND state != ?"
        return next(iter(self._select(f"number = ({newest})", date, "cleared")), None)

    def _select(self, condition: str, on: Date, value: str) -> list[DriverReport]:
        """The matching reports, in the order in which they arrived."""
        with self.database.reading() as connection:
            query = f"SELECT * FROM driver_reports WHERE {condition} ORDER BY number"
            rows = connection.execute(query, (str(on), value)).fetchall()
        return [
            DriverReport(
                date=on,
                driver=driver,
                id=key,
                stop=stop,
                outcome=outcome,
                note=note,
                made_at=datetime.datetime.fromisoformat(made_at),
                state=state,
                problem=problem,
            )
            for _, _, driver, key, stop, outcome, note, made_at, state, problem in rows
        ]

    def settle(self, report: DriverReport, state: State, problem: str = "") -> None:
        with self.database.writing() as connection:
            connection.execute(
                "UPDATE driver_reports SET state = ?, problem = ? "
                "WHERE date = ? AND driver = ? AND id = ?",
                (state, problem or report.problem, str(report.date), report.driver, report.id),
            )

    def dismiss_earlier(self, report: DriverReport) -> None:
        """A driver's new report on a stop replaces earlier ones that are waiting for a decision."""
        with self.database.writing() as connection:
            connection.execute(
                "UPDATE driver_reports SET state = 'dismissed' "
                "WHERE date = ? AND driver = ? AND stop = ? AND state = 'refused'",
                (str(report.date), report.driver, report.stop),
            )

    def clear(self, date: Date) -> None:
        """Clears the reports of a day that restarts. The rows stay, in case a phone resends one."""
        with self.database.writing() as connection:
            connection.execute(
                "UPDATE driver_reports SET state = 'cleared' "
                "WHERE date = ? AND state IN ('applied', 'dismissed')",
                (str(date),),
            )
