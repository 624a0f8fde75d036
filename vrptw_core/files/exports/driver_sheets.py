"""Printable pages for each driver, in a single HTML file that needs no network."""

import datetime
import re
from pathlib import Path

import jinja2
from markupsafe import Markup

from ...model import Plan, RoutePlan, Scenario
from ...model.attribution import with_osm_link
from ...model.clock import date_named
from ...model.units import counted, number
from .calls import Call, contents, group_by_place, instructions, origin_label, stop_numbers
from .rows import Rows


def driver_sheets(plan: Plan, vehicle: str | None = None) -> bytes:
    """The sheet of one vehicle, or the sheets of all vehicles and the unserved orders."""
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    template = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True
    ).from_string(source)
    table, date = Rows(plan), _date_of(plan.scenario)
    return template.render(
        with_osm_link=with_osm_link,
        plan=plan,
        routes=[route for route in plan.routes if vehicle in (None, route.vehicle)],
        is_whole_plan=vehicle is None,
        date=date,
        title=date if date_named(plan.scenario.name) else f"{plan.scenario.name} · {date}",
        table=table,
        handed_over=plan.scenario.handed_over,
        units=table.units,
        counted=counted,
        number=number,
        group_by_place=group_by_place,
        stop_numbers=stop_numbers,
        contents=contents,
        instructions=instructions,
        origin_label=origin_label,
        loading_lists=loading_lists,
        css_text=_css_text,
    ).encode(errors="replace")


def loading_lists(table: Rows, route: RoutePlan) -> dict[int, list[Call]]:
    """Each trip's deliveries from the depot, in reverse order. Tankers have a loading plan."""
    trips: dict[int, list[Call]] = {}
    has_quantities = any(any(order.demand) or any(order.pickup) for order in table.orders.values())
    for call in () if route.compartments else table.calls(route):
        task = call.task
        if task and (task.delivers_depot_goods or not (has_quantities or task.order.origin)):
            trips.setdefault(call.stop.trip, []).insert(0, call)
    return trips


def _date_of(scenario: Scenario) -> str:
    dates = (order.date for order in scenario.orders if order.date)
    date = date_named(scenario.name) or max(dates, default=None)
    day = date or datetime.date.today()
    return f"{'' if date else 'Printed on '}{day:%A} {day.day} {day:%B %Y}"


def _css_text(text: str) -> Markup:
    """A CSS string, in which nothing can end the string or the style sheet."""
    escaped = re.sub(r"[^\w ]", lambda found: f"\\{ord(found[0]):x} ", text[:90])
    return Markup(f'"{escaped}"')
