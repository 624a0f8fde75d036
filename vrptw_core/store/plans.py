"""The plans of a scenario. One is current, and each remembers the one that it followed."""

import datetime
import json
from collections.abc import Sequence
from dataclasses import dataclass

from ..model import Plan, Route, Scenario
from ..model.base import Record
from ..solvers import SOLVERS
from .database import Database
from .day_keys import date_of
from .packing import pack, unpack, unpack_fields

# This limits how many steps Undo can go back.
PLANS_KEPT = 30


class Offer(Record):
    """A better plan that moves orders between drivers, offered after a re-plan that did not."""

    routes: tuple[Route, ...]
    saving: float


@dataclass(frozen=True, kw_only=True)
class SavedPlan:
    """Routes, and the scenario as it was when they were made."""

    id: int
    scenario: Scenario
    routes: tuple[Route, ...]
    made_by: str
    seconds: float
    bound: float | None


@dataclass(frozen=True, kw_only=True)
class Version:
    id: int
    parent: int | None
    made_by: str
    made_at: datetime.datetime | None
    moved: list[str] | None
    """If it is a re-plan: the orders that it gave to other vehicles."""


@dataclass(frozen=True)
class Plans:
    database: Database

    def current(self, key: str) -> int | None:
        with self.database.reading() as connection:
            query = "SELECT plan_id FROM scenarios WHERE id = ?"
            row = connection.execute(query, (key,)).fetchone()
        return row[0] if row else None

    def morning_plan(self, key: str) -> int | None:
        """The last plan before the day started. It is kept for comparison with actual times."""
        with self.database.reading() as connection:
            query = "SELECT morning_plan_id FROM scenarios WHERE id = ?"
            row = connection.execute(query, (key,)).fetchone()
        return row[0] if row else None

    def make_current(self, key: str, plan_id: int, what: str = "Restored a saved plan.") -> None:
        """Makes a saved plan the current one. `what` is the entry for the change log."""
        with self.database.writing() as connection:
            self.database.check_may_change(key)
            if date := date_of(key):
                self.database.note_change(date, what)
            connection.execute("UPDATE scenarios SET plan_id = ? WHERE id = ?", (plan_id, key))

    def versions(self, key: str) -> dict[int, Version]:
        """The saved plans by id, newest first."""
        query = "SELECT id, parent, made_by, made_at, moved FROM plans WHERE scenario_id = ?"
        with self.database.reading() as connection:
            rows = connection.execute(f"{query} ORDER BY id DESC", (key,)).fetchall()
        kept = {row[0] for row in rows}
        return {
            number: Version(
                id=number,
                parent=parent if parent in kept else None,
                made_by=made_by,
                made_at=made_at and datetime.datetime.fromisoformat(made_at),
                moved=moved and json.loads(moved),
            )
            for number, parent, made_by, made_at, moved in rows
        }

    def open(self, plan_id: int | None) -> SavedPlan | None:
        with self.database.reading() as connection:
            query = "SELECT body, made_by, seconds, bound FROM plans WHERE id = ?"
            row = connection.execute(query, (plan_id,)).fetchone()
        if row is None or plan_id is None:
            return None
        scenario, routes = unpack(row[0])
        return SavedPlan(
            id=plan_id,
            scenario=scenario,
            routes=routes,
            made_by=row[1],
            seconds=row[2],
            bound=row[3],
        )

    def routes(self, plan_id: int | None) -> list[Route]:
        """Only the routes, which is faster than opening the whole plan."""
        with self.database.reading() as connection:
            row = connection.execute("SELECT body FROM plans WHERE id = ?", (plan_id,)).fetchone()
        return [Route(**route) for route in unpack_fields(row[0]).get("routes", ())] if row else []

    def add(self, key: str, plan: Plan, *, replacing: int | None = None) -> int:
        """Saves a plan as the current one. `replacing` is an intermediate plan to delete."""
        body, now = pack(plan.scenario, plan.sequences), datetime.datetime.now().isoformat()
        with self.database.writing() as connection:
            versions, parent = self.versions(key), self.current(key)
            morning = (self.morning_plan(key) or parent) if plan.scenario.progress else None
            update = "UPDATE scenarios SET morning_plan_id = ? WHERE id = ?"
            connection.execute(update, (morning, key))
            if parent == replacing and parent in versions and parent != morning:
                parent = versions.pop(parent).parent
                connection.execute("DELETE FROM plans WHERE id = ?", (replacing,))
            added = connection.execute(
                "INSERT INTO plans (scenario_id, made_by, seconds, bound, body, parent, made_at) "
                "VALUES (?, ?, ?, ?, ?, ?, ?)",
                (key, plan.solver, plan.seconds, plan.bound, body, parent, now),
            ).lastrowid
            assert added
            self.make_current(key, added, _log_entry(plan))
            oldest = [
                (old,) for old in list(versions)[PLANS_KEPT - 1 :] if old not in (parent, morning)
            ]
            connection.executemany("DELETE FROM plans WHERE id = ?", oldest)
        return added

    def set_moved(self, plan_id: int, orders: Sequence[str]) -> None:
        with self.database.writing() as connection:
            update = "UPDATE plans SET moved = ? WHERE id = ?"
            connection.execute(update, (json.dumps(orders), plan_id))

    def set_bound(self, plan_id: int, bound: float) -> None:
        with self.database.writing() as connection:
            connection.execute("UPDATE plans SET bound = ? WHERE id = ?", (bound, plan_id))

    def offer(self, plan_id: int) -> Offer | None:
        with self.database.reading() as connection:
            row = connection.execute("SELECT offer FROM plans WHERE id = ?", (plan_id,)).fetchone()
        return Offer.model_validate_json(row[0]) if row and row[0] else None

    def set_offer(self, plan_id: int, offer: Offer) -> None:
        with self.database.writing() as connection:
            text = offer.model_dump_json(exclude_defaults=True)
            connection.execute("UPDATE plans SET offer = ? WHERE id = ?", (text, plan_id))


def _log_entry(plan: Plan) -> str:
    """`Plan.solver` names a solver, or else an action such as an edit. Users see only actions."""
    return "New plan." if plan.solver in SOLVERS else f"New plan, by {plan.solver or 'hand'}."
