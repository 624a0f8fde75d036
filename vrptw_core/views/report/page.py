"""The parts of a report, and the page that holds them."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import folium
import jinja2
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from ...files.exports.rows import Row
from ...model import Plan, Scenario
from ...model.attribution import with_osm_link
from ..columns import columns_of
from ..headline import Figure
from ..maps import plan_map, plane_plot

# In pixels. Charts are not redrawn for printing, so they have the width of a printed page.
_WIDTH, _HALF_WIDTH, _PAIR_HEIGHT = 700, 344, 250


@dataclass(frozen=True, kw_only=True)
class Picture:
    chart: str = ""
    map: str = ""
    height: int = 0
    caption: str = ""


@dataclass(frozen=True)
class Section:
    title: str
    pictures: Sequence[Picture] = ()
    """Shown side by side."""
    rows: Sequence[Row] = ()
    text: str = ""


@dataclass(frozen=True, kw_only=True)
class Report:
    title: str
    subject: str = ""
    answer: str
    details: Sequence[str] = ()
    alerts: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    sections: Sequence[Section] = ()
    assumptions: Sequence[str] = ()
    date: datetime.date = field(default_factory=datetime.date.today)

    def html(self) -> bytes:
        source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
        environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
        environment.filters["columns"] = columns_of
        environment.filters["with_osm_link"] = with_osm_link
        has_charts = any(picture.chart for s in self.sections for picture in s.pictures)
        plotly = get_plotlyjs() if has_charts else ""
        return environment.from_string(source).render(**vars(self), plotly=plotly).encode()


def name_of(scenario: Scenario) -> str:
    """The scenario's name without the "(copy)" of a working copy."""
    return re.sub(r" \(copy\)", "", scenario.name)


def chart_picture(chart: go.Figure, *, width: int = _WIDTH, caption: str = "") -> Picture:
    chart.update_layout(width=width, font={"family": "system-ui, sans-serif", "size": 12})
    html = chart.to_html(full_html=False, include_plotlyjs=False, config={"staticPlot": True})
    return Picture(chart=str(html), caption=caption)


def map_picture(view: folium.Map, *, height: int = 440, caption: str = "") -> Picture:
    return Picture(map=view.get_root().render(), height=height, caption=caption)


def routes(
    plan: Plan, *, height: int = 440, caption: str = "", beside: Sequence[Plan] = ()
) -> Picture:
    """A map of the routes. Maps that are shown side by side have no stop numbers."""
    if plan.scenario.on_globe:
        view = plan_map(plan, for_print=True, numbered=not beside, beside=beside)
        return map_picture(view, height=height, caption=caption)
    plot = plane_plot(plan.scenario, plan, height=height, numbered=not beside)
    return chart_picture(plot, width=_HALF_WIDTH if beside else _WIDTH, caption=caption)


def routes_side_by_side(*plans: tuple[str, Plan]) -> list[Picture]:
    both = [plan for _, plan in plans]
    return [routes(plan, height=_PAIR_HEIGHT, caption=name, beside=both) for name, plan in plans]
