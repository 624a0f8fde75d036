"""Each driver's link for a day, with the route as it was sent."""

import datetime
import json
from dataclasses import dataclass

from .actors import NotAllowed
from .database import Database

Date = datetime.date


@dataclass(frozen=True, kw_only=True)
class DriverLink:
    token: str
    date: Date
    driver: str
    """The driver's name, so that the link does not pass to another driver of the vehicle."""
    expires_at: datetime.datetime
    sent_at: datetime.datetime
    version: int
    """How many times a route has been sent, starting at 1."""
    route: str
    seen_version: int = 0
    seen_route: str = ""
    """The last route that the driver has seen. Changes are marked against it."""
    stops: frozenset[str]
    """The stops that the driver may report: those of every route sent since the last one seen."""


@dataclass(frozen=True)
class DriverLinks:
    database: Database

    def on(self, date: Date) -> dict[str, DriverLink]:
        """The links by driver. Anyone with a link can report stops, so a viewer is refused."""
        if self.database.actor.is_viewer:
            raise NotAllowed("A viewer cannot see the drivers' links.")
        return {link.driver: link for link in self._select("date", str(date))}

    def find(self, token: str) -> DriverLink | None:
        """None if it never existed, has expired or was withdrawn."""
        return next(iter(self._select("token", token)), None) if token.isascii() else None

    def _select(self, column: str, value: str) -> list[DriverLink]:
        with self.database.reading() as connection:
            rows = connection.execute(
                "SELECT token, date, driver, expires_at, sent_at, version, route, seen_version, "
                "seen_route, stops FROM driver_links "
                f"WHERE {column} = ? AND expires_at > ? AND NOT is_withdrawn",
                (value, datetime.datetime.now().isoformat()),
            ).fetchall()
        return [
            DriverLink(
                token=token,
                date=Date.fromisoformat(date),
                driver=driver,
                expires_at=datetime.datetime.fromisoformat(expires),
                sent_at=datetime.datetime.fromisoformat(sent),
                version=version,
                route=route,
                seen_version=seen,
                seen_route=seen_route,
                stops=frozenset(json.loads(stops)),
            )
            for token, date, driver, expires, sent, version, route, seen, seen_route, stops in rows
        ]

    def save(self, link: DriverLink) -> None:
        row = (
            link.token,
            str(link.date),
            link.driver,
            link.expires_at.isoformat(),
            link.sent_at.isoformat(),
            link.version,
            link.route,
            link.seen_version,
            link.seen_route,
            json.dumps(sorted(link.stops)),
        )
        with self.database.writing() as connection:
            connection.execute("REPLACE INTO driver_links VALUES (?,?,?,?,?,?,?,?,?,?,0)", row)

    def withdraw(self, date: Date, driver: str) -> None:
        with self.database.writing() as connection:
            self.database.note_change(date, f"Withdrew the link of {driver}.")
            update = "UPDATE driver_links SET is_withdrawn = 1 WHERE date = ? AND driver = ?"
            connection.execute(update, (str(date), driver))

    def withdrawn_on(self, date: Date) -> set[str]:
        """The drivers whose link was withdrawn, and who have no new one."""
        with self.database.reading() as connection:
            query = "SELECT driver FROM driver_links WHERE date = ? AND is_withdrawn"
            return {driver for (driver,) in connection.execute(query, (str(date),))}

    def delete_expired(self) -> None:
        with self.database.writing() as connection:
            now = datetime.datetime.now().isoformat()
            connection.execute("DELETE FROM driver_links WHERE expires_at <= ?", (now,))
