import re

from vrptw_core import Route, Scenario, evaluate
from vrptw_core.files.exports.driver_sheets import driver_sheets
from vrptw_core.files.exports.rows import Rows
from vrptw_core.views.maps.layers import route_layers
from vrptw_core.views.style import route_styles

MARKET = {"lat": 40.1, "lon": -3, "address": "Market Hall", "service_min": 10}
SCENARIO = Scenario(
    depots=[{"id": "D", "lat": 40, "lon": -3}],
    orders=[*({"id": name, **MARKET} for name in "abc"), {"id": "d", "lat": 40.2, "lon": -3}],
)


def driven(stops):
    return evaluate(SCENARIO, [Route(vehicle="vehicle-1", trips=[list(stops)])])


def test_they_share_a_marker():
    for stops, numbers in (("abcd", ["1–3", "4"]), ("abdc", ["1, 2, 4", "3"])):
        plan = driven(stops)
        visits = route_layers(Rows(plan), plan.routes[0], route_styles(plan)["vehicle-1"], {})[0]
        assert [marker[2] for marker in visits["stops"]] == numbers
    assert visits["indexes"] == [[0, 1, 3], [2]]


def test_they_are_one_stop_on_the_sheet_with_a_box_for_each():
    sheet = driver_sheets(driven("abcd")).decode()
    market, _ = re.findall('<tbody class="stop">.*?</tbody>', sheet, re.DOTALL)
    assert "<b>1–3</b>" in market and "3 orders" in market
    assert [market.count(text) for text in ("Market Hall", "Navigate", '"box"')] == [1, 1, 3]
