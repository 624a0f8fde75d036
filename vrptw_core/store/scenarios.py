"""Saved scenarios, each with its recent plans."""

import datetime
import json
import secrets
import zlib
from dataclasses import dataclass

from ..files.scenario_file import read_scenario, scenario_as_dict
from ..model import InputError, Plan, Route, Scenario
from .database import Database
from .uploads import Upload

# How far back Undo reaches.
PLANS_KEPT = 30


class Conflict(InputError):  # noqa: N818
    """Somebody else changed or deleted it in the meantime."""


@dataclass(frozen=True, kw_only=True)
class SavedScenario:
    id: str
    revision: int
    scenario: Scenario
    upload: Upload | None = None


@dataclass(frozen=True, kw_only=True)
class SavedPlan:
    """Routes, and the scenario as it was when they were made."""

    id: int
    scenario: Scenario
    routes: tuple[Route, ...]
    made_by: str
    seconds: float
    bound: float | None


@dataclass(frozen=True)
class Scenarios:
    database: Database

    def names(self) -> dict[str, tuple[str, str]]:
        """Each id's name and time of saving, the latest first."""
        with self.database.reading() as connection:
            rows = connection.execute(
                "SELECT id, name, saved_at FROM scenarios ORDER BY saved_at DESC"
            )
            return {key: (name, saved_at) for key, name, saved_at in rows}

    def revision(self, key: str) -> int | None:
        with self.database.reading() as connection:
            row = connection.execute(
                "SELECT revision FROM scenarios WHERE id = ?", (key,)
            ).fetchone()
        return int(row[0]) if row else None

    def open(self, key: str) -> SavedScenario | None:
        with self.database.reading() as connection:
            query = "SELECT revision, body, upload FROM scenarios WHERE id = ?"
            row = connection.execute(query, (key,)).fetchone()
        if row is None:
            return None
        upload = Upload.from_json(zlib.decompress(row[2]).decode()) if row[2] else None
        return SavedScenario(id=key, revision=row[0], scenario=_unpack(row[1])[0], upload=upload)

    def create(
        self, scenario: Scenario, upload: Upload | None = None, *, key: str = ""
    ) -> SavedScenario:
        blank = SavedScenario(id=key or secrets.token_hex(6), revision=0, scenario=scenario)
        with self.database.writing() as connection:
            connection.execute("INSERT INTO scenarios VALUES (?, '', 0, '', '', NULL)", (blank.id,))
            return self.save(blank, scenario, upload)

    def save(
        self, old: SavedScenario, scenario: Scenario, upload: Upload | None = None
    ) -> SavedScenario:
        """Raises Conflict unless `old` is still the latest. No `upload` keeps the one stored."""
        packed = zlib.compress(upload.to_json().encode(), 1) if upload else None
        now = datetime.datetime.now().isoformat()
        with self.database.writing() as connection:
            changed = connection.execute(
                "UPDATE scenarios SET name = ?, revision = revision + 1, saved_at = ?, body = ?, "
                "upload = coalesce(?, upload) WHERE id = ? AND revision = ?",
                (scenario.name, now, _pack(scenario), packed, old.id, old.revision),
            )
            if not changed.rowcount:
                raise Conflict("This scenario was changed or deleted in another tab.")
        return SavedScenario(
            id=old.id, revision=old.revision + 1, scenario=scenario, upload=upload or old.upload
        )

    def delete(self, key: str) -> None:
        with self.database.writing() as connection:
            connection.execute("DELETE FROM scenarios WHERE id = ?", (key,))

    def plan_ids(self, key: str) -> list[int]:
        """The latest first."""
        with self.database.reading() as connection:
            query = "SELECT id FROM plans WHERE scenario_id = ? ORDER BY id DESC"
            return [row[0] for row in connection.execute(query, (key,))]

    def plan(self, plan_id: int) -> SavedPlan | None:
        with self.database.reading() as connection:
            query = "SELECT body, made_by, seconds, bound FROM plans WHERE id = ?"
            row = connection.execute(query, (plan_id,)).fetchone()
        if row is None:
            return None
        scenario, routes = _unpack(row[0])
        return SavedPlan(
            id=plan_id,
            scenario=scenario,
            routes=routes,
            made_by=row[1],
            seconds=row[2],
            bound=row[3],
        )

    def add_plan(self, key: str, plan: Plan, *, replacing: int | None = None) -> int:
        body = _pack(plan.scenario, plan.sequences)
        with self.database.writing() as connection:
            if self.revision(key) is None:
                raise Conflict("This scenario was deleted in another tab.")
            added = connection.execute(
                "INSERT INTO plans (scenario_id, made_by, seconds, bound, body) "
                "VALUES (?, ?, ?, ?, ?)",
                (key, plan.solver, plan.seconds, plan.bound, body),
            ).lastrowid
            for old in (replacing, *self.plan_ids(key)[PLANS_KEPT:]):
                self.delete_plan(old)
        return int(added or 0)

    def delete_plan(self, plan_id: int | None) -> None:
        with self.database.writing() as connection:
            connection.execute("DELETE FROM plans WHERE id = ?", (plan_id,))


def _pack(scenario: Scenario, routes: tuple[Route, ...] = ()) -> bytes:
    """A scenario file, compressed: the database inherits that format's versions."""
    fields = scenario_as_dict(scenario, routes, brief=True)
    return zlib.compress(json.dumps(fields).encode(), 1)


def _unpack(body: bytes) -> tuple[Scenario, tuple[Route, ...]]:
    return read_scenario("A saved scenario", zlib.decompress(body).decode())
