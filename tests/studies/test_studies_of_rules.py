"""What-if cases and robustness with pairs, parts, compartments, homes and optional orders."""

import pytest

from tests.cases import drive, line
from tests.mixed_day import mixed_plan
from vrptw_core import Route, Visit, build_problem, evaluate
from vrptw_core.studies import current_routes, findings, tables, variations, what_if
from vrptw_core.studies.experiment import Day
from vrptw_core.studies.robustness import Uncertainty, simulate, with_buffer
from vrptw_core.studies.runner import StudyOptions
from vrptw_core.studies.split_orders import with_parts_rescaled
from vrptw_core.studies.study import Case, Result, Study
from vrptw_core.studies.variations import VARIABLES
from vrptw_core.views.study_charts import before_and_after

PAIR = [Route(vehicle="van-1", trips=[[Visit(order="a", kind="collect"), "a"]])]
ONLY_TRAVEL, ONLY_DEMAND = Uncertainty(service=0, demand=0), Uncertainty(travel=0, service=0)


def pair(origin=(), vehicle=None, **order):
    return line({"a": {"x": 60, "origin": {"x": 30, "y": 0, **dict(origin)}, **order}}, vehicle)


def test_demand_stays_whole_only_for_orders_that_are_split_in_whole_units():
    orders = {
        "a": {"x": 1, "demand": 5, "splittable": True},
        "b": {"x": 1, "demand": 2.5, "splittable": True},
        "c": {"x": 1, "demand": 5},
    }
    scaled = VARIABLES["demand"].scaled(line(orders), 1.5)
    assert [order.demand for order in scaled.orders] == [(8,), (3.75,), (7.5,)]


@pytest.mark.parametrize(("factor", "parts"), [(0.33, [3, 15, 15]), (0.02, [1, 1])])
def test_parts_add_up_again_in_a_case_with_other_demand(factor, parts):
    plan = mixed_plan()
    case = VARIABLES["demand"].scaled(plan.scenario, factor)
    routes = with_parts_rescaled(plan.sequences, plan.scenario, case)
    assert [v.demand[0] for route in routes for v in route.visits if v.is_part] == parts
    assert not evaluate(case, routes).violations


def test_scaling_applies_to_compartments_origins_and_the_default_window():
    scenario = pair({"windows": [(100, 200)], "service_min": 4}, {"compartments": [10, 20]})
    scenario = scenario.replace(settings={"default_window": (300, 400)})
    assert {"capacity", "window_width", "service_time"} <= set(variations.applicable(scenario))
    for name in ("capacity", "window_width", "service_time"):
        scenario = VARIABLES[name].scaled(scenario, 2)
    origin = scenario.orders[0].origin
    assert scenario.vehicle_types[0].compartments == (20, 40)
    assert (origin.windows, origin.service_min) == (((50, 250),), 8)
    assert scenario.settings.default_window == (250, 450)


def test_a_buffer_applies_to_origins_compartments_and_ride_limits():
    scenario = pair({"windows": [(100, 200)]}, {"compartments": [10]}, max_ride_min=90)
    scenario = scenario.replace(settings={"default_window": (300, 400)})
    safer = with_buffer(scenario, minutes=20, spare=0.1)
    (order,) = safer.orders
    assert (order.origin.windows, safer.windows_of(order)) == (((100, 180),), ((300, 380),))
    assert (order.max_ride_min, safer.vehicle_types[0].compartments) == (70, (9,))


def test_a_smaller_fleet_may_lose_the_vehicle_that_an_order_prefers():
    orders = {"a": {"x": 5, "preferred_vehicle": "Bo"}}
    fleet = {"count": 2, "names": ["Ana", "Bo"]}
    scenario = line(orders, fleet, settings={"cost_per_reassignment": 3})
    options = StudyOptions(seconds=None, iterations=40)
    study = what_if.sensitivity([Day(scenario)], options, {"vehicles": [0.5]})
    assert [(p.routes[0].name, p.objective) for _, p in study.planned] == [("Bo", 10), ("Ana", 13)]


@pytest.mark.parametrize(("factor", "counts"), [(0.5, [1, 1, 0, 0]), (1.25, [2, 1, 1, 1])])
def test_drivers_with_a_type_each_are_scaled_as_a_group(factor, counts):
    drivers = [{"id": name, "count": 1, "names": [name]} for name in "abcd"]
    scaled = VARIABLES["vehicles"].scaled(line({}, vehicle_types=drivers), factor)
    assert [kind.count for kind in scaled.vehicle_types] == counts


def test_skipping_an_optional_order_can_be_a_saving():
    orders = {"a": {"x": 1}, "b": {"x": 50, "skip_cost": 8}}
    scenario = line(orders, {"costs": {"per_km": 1}})
    both, one = drive(scenario, "ab"), drive(scenario, "a")
    assert findings.describe_difference(both, one) == (
        "Total cost falls by 90.00 € (90.0%) to 10.00 €; it skips 1 optional order instead of 0."
    )
    assert tables.difference_rows(both, one)[-1]["Measure"] == "Cost of skipped orders (€)"
    assert before_and_after(one, both, ("", "")).data[0].x == ("Distance", "Skipped orders")


def test_a_saved_study_reopens_with_its_collections_and_parts():
    plan = mixed_plan()
    result = Result(case=Case(label="a", scenario=plan.scenario), plan=plan)
    saved = Study(kind="compare", title="", results=(result,)).to_json()
    assert Study.from_json(saved).results[0].plan.routes == plan.routes


def test_todays_routes_know_drivers_by_name_and_collect_before_delivering():
    today = {"Current vehicle": "Bo", "Sequence": "1"}
    problem = build_problem(pair(vehicle={"names": ["Ana", "Bo"]}, extra=today))
    (route,) = current_routes.read_current_routes(problem)
    assert (route.vehicle, route.trips) == ("van-2", PAIR[0].trips)


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        (pair({"windows": [(0, 30)]}), [0.54, 1]),
        (pair(max_ride_min=30), [1, 0.54]),
        (pair(max_ride_min=40, parking_min=10), [1, 0.54]),
        (pair().replace(settings={"default_window": (0, 60)}), [1, 0.54]),
    ],
)
def test_a_limit_with_no_slack_is_met_on_about_half_of_the_days(scenario, expected):
    (risk,) = simulate(evaluate(scenario, PAIR), ONLY_TRAVEL)
    assert risk.on_time == pytest.approx(expected, abs=0.05)


def test_every_driving_break_delays_the_simulated_day():
    """Two breaks of 20 minutes leave no slack; with one, the van would nearly always be on time."""
    fleet = {"driving_break": {"after_min": 25, "minutes": 20}}
    plan = drive(line({"a": {"x": 60, "windows": [(0, 100)]}}, fleet), "a")
    assert simulate(plan, ONLY_TRAVEL)[0].on_time[0] == pytest.approx(0.54, abs=0.05)


@pytest.mark.parametrize(("tanks", "expected"), [([10, 50], 0.48), ([10, 50, 10], 0)])
def test_a_full_compartment_overflows_unless_another_is_free(tanks, expected):
    orders = {"a": {"x": 1, "demand": [10, 20]}}
    plan = drive(line(orders, {"compartments": tanks}, dimensions=["diesel", "petrol"]), "a")
    assert simulate(plan, ONLY_DEMAND)[0].overflow == pytest.approx(expected, abs=0.05)


def test_goods_that_are_never_on_board_together_do_not_overflow():
    orders = {
        "a": {"x": 4, "demand": 10, "origin": {"x": 3, "y": 0}},
        "b": {"x": 1, "demand": 10},
    }
    routes = [Route(vehicle="van-1", trips=[["b", *PAIR[0].visits]])]
    plan = evaluate(line(orders, {"capacity": 16}), routes)
    assert simulate(plan, ONLY_DEMAND)[0].overflow == 0
