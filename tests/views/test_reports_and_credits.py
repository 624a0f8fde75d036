"""What a report says about its assumptions, and where OpenStreetMap is credited."""

import base64
import json
import re

import pytest

from tests.cases import drive, line, with_profiles
from tests.mixed_day import mixed_day
from vrptw_core import evaluate, solve
from vrptw_core.views.headline import headline_figures
from vrptw_core.views.maps import places_map
from vrptw_core.views.report import plan_report
from vrptw_core.views.report.assumptions import assumptions

ONE = {"a": {"x": 10}}
LINK = '<a href="https://www.openstreetmap.org/copyright"'
OWN_TILES = "http://127.0.0.1/{z}/{x}/{y}.png"


def text_of(report):
    """Without Plotly's script."""
    return report.decode().split("</script>", 1)[1]


@pytest.mark.parametrize(
    ("opens", "closes", "hours"),
    [
        (480, 1080, "08:00–18:00"),
        (480, None, "from 08:00"),
        (0, 1440, "all day"),
        (0, 2880, "all day for 2 days"),
        (480, 1440, "from 08:00 until midnight"),
        (1320, 1800, "from 22:00 until 06:00 on day 2"),
    ],
)
def test_depot_hours_are_written_in_words(opens, closes, hours):
    plan = evaluate(line(ONE, depot={"opens": opens, "closes": closes}), [])
    assert f"Depot: D, open {hours}." in assumptions(plan)


def test_what_is_unlimited_is_said_only_by_the_warnings():
    plan = drive(line(ONE), "a")
    own = [each for each in assumptions(plan) if each not in plan.warnings]
    assert own[-2:] == ["Depot: D.", "Vehicle type van."]
    assert set(plan.warnings) < set(assumptions(plan))


def test_the_profile_height_and_weight_are_named():
    lorry = {"count": 2, "profile": "lorry", "height_m": 3.8, "weight_t": 18}
    listed = assumptions(drive(line(ONE, lorry), "a"))
    assert "Vehicle type van: 2 available, lorry profile, height 3.8 m, weight 18 t." in listed


def test_a_report_does_not_name_the_solver():
    assert "savings" not in text_of(plan_report(solve(line(ONE), solver="savings")))


def test_headline_times_are_in_hours_and_minutes():
    figures = headline_figures(drive(line({"a": {"x": 464.135}}), "a"))
    assert {figure.label: figure.value for figure in figures}["Driving"] == "15 h 28 min"


def test_a_report_links_to_openstreetmap_if_travel_is_by_road():
    by_road = with_profiles(line(ONE, description="<b>Monday</b>"))
    report = text_of(plan_report(evaluate(by_road, [])))
    assert LINK in report and "&lt;b&gt;Monday" in report
    assert LINK not in text_of(plan_report(evaluate(line(ONE), [])))


@pytest.mark.parametrize(
    ("tiles", "credit", "by_road", "credited"),
    [
        (None, None, False, ["osm"]),
        ("none", None, False, []),
        ("none", "Acme", True, ["osm"]),
        (OWN_TILES, None, False, ["osm"]),
        (OWN_TILES, "Acme", False, ["Acme"]),
        (OWN_TILES, "Acme", True, ["osm", "Acme"]),
    ],
)
def test_a_map_links_to_openstreetmap_for_its_tiles_or_roads(
    monkeypatch, tiles, credit, by_road, credited
):
    for name, value in {"VRPTW_TILES": tiles, "VRPTW_TILES_CREDIT": credit}.items():
        monkeypatch.delenv(name, raising=False)
        if value:
            monkeypatch.setenv(name, value)
    scenario = with_profiles(mixed_day()).scenario if by_road else mixed_day()
    page = places_map(scenario).get_root().render()
    drawn = json.loads(base64.b64decode(re.search(r'atob\("(.*?)"', page)[1]))
    assert ["osm" if each.startswith(LINK) else each for each in drawn["credits"]] == credited
