"""Sends a day's routes. A phone shows the route last sent, even if the plan has changed since."""

import datetime
import secrets
from dataclasses import dataclass, replace

from ...model import Plan
from ...model.clock import DAY
from ...model.notices import listing
from ...store import Database
from ...store.driver_links import DriverLink, DriverLinks
from .differences import differences
from .inbox import outcomes_of
from .routes import SentRoute, routes_to_send

Date = datetime.date
_MIN_LINK_LIFETIME = datetime.timedelta(hours=12)


@dataclass(frozen=True, kw_only=True)
class SendStatus:
    """Whether one driver's phone has the current route."""

    driver: str
    route: SentRoute
    """The route in the current plan. It is empty for a driver who no longer has any stops."""
    link: DriverLink | None
    is_due: bool
    """True if the driver has not been sent this route, and the link was not withdrawn."""


def send_statuses(database: Database, date: Date, plan: Plan) -> list[SendStatus]:
    routes, found = routes_to_send(plan), []
    with database.reading():
        links = DriverLinks(database).on(date)
        withdrawn = DriverLinks(database).withdrawn_on(date)
        for driver in {**routes, **links}:
            route, link = routes.get(driver, SentRoute()), links.get(driver)
            is_due = driver not in withdrawn
            if link:
                sent = SentRoute.model_validate_json(link.route)
                reported = outcomes_of(database, link, sent, plan.scenario.progress)
                is_due = bool(differences(sent, route, reported))
            found.append(SendStatus(driver=driver, route=route, link=link, is_due=is_due))
    return found


def send(database: Database, date: Date, plan: Plan, driver: str | None = None) -> list[str]:
    """Sends to `driver`, or to all whose route has changed. Returns the names of those drivers."""
    links = DriverLinks(database)
    with database.writing():
        found = send_statuses(database, date, plan)
        due = [each for each in found if (each.driver == driver if driver else each.is_due)]
        links.delete_expired()
        for each in due:
            links.save(_updated_link(each, date))
        if names := [each.driver for each in due]:
            database.note_change(date, f"Sent routes to {listing(names)}.")
    return names


def _updated_link(status: SendStatus, date: Date) -> DriverLink:
    route, now = status.route, datetime.datetime.now()
    # It lasts until the end of the next day, so that a phone that was off can still report.
    days = int(max((stop.departure for stop in route.stops), default=0) // DAY) + 2
    midnight = datetime.datetime.combine(date, datetime.time())
    expires_at = max(midnight + datetime.timedelta(days=days), now + _MIN_LINK_LIFETIME)
    link = status.link or DriverLink(
        token=secrets.token_urlsafe(18),
        date=date,
        driver=status.driver,
        expires_at=expires_at,
        sent_at=now,
        version=0,
        route="",
        stops=frozenset(),
    )
    return replace(
        link,
        expires_at=max(expires_at, link.expires_at),
        sent_at=now,
        version=link.version + 1,
        route=route.model_dump_json(exclude_defaults=True),
        stops=link.stops | _visits(route),
    )


def mark_seen(database: Database, token: str, version: int) -> None:
    """Records that the driver has seen this version. Removed stops can then not be reported."""
    links = DriverLinks(database)
    with database.writing():
        if (link := links.find(token)) and link.version == version != link.seen_version:
            stops = _visits(SentRoute.model_validate_json(link.route))
            links.save(replace(link, seen_version=version, seen_route=link.route, stops=stops))


def _visits(route: SentRoute) -> frozenset[str]:
    return frozenset(stop.key for stop in route.stops if stop.order)
