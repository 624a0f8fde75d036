"""Two vans on one road, at one minute per km. Ana leaves at 08:00, and Luis is spare."""

import json

import pytest

from tests.cases import line
from vrptw_core import Route
from vrptw_core.files.scenario_file import write_scenario


@pytest.fixture
def replan(vrptw, tmp_path):
    orders = {name: {"x": 20 * at, "demand": 1} for at, name in enumerate("abc", start=1)}
    scenario = line(orders, {"count": 2, "names": ["Ana", "Luis"], "shift_start": 480})
    routes = [Route(vehicle="van-1", trips=[list("abc")])]
    (tmp_path / "plan.json").write_text(write_scenario(scenario, routes))
    (tmp_path / "rush.csv").write_text("id,x,y,demand\nr,30,0,1")

    def run(*flags, file="plan.json"):
        status, output, errors = vrptw("replan", file, "--iterations", 300, "--json", *flags)
        return json.loads(output) if status == 0 else errors

    return run


def stops(result):
    return {r["name"]: [(s["id"], s["start"]) for s in r["stops"][1:-1]] for r in result["routes"]}


def test_before_anything_has_left_a_new_order_joins_the_route(replan):
    result = replan("--add", "rush.csv", "--cancel", "c")
    assert [sorted(name for name, _ in route) for route in stops(result).values()] == [list("abr")]
    assert (result["changed"], result["status"]) == ([], "feasible")


def test_an_unavailable_driver_hands_over_the_route(replan):
    result = replan("--unavailable", "Ana")
    assert (list(stops(result)), sorted(result["changed"])) == (["Luis"], ["a", "b", "c"])


def test_from_now_the_past_is_fixed_and_the_result_can_be_planned_again(replan):
    first = replan("--now", "08:30", "--add", "rush.csv", "--out", "later.json")
    assert stops(first) == {"Ana": [("a", 500), ("b", 520), ("c", 540)], "Luis": [("r", 540)]}
    second = replan("--now", "08:45", "--late", "Luis=10", "--failed", "a", file="later.json")
    assert stops(second) == stops(first) | {"Luis": [("r", 550)]}


def test_goods_are_collected_from_a_broken_van(replan):
    result = replan("--now", "08:45", "--unavailable", "van-1")
    assert [(s["kind"], s["id"]) for s in result["routes"][1]["stops"][1:-1]] == [
        ("collect", "c"),
        ("order", "c"),
    ]
    assert result["changed"] == ["c"] and not result["violations"]


def test_adding_the_same_orders_again_changes_nothing_after_a_breakdown(replan, tmp_path):
    replan("--now", "08:45", "--unavailable", "Ana", "--out", "later.json")
    (tmp_path / "again.csv").write_text("id,x,y,demand\nc,60,0,1")
    assert replan("--add", "again.csv", file="later.json")["totals"]["stops"] == 4


def test_the_summary_says_what_moved(replan, vrptw):
    output = vrptw("replan", "plan.json", "--unavailable", "Ana", "--iterations", 100)[1]
    assert "3 orders moved to another vehicle" in output


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--cancel", "z"], "no order 'z'"),
        (["--unavailable", "Eva"], "there are 'Ana' and 'Luis'"),
        (["--now", "noon"], "not a time"),
        (["--now", "09:00", "--cancel", "a"], "already been to 'a'"),
        (["--late", "Ana=20"], "give --now"),
        (["--now", "09:00", "--late", "Ana"], "VEHICLE=MIN"),
        (["--add", "rush.csv", "--out", "rush.csv"], "overwrite"),
    ],
)
def test_bad_input_is_explained(replan, flags, message):
    assert message in replan(*flags)


def test_a_file_without_routes_is_refused(replan):
    assert "contains no plan" in replan(file="rush.csv")
