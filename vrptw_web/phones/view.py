"""The data for a driver's page. It contains nothing about other drivers or days."""

import datetime
from typing import Any

from vrptw_core.dispatch.phones.differences import differences
from vrptw_core.dispatch.phones.inbox import outcomes_of
from vrptw_core.dispatch.phones.routes import SentRoute
from vrptw_core.model import DayProgress
from vrptw_core.store import Database, Setup
from vrptw_core.store.driver_links import DriverLink
from vrptw_core.store.driver_reports import DriverReports


def view_of(database: Database, link: DriverLink) -> dict[str, Any]:
    """Times are minutes from the midnight at which the day begins."""
    route = SentRoute.model_validate_json(link.route)
    with database.reading():
        reports = Setup(database).day_fields(link.date).get("progress", {}).get("reports", ())
        outcomes = outcomes_of(database, link, route, DayProgress(now=0, reports=reports))
        taps = DriverReports(database).of(link.date, link.driver)
    seen = SentRoute.model_validate_json(link.seen_route) if link.seen_route else route
    changes = differences(seen, route, outcomes)
    midnight = datetime.datetime.combine(link.date, datetime.time())

    def minutes(time: datetime.datetime) -> float:
        return round((time - midnight).total_seconds() / 60, 3)

    times = {tap.stop: minutes(tap.made_at) for tap in taps}
    stops = []
    for stop in route.stops:
        fields = stop.model_dump(exclude_defaults=True)
        fields |= fields.pop("details")
        if outcome := outcomes.get(stop.key):
            fields |= {"outcome": outcome, "reportedAt": times.get(stop.key)}
        elif mark := changes.marks.get(stop.key):
            fields["mark"] = mark
        stops.append(fields)
    return {
        "driver": link.driver,
        "date": str(link.date),
        "now": minutes(datetime.datetime.now()),
        "version": link.version,
        "seenVersion": link.seen_version,
        "sentAt": minutes(link.sent_at),
        "stops": stops,
        "removed": [{"name": stop.details.name, "order": stop.order} for stop in changes.removed],
    }
