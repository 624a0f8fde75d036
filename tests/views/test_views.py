import base64
import json
import re
from collections import defaultdict
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.cases import HOSTILE, drive, line, random_scenario
from tests.mixed_day import mixed_plan
from vrptw_core import Route, Scenario, Visit, evaluate, solve
from vrptw_core.examples import EXAMPLES, data_file, example
from vrptw_core.examples.generated import generated_files
from vrptw_core.examples.milk import milk_country
from vrptw_core.examples.planes import plane
from vrptw_core.model.units import Units
from vrptw_core.studies.robustness import Uncertainty, simulate
from vrptw_core.views.headline import headline_figures
from vrptw_core.views.maps import plan_map, plane_plot
from vrptw_core.views.maps.backdrop import backdrop
from vrptw_core.views.report import plan_report
from vrptw_core.views.risk_charts import late_chart
from vrptw_core.views.spans import spans
from vrptw_core.views.sparkline import sparkline
from vrptw_core.views.style import COLOURS, route_styles
from vrptw_core.views.timeline import timeline

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
PROTANOPIA = [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]]
DEUTERANOPIA = [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]]
TRITANOPIA = [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]]


@pytest.mark.parametrize("seed", range(40))
def test_the_timeline_accounts_for_every_minute_once(seed):
    for route in solve(
        random_scenario(seed, 8, rules=0.45).replace(locks=()), iterations=40, explain=False
    ).routes:
        minutes = defaultdict(float)
        for span in spans(route):
            minutes[span.activity] += max(span.end - span.start, 0)
        assert minutes.pop("Late") == pytest.approx(route.totals.late_min, abs=1e-5)
        assert minutes["Driving"] + minutes["Traffic delay"] == pytest.approx(
            route.totals.driving_min
        )
        assert minutes["Waiting"] == pytest.approx(route.totals.waiting_min, abs=1e-5)
        assert sum(minutes.values()) == pytest.approx(route.totals.working_min)


def test_the_timeline_shows_collections_parking_and_names():
    chart = timeline(mixed_plan())
    bars = {trace.name: trace for trace in chart.data if trace.type == "bar"}
    assert (*bars["Collection"].x, *bars["Parking"].x) == pytest.approx([4, 5])
    assert chart.layout.yaxis.ticktext == ("Ana ", "Ana (2) ", "Bo ")


def test_the_timeline_shows_every_break_of_a_long_leg():
    fleet = {"driving_break": {"after_min": 25, "minutes": 10}, "returns": False}
    (route,) = drive(line({"a": {"x": 60}}, fleet), "a").routes
    shown = sorted((s.start, s.end, s.activity) for s in spans(route) if s.end > s.start)
    assert shown == [
        (0, 25, "Driving"),
        (25, 35, "Break"),
        (35, 60, "Driving"),
        (60, 70, "Break"),
        (70, 80, "Driving"),
    ]


def test_the_map_tells_collections_homes_skipped_and_missed_orders_apart():
    page = plan_map(mixed_plan()).get_root().render()
    drawn = json.loads(base64.b64decode(re.search(r'atob\("(.*?)"', page)[1]))
    titles = defaultdict(set)
    for layer in drawn["layers"]:
        titles[layer["kind"]] |= {marker[3] for marker in layer["stops"]}
    assert titles == {
        "visit": {"Cafe", "Farm", "Station"},
        "collection": {"Bakery"},
        "home": {"Home"},
        "missed": {"Dairy"},
        "skipped": {"Lighthouse"},
    }


def test_the_xy_plot_finds_an_origin_by_its_row_in_the_matrix():
    legs = [[0, 3, 5], [3, 0, 4], [5, 4, 0]]
    scenario = Scenario(
        depots=[{"id": "D"}],
        orders=[{"id": "a", "origin": {"id": "mill"}}],
        travel={"matrix": {"ids": ["D", "mill", "a"], "km": legs, "minutes": legs}},
    )
    route = Route(vehicle="vehicle-1", trips=[[Visit(order="a", kind="collect"), "a"]])
    path = plane_plot(scenario, evaluate(scenario, [route])).data[0]
    assert np.hypot(np.diff(path.x), np.diff(path.y)) == pytest.approx([3, 4, 5])


def test_a_plan_that_skips_everything_has_a_headline_and_a_report():
    plan = evaluate(line({"a": {"x": 50, "skip_cost": 8}}, {"costs": {"per_km": 1}}), [])
    figures = {figure.label: (figure.value, figure.note) for figure in headline_figures(plan)}
    assert (figures["Cost"][0], figures["Served"]) == ("8 €", ("0 of 1", "1 skipped"))
    report = plan_report(plan).decode().split("</script>", 1)[1]
    assert "Optional orders, skipped" in report and "Not served" not in report


def test_a_crowded_timeline_keeps_every_stop_and_joins_the_legs():
    orders = {f"o{n}": {"x": n, "service_min": 1} for n in range(1, 131)}
    plan = solve(line(orders), iterations=10)
    bars = {trace.name: trace for trace in timeline(plan).data if trace.type == "bar"}
    assert len(bars["Service"].x) == 130
    assert bars["Driving"].x == pytest.approx([2 * 130 + 130])


def test_the_sparkline_keeps_a_currency_as_text():
    currency = HOSTILE[0]
    scenario = line({"a": {"x": 1}}, {"costs": {"per_km": 1}}, settings={"currency": currency})
    picture = ElementTree.fromstring(sparkline([(0, 90), (2, 70)], Units(scenario)))
    assert list(picture.itertext()) == [
        f"First plan: 90.00 {currency}",
        f"70.00 {currency} after 2 s",
    ]


def test_only_stops_that_are_ever_late_are_charted():
    scenario = line({"a": {"x": 10, "windows": [(0, 10)]}, "b": {"x": 20}})
    plan = drive(scenario, "ab")
    assert late_chart(simulate(plan, Uncertainty())).layout.yaxis.ticktext == ("a ",)


def test_forty_vehicles_all_look_different():
    plan = solve(
        plane("random", 40).replace(
            vehicle_types=[{"id": "a", "max_stops": 1, "count": 15}, {"id": "b", "max_stops": 1}]
        ),
        iterations=1,
    )
    assert len(set(route_styles(plan).values())) == 40


@pytest.mark.parametrize("vision", [PROTANOPIA, DEUTERANOPIA, TRITANOPIA])
def test_colours_stay_apart_with_colour_blindness(vision):
    linear = (np.array([list(bytes.fromhex(colour[1:])) for colour in COLOURS]) / 255) ** 2.2
    seen = (linear @ np.transpose(vision)).clip(0, 1) ** (1 / 2.2) * 255
    assert min(np.linalg.norm(one - other) for one, other in combinations(seen, 2)) > 30


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_report_needs_nothing_from_outside(name):
    report = plan_report(solve(example(name), iterations=20)).decode()
    outside_plotly = report.split("</script>", 1)[1]
    assert "Timeline" in outside_plotly and "Assumptions" in outside_plotly
    assert not re.search(r"(src|href)=(&#34;|.)?https?:", outside_plotly)


@pytest.mark.parametrize("name", ["tenerife-fuels", "edinburgh-couriers"])
def test_the_examples_of_tanks_and_couriers_are_served_in_full(name):
    plan = solve(example(name), iterations=2000)
    assert plan.status == "feasible" and "generated" in plan.scenario.description


def test_generated_farms_lie_on_land():
    farms = np.array(
        [(farm.lat, farm.lon) for farm in (*milk_country().orders, *example("milk-uruguay").orders)]
    )
    crossings = np.zeros(len(farms), int)
    for _, shore in backdrop((-36, -60, -30, -52))["shores"]:
        for (lat, lon), (next_lat, next_lon) in zip(shore, np.roll(shore, 1, axis=0), strict=True):
            if lat != next_lat:
                is_level = (lat > farms[:, 0]) != (next_lat > farms[:, 0])
                crossings += is_level & (
                    farms[:, 1] < lon + (farms[:, 0] - lat) * (next_lon - lon) / (next_lat - lat)
                )
    assert len(farms) == 1918 + 85 and (crossings % 2 == 1).all()


def test_the_generated_files_are_what_their_generators_write():
    for name, text in generated_files().items():
        assert data_file(name).decode().splitlines() == text.splitlines()
        assert "generated" in text
