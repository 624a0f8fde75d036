import re
from collections import defaultdict
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.cases import HOSTILE, drive, line, random_scenario
from vrptw_core import solve
from vrptw_core.examples import EXAMPLES, data_file, example
from vrptw_core.examples.generated import generated_files
from vrptw_core.examples.milk import milk_country
from vrptw_core.examples.planes import plane
from vrptw_core.model.units import Units
from vrptw_core.studies.robustness import Uncertainty, simulate
from vrptw_core.views.maps.backdrop import backdrop
from vrptw_core.views.report import plan_report
from vrptw_core.views.risk_charts import late_chart
from vrptw_core.views.spans import spans
from vrptw_core.views.sparkline import sparkline
from vrptw_core.views.style import COLOURS, looks
from vrptw_core.views.timeline import timeline

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
PROTANOPIA = [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]]
DEUTERANOPIA = [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]]
TRITANOPIA = [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]]


@pytest.mark.parametrize("seed", range(40))
def test_the_timeline_accounts_for_every_minute_once(seed):
    for route in solve(
        random_scenario(seed, 8, rules=0.45).replace(locks=()), iterations=100
    ).routes:
        minutes = defaultdict(float)
        for span in spans(route):
            minutes[span.activity] += max(span.end - span.start, 0)
        assert minutes.pop("Late") == pytest.approx(route.totals.late_min, abs=1e-5)
        assert minutes["Driving"] + minutes["Traffic delay"] == pytest.approx(
            route.totals.driving_min
        )
        assert sum(minutes.values()) == pytest.approx(route.totals.working_min)


def test_a_crowded_timeline_keeps_every_stop_and_joins_the_legs():
    orders = {f"o{n}": {"x": n, "service_min": 1} for n in range(1, 131)}
    plan = solve(line(orders), iterations=10)
    bars = {trace.name: trace for trace in timeline(plan).data if trace.type == "bar"}
    assert len(bars["Service"].x) == 130
    assert bars["Driving"].x == pytest.approx([2 * 130 + 130])


def test_the_picture_of_progress_keeps_a_currency_as_text():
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
    assert late_chart(plan, simulate(plan, Uncertainty())).layout.yaxis.ticktext == ("a ",)


def test_forty_vehicles_all_look_different():
    plan = solve(
        plane("random", 40).replace(
            vehicle_types=[{"id": "a", "max_stops": 1, "count": 15}, {"id": "b", "max_stops": 1}]
        ),
        iterations=1,
    )
    assert len(set(looks(plan).values())) == 40


@pytest.mark.parametrize("eyes", [PROTANOPIA, DEUTERANOPIA, TRITANOPIA])
def test_colours_stay_apart_with_colour_blindness(eyes):
    linear = (np.array([list(bytes.fromhex(colour[1:])) for colour in COLOURS]) / 255) ** 2.2
    seen = (linear @ np.transpose(eyes)).clip(0, 1) ** (1 / 2.2) * 255
    assert min(np.linalg.norm(one - other) for one, other in combinations(seen, 2)) > 30


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_report_needs_nothing_from_outside(name):
    report = plan_report(solve(example(name), iterations=200)).decode()
    outside_plotly = report.split("</script>", 1)[1]
    assert "Timeline" in outside_plotly and "Assumptions" in outside_plotly
    assert not re.search(r"(src|href)=(&#34;|.)?https?:", outside_plotly)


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
