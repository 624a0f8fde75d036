"""How the search handles each rule, on one straight road at one minute per km."""

import numba
import numpy as np
import pytest

from tests.cases import line, random_scenario, tours
from vrptw_core import Lock, Route, Visit, build_problem, evaluate, solve
from vrptw_core.examples.planes import plane
from vrptw_core.solvers.search import SEARCH
from vrptw_core.solvers.search.compiling import tiny_encoding
from vrptw_core.solvers.search.encoding import Encoding
from vrptw_core.solvers.search.tours import routes_of, tours_of
from vrptw_core.solvers.search.worker import Worker


def best(scenario, **options):
    plan = solve(scenario, **{"solver": "search", "iterations": 3000, **options})
    assert not plan.violations
    return plan


def at(x):
    return {"x": x, "y": 0}


def parts(plan, order):
    stops = (stop for route in plan.routes for stop in route.stops)
    return sorted(stop.quantity for stop in stops if (stop.id, stop.kind) == (order, "order"))


PAIRS = {
    "a": {"x": 30, "origin": at(10), "demand": 1},
    "b": {"x": 40, "origin": at(20), "demand": 1, "windows": [(0, 60)]},
}


@pytest.mark.parametrize(("capacity", "km"), [(2, 80), (1, 100)])
def test_two_pairs_ride_together_only_if_both_fit(capacity, km):
    assert best(line(PAIRS, {"count": 1, "capacity": capacity})).totals.distance == km


def test_a_ride_limit_keeps_goods_from_waiting_through_another_stop():
    orders = {
        "a": {"x": 30, "origin": at(10), "max_ride_min": 25},
        "b": {"x": 20, "service_min": 10, "windows": [(0, 20)]},
    }
    assert tours(best(line(orders, {"count": 1}))) == ["baa"]


def test_a_frozen_collection_is_delivered_before_any_priority():
    orders = {"a": {"x": 30, "origin": at(10)}, "b": {"x": 5, "priority": 9}}
    lock = Lock(vehicle="van-1", frozen=[[Visit(order="a", kind="collect")]])
    assert tours(best(line(orders, {"count": 1, "max_stops": 2}, locks=[lock]))) == ["aa"]


def test_an_order_too_large_for_any_vehicle_is_split_into_whole_units():
    plan = best(line({"a": {"x": 10, "demand": 30, "splittable": True}}, {"capacity": 10}))
    assert parts(plan, "a") == [(10,)] * 3


def test_a_split_order_is_served_whole_or_not_at_all():
    scenario = line(
        {"a": {"x": 10, "demand": 25, "splittable": True}}, {"capacity": 10, "count": 2}
    )
    assert (best(scenario).routes, best(scenario).status) == ((), "partial")


@pytest.mark.parametrize(("capacity", "stops"), [(9, 4), (12, 3)])
def test_an_order_that_fits_is_split_only_if_that_saves_a_trip(capacity, stops):
    orders = {name: {"x": 10, "demand": 6, "splittable": True} for name in "abc"}
    plan = best(line(orders, {"capacity": capacity}))
    assert (plan.totals.distance, plan.totals.stops) == (40, stops)


def test_an_order_that_fits_is_not_split_just_to_give_work():
    order = {"x": 10, "demand": 10, "splittable": True}
    plan = best(
        line({"a": order}, {"capacity": 10, "count": 3}, settings={"use_all_vehicles": True})
    )
    assert parts(plan, "a") == [(10,)]


def test_split_orders_fill_a_fleet_to_the_last_unit():
    orders = {str(n): {"x": n - 30, "demand": 7, "splittable": True} for n in range(60)}
    assert best(line(orders, {"capacity": 10, "count": 42}), iterations=0).status == "feasible"


def test_parts_that_one_trip_could_take_are_joined():
    orders = {str(n): {"x": n, "demand": 2, "splittable": True} for n in range(30)}
    halves = [[Visit(order=name, demand=1) for name in orders]]
    start = [Route(vehicle=f"van-{number}", trips=halves) for number in (1, 2)]
    assert best(line(orders), start=start, iterations=1).totals.stops == 30


def test_an_order_that_needs_more_parts_than_the_search_has_is_named():
    plan = best(
        line({"a": {"x": 1, "demand": 10**6, "splittable": True}}, {"capacity": 1}), iterations=0
    )
    assert "Order 'a' needs more than 10,000 parts" in plan.warnings[0]


def test_parts_keep_the_mix_of_weight_and_volume():
    order = {"x": 10, "demand": [2000, 20], "splittable": True}
    plan = best(line({"a": order}, {"capacity": [1000, 16]}, dimensions=["kg", "m3"]))
    assert parts(plan, "a") == [(1000, 10)] * 2


def test_the_rest_of_a_frozen_part_is_planned():
    lock = Lock(vehicle="van-1", frozen=[[Visit(order="a", demand=4)]], closed=True)
    order = {"x": 10, "demand": 12, "splittable": True}
    assert parts(best(line({"a": order}, {"capacity": 10}, locks=[lock])), "a") == [(4,), (8,)]


def test_solving_again_from_a_plan_keeps_its_parts_and_pairs():
    orders = PAIRS | {"c": {"x": -10, "demand": 5, "splittable": True}}
    first = best(line(orders, {"capacity": 2}))
    assert best(first.scenario, start=first, iterations=0).sequences == first.sequences


@pytest.mark.parametrize(("tanks", "trips"), [((6, 4), 1), ((5, 5), 2)])
def test_two_products_share_a_trip_only_if_each_has_its_tanks(tanks, trips):
    orders = {"a": {"x": 10, "demand": [6, 0]}, "b": {"x": 10, "demand": [0, 4]}}
    plan = best(line(orders, {"compartments": tanks}, dimensions=["diesel", "petrol"]))
    assert plan.totals.trips == trips


@pytest.mark.parametrize(("price", "served"), [(25, ["ab"]), (15, [])])
def test_optional_orders_that_are_profitable_only_together_are_served_together(price, served):
    orders = {"a": {"x": 20, "skip_cost": price, "windows": [(0, 20)]}}
    orders["b"] = {"x": 21, "skip_cost": price}
    assert tours(best(line(orders))) == served


def test_of_two_far_districts_only_the_one_that_pays_for_a_vehicle_is_served():
    """A vehicle and its 200 km cost 500; the east is worth 600, and the west 400."""
    orders = {f"e{n}": {"x": 100, "skip_cost": 30} for n in range(20)}
    orders |= {f"w{n}": {"x": -100, "skip_cost": 20} for n in range(20)}
    van = {"max_stops": 20, "costs": {"per_vehicle": 300, "per_km": 1}}
    assert best(line(orders, van), iterations=10_000).objective == pytest.approx(900)


def test_stops_at_one_address_follow_each_other_to_park_once():
    orders = {name: {"x": x, "parking_min": 5} for name, x in zip("abc", (10, 20, 10), strict=True)}
    assert best(line(orders, {"count": 1})).totals.parking_min == 10


def test_the_driver_who_lives_nearest_takes_a_call_that_needs_no_goods():
    homes = [
        {"id": name, "count": 1, "start": at(x), "end": at(x)}
        for name, x in (("w", -50), ("e", 50))
    ]
    plan = best(line({"a": {"x": 45}}, vehicle_types=homes))
    assert (plan.routes[0].vehicle, plan.totals.distance) == ("e-1", 10)


@pytest.mark.parametrize(("price", "vehicles"), [(30, ["van-1", "van-2"]), (10, ["van-1"])])
def test_an_order_changes_driver_only_if_that_saves_more_than_it_costs(price, vehicles):
    orders = {name: {"x": 10, "preferred_vehicle": "van-1"} for name in "ab"}
    orders["c"] = {"x": 10, "preferred_vehicle": "van-2"}
    plan = best(line(orders, {"count": 2}, settings={"cost_per_reassignment": price}))
    assert [route.vehicle for route in plan.routes] == vehicles


def test_a_second_driver_is_cheaper_than_overtime():
    van = {"overtime_after_min": 120, "costs": {"per_km": 1, "per_overtime_hour": 60}}
    plan = best(line({name: {"x": 10, "service_min": 100} for name in "ab"}, van))
    assert (plan.totals.vehicles, plan.objective) == (2, 40)


def test_the_default_solver_breaks_a_tie_after_its_proof():
    """It is 40 km whether c comes before b or after it, but before b it fills a wait."""
    orders = {"a": {"x": 10, "windows": [(0, 10)]}, "b": {"x": -10, "windows": [(90, 200)]}}
    orders["c"] = {"x": -5, "service_min": 60}
    plan = solve(line(orders, {"count": 1}))
    assert (plan.status, plan.totals.distance, plan.totals.waiting_min) == ("optimal", 40, 0)


def test_every_vehicle_of_a_large_fleet_gets_work():
    scenario = plane("mixed", 100)
    scenario = scenario.replace(
        vehicle_types=[scenario.vehicle_types[0].replace(count=40)],
        settings={"use_all_vehicles": True},
    )
    assert best(scenario).totals.vehicles == 40


def test_in_a_large_plan_only_the_order_that_needs_the_margin_uses_it():
    orders = {str(n): {"x": n, "windows": [(0, 200)], "service_min": 10} for n in range(40)}
    orders["far"] = {"x": -50, "windows": [(0, 60)]}
    plan = best(line(orders, settings={"window_margin_min": 30}))
    assert (plan.status, plan.totals.margin_used_min) == ("feasible", 20)
    assert best(plan.scenario, start=plan, iterations=0).rank == pytest.approx(plan.rank)


@pytest.mark.parametrize("seed", range(12))
def test_after_many_changes_the_running_cost_equals_the_evaluators(seed):
    """Its running cost has then been through every update of the summaries, and every undo."""
    without = {"timed traffic", "fewest vehicles first", "using all vehicles", "a window margin"}
    scenario = random_scenario(seed, 40, without=without).replace(locks=())
    problem = build_problem(scenario)
    encoding = Encoding(problem, SEARCH.read_parameters({}), for_proof=True)
    worker = Worker(encoding, seed)
    worker.load(tours_of(encoding, ()))
    worker.anneal(500, temperature=20, pack=False, halt=np.zeros(1, np.uint8))
    plan = evaluate(problem, routes_of(encoding, worker.current()), explain=False)
    assert not [found for found in plan.violations if found.rule != "intake"]
    assert worker.status["score"] == pytest.approx(plan.objective, abs=1e-4)


@pytest.mark.skipif(not numba.config.BOUNDSCHECK, reason="NUMBA_BOUNDSCHECK is not set")
def test_bounds_checks_reach_the_kernels():
    with pytest.raises(IndexError):
        Worker(tiny_encoding(), seed=0).fill(np.array([99], np.int32))
