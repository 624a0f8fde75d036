"""Sending a day's routes. A phone shows the route that was last sent, whatever the plan is now."""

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
_AT_LEAST = datetime.timedelta(hours=12)


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """How things stand with one driver's phone."""

    driver: str
    route: SentRoute
    """In the plan. It is empty for a driver who has lost all stops."""
    link: DriverLink | None
    is_due: bool
    """The driver lacks this route, and the link was not withdrawn."""


def deliveries(database: Database, date: Date, plan: Plan) -> list[Delivery]:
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
            found.append(Delivery(driver=driver, route=route, link=link, is_due=is_due))
    return found


def send(database: Database, date: Date, plan: Plan, driver: str | None = None) -> list[str]:
    """To all who lack their route, or to this driver, with a new link if need be. Returns who."""
    links = DriverLinks(database)
    with database.writing():
        found = deliveries(database, date, plan)
        due = [each for each in found if (each.driver == driver if driver else each.is_due)]
        links.delete_expired()
        for each in due:
            links.save(_link_with(each, date))
        if names := [each.driver for each in due]:
            database.note_change(date, f"Sent routes to {listing(names)}.")
    return names


def _link_with(delivery: Delivery, date: Date) -> DriverLink:
    route, now = delivery.route, datetime.datetime.now()
    # It lasts until the end of the next day, so that a phone that was off can still report.
    days = int(max((stop.departure for stop in route.stops), default=0) // DAY) + 2
    midnight = datetime.datetime.combine(date, datetime.time())
    expires_at = max(midnight + datetime.timedelta(days=days), now + _AT_LEAST)
    link = delivery.link or DriverLink(
        token=secrets.token_urlsafe(18),
        date=date,
        driver=delivery.driver,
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
    """The driver has read this version. Stops that it lacks can no longer be reported."""
    links = DriverLinks(database)
    with database.writing():
        if (link := links.find(token)) and link.version == version != link.seen_version:
            stops = _visits(SentRoute.model_validate_json(link.route))
            links.save(replace(link, seen_version=version, seen_route=link.route, stops=stops))


def _visits(route: SentRoute) -> frozenset[str]:
    return frozenset(stop.key for stop in route.stops if stop.order)
