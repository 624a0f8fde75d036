"""Saved scenarios. The firm's days are among them, and are read and saved in the same way."""

import datetime
import secrets
import zlib
from dataclasses import dataclass

from ..model import Plan, Scenario
from .database import Conflict, Database
from .day_keys import date_of
from .days import Days
from .driver_reports import DriverReports
from .packing import pack, unpack
from .plans import Plans, SavedPlan
from .setup import Setup
from .uploads import Upload

_DISPATCH_FIELDS = ("hand_edits", "locks", "progress")


@dataclass(frozen=True, kw_only=True)
class SavedScenario:
    id: str
    revision: int
    scenario: Scenario
    upload: Upload | None = None
    is_draft: bool = False
    """An upload that is not yet part of a day, nor kept as a what-if."""

    @property
    def date(self) -> datetime.date | None:
        """None unless it is one of the firm's days."""
        return date_of(self.id)


@dataclass(frozen=True)
class Scenarios:
    database: Database

    @property
    def plans(self) -> Plans:
        return Plans(self.database)

    def names(self) -> dict[str, tuple[str, str]]:
        """The name and the save time of each scenario by id, newest first."""
        with self.database.reading() as connection:
            rows = connection.execute(
                "SELECT id, name, saved_at FROM scenarios ORDER BY saved_at DESC"
            )
            return {key: (name, saved_at) for key, name, saved_at in rows}

    def revision(self, key: str) -> int | None:
        """None if there is no such scenario. A day always exists, with revision 0 while empty."""
        with self.database.reading() as connection:
            row = connection.execute(
                "SELECT revision FROM scenarios WHERE id = ?", (key,)
            ).fetchone()
        return int(row[0]) if row else 0 if date_of(key) else None

    def require(self, key: str) -> None:
        """Checks that the scenario exists, or creates the day, before a plan or study is saved."""
        if (revision := self.revision(key)) is None:
            raise Conflict("This scenario was deleted in another tab.")
        if revision == 0 and (date := date_of(key)):
            Setup(self.database).touch([date])

    def open(self, key: str) -> SavedScenario | None:
        with self.database.reading() as connection:
            query = "SELECT revision, body, upload, is_draft FROM scenarios WHERE id = ?"
            row = connection.execute(query, (key,)).fetchone()
            if date := date_of(key):
                scenario = Days(self.database).read(date)
            elif row:
                scenario = unpack(row[1])[0]
            else:
                return None
        revision, _, packed, is_draft = row or (0, None, None, False)
        upload = Upload.from_json(zlib.decompress(packed).decode()) if packed else None
        return SavedScenario(
            id=key, revision=revision, scenario=scenario, upload=upload, is_draft=bool(is_draft)
        )

    def create(
        self,
        scenario: Scenario,
        upload: Upload | None = None,
        *,
        key: str = "",
        is_draft: bool = False,
    ) -> SavedScenario:
        key = key or secrets.token_hex(6)
        with self.database.writing() as connection:
            connection.execute(
                "INSERT INTO scenarios (id, name, revision, saved_at, body, is_draft, owner) "
                "VALUES (?, '', 0, '', '', ?, ?)",
                (key, is_draft, self.database.actor.name),
            )
            blank = SavedScenario(id=key, revision=0, scenario=scenario, is_draft=is_draft)
            return self.save(blank, scenario, upload)

    def save(
        self,
        old: SavedScenario,
        scenario: Scenario,
        upload: Upload | None = None,
        *,
        is_correction: bool = True,
    ) -> SavedScenario:
        """Raises Conflict unless `old` is still the latest.

        Without `upload`, the stored one is kept.

        On a day, a correction of an order is remembered for its customer.
        """
        packed = zlib.compress(upload.to_json().encode(), 1) if upload else None
        now = datetime.datetime.now().isoformat()
        with self.database.writing() as connection:
            if self.revision(old.id) != old.revision:
                raise Conflict("This scenario was changed or deleted in another tab.")
            self.database.check_may_change(old.id)
            decisions = {name: getattr(scenario, name) for name in _DISPATCH_FIELDS}
            if old.date and old.scenario.progress and not scenario.progress:
                self.database.note_change(old.date, "Cleared the day's progress.")
                DriverReports(self.database).clear(old.date)
            if old.date and scenario == old.scenario.model_copy(update=decisions):
                Days(self.database).write_day_fields(
                    old.date, scenario
                )  # far quicker than all orders
            elif old.date:
                days = Days(self.database)
                days.write(
                    old.date, old.scenario, scenario, is_correction=is_correction and not upload
                )
                scenario = days.read(old.date)
            else:
                connection.execute(
                    "UPDATE scenarios SET name = ?, revision = revision + 1, saved_at = ?, "
                    "body = ? WHERE id = ?",
                    (scenario.name, now, pack(scenario), old.id),
                )
            update = "UPDATE scenarios SET upload = coalesce(?, upload) WHERE id = ?"
            connection.execute(update, (packed, old.id))
            return SavedScenario(
                id=old.id,
                revision=self.revision(old.id) or 0,
                scenario=scenario,
                upload=upload or old.upload,
                is_draft=old.is_draft,
            )

    def keep_as_what_if(self, key: str) -> None:
        with self.database.writing() as connection:
            self.database.check_may_change(key)
            connection.execute("UPDATE scenarios SET is_draft = 0 WHERE id = ?", (key,))

    def delete(self, key: str) -> None:
        """Deletes a scenario. If it is a day, its orders stay in the order book."""
        with self.database.writing() as connection:
            self.database.check_may_change(key)
            if date := date_of(key):
                self.database.note_change(date, "Deleted the day's plans and progress.")
                connection.execute("DELETE FROM driver_links WHERE date = ?", (str(date),))
                DriverReports(self.database).clear(date)
            connection.execute("DELETE FROM scenarios WHERE id = ?", (key,))

    def plan_ids(self, key: str) -> list[int]:
        """The ids of the saved plans, newest first."""
        return list(self.plans.versions(key))

    def plan(self, plan_id: int) -> SavedPlan | None:
        return self.plans.open(plan_id)

    def current_plan(self, key: str) -> SavedPlan | None:
        return self.plans.open(self.plans.current(key))

    def add_plan(self, key: str, plan: Plan, *, replacing: int | None = None) -> int:
        with self.database.writing():
            self.require(key)
            return self.plans.add(key, plan, replacing=replacing)
