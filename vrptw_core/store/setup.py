"""The firm's set-up (depots, fleet and settings), and each day's copy of it."""

import datetime
import hashlib
import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from ..files.scenario_file import read_scenario, scenario_as_dict, write_scenario
from ..model import InputError, Scenario
from ..model.clock import name_of_day
from .database import Database
from .day_keys import date_of, day_key
from .packing import Fields, pack_fields, unpack_fields

SETUP_FIELDS = ("dimensions", "depots", "vehicle_types", "settings", "travel")
"""The fields of a scenario that make a set-up."""
_SETTING, _ASSUMED = "day_setup", "assumed_in_setup"

Date = datetime.date


def can_be_setup(scenario: Scenario) -> bool:
    is_located = scenario.depots and all(depot.lat is not None for depot in scenario.depots)
    return bool(is_located) and not (scenario.travel.matrix or scenario.unitless)


@dataclass(frozen=True)
class Setup:
    database: Database

    def open(self) -> Scenario | None:
        text = self.database.setting(_SETTING)
        return read_scenario("The set-up", text)[0] if text else None

    def save(self, scenario: Scenario) -> None:
        """Saves the set-up, and applies it to all days but those under way, or past and planned."""
        if not can_be_setup(scenario):
            raise InputError(
                "Daily planning needs a depot with a latitude and a longitude, and it cannot use "
                "an uploaded travel matrix."
            )
        bare = Scenario.checked(**{field: getattr(scenario, field) for field in SETUP_FIELDS})
        with self.database.writing() as connection:
            self.database.set_setting(_SETTING, write_scenario(bare))
            for (key,) in connection.execute("SELECT id FROM scenarios").fetchall():
                if (date := date_of(key)) and self.is_followed_by(date):
                    self.apply_to(date)

    def is_followed_by(self, date: Date) -> bool:
        with self.database.reading() as connection:
            query = "SELECT plan_id FROM scenarios WHERE id = ?"
            row = connection.execute(query, (day_key(date),)).fetchone()
        is_history = row and row[0] and date < Date.today()
        return not (is_history or self.is_under_way(date))

    def is_under_way(self, date: Date) -> bool:
        """Whether the day has started. This does not read the day's orders."""
        return "progress" in self.day_fields(date)

    def apply_to(self, date: Date) -> None:
        """Copies the set-up to the day, unless the day already has it or is under way."""
        with self.database.writing() as connection:
            row = connection.execute("SELECT setup FROM days WHERE date = ?", (str(date),))
            if row.fetchone() == (self._digest(),) or (setup := self.open()) is None:
                return
            fields = self.day_fields(date)
            own = {name: value for name, value in fields.items() if name not in SETUP_FIELDS}
            if "progress" in own:
                return
            homes = (None, *(depot.id for depot in setup.depots))
            old = Scenario.checked(
                **{name: fields[name] for name in SETUP_FIELDS if name in fields}
            )
            own["locks"] = [
                lock | {"vehicle": vehicle}
                for lock in own.get("locks", ())
                if (vehicle := setup.counterpart(old, lock["vehicle"]))
                and lock.get("depot") in homes
            ]
            self.database.note_change(date, "Applied the set-up.")
            self.write_day_fields(date, scenario_as_dict(setup, brief=True) | own)
            connection.execute("REPLACE INTO days VALUES (?, ?)", (str(date), self._digest()))

    def day_fields(self, date: Date) -> Fields:
        """A day's scenario without its orders, which the order book holds."""
        with self.database.reading() as connection:
            query = "SELECT body FROM scenarios WHERE id = ?"
            row = connection.execute(query, (day_key(date),)).fetchone()
        if row:
            return unpack_fields(row[0])
        blank = (self.open() or Scenario()).replace(name=name_of_day(date), notices=())
        return scenario_as_dict(blank, brief=True)

    def write_day_fields(self, date: Date, fields: Fields) -> None:
        self.touch([date])
        with self.database.writing() as connection:
            update = "UPDATE scenarios SET name = ?, body = ? WHERE id = ?"
            connection.execute(update, (fields.get("name", ""), pack_fields(fields), day_key(date)))

    def touch(self, dates: Iterable[Date]) -> None:
        """Tells every open page that these days have changed. A new day gets its record."""
        now = datetime.datetime.now().isoformat()
        with self.database.writing() as connection:
            for date in set(dates):
                self.database.note_change(date)
                update = "UPDATE scenarios SET revision = revision + 1, saved_at = ? WHERE id = ?"
                if not connection.execute(update, (now, day_key(date))).rowcount:
                    fields = self.day_fields(date)
                    connection.execute(
                        "INSERT INTO scenarios (id, name, revision, saved_at, body) "
                        "VALUES (?, ?, 1, ?, ?)",
                        (day_key(date), fields["name"], now, pack_fields(fields)),
                    )
                    connection.execute(
                        "REPLACE INTO days VALUES (?, ?)", (str(date), self._digest())
                    )

    def assumed(self) -> list[str] | None:
        """The names of default values that the user has not confirmed. None if none were set."""
        text = self.database.setting(_ASSUMED)
        return None if text is None else list(json.loads(text))

    def set_assumed(self, names: Collection[str]) -> None:
        self.database.set_setting(_ASSUMED, json.dumps(list(names)))

    def _digest(self) -> str:
        return hashlib.sha256((self.database.setting(_SETTING) or "").encode()).hexdigest()
