import pytest

from tests.brute_force import best_rank
from tests.cases import line, random_scenario, tours, with_profiles
from vrptw_core import InputError, build_problem, solve
from vrptw_core.solvers import SOLVERS
from vrptw_core.solvers.rules import ALL_RULES

OR_TOOLS = SOLVERS["ortools"]


def planned(scenario, iterations=30):
    plan = solve(scenario, solver="ortools", iterations=iterations, seconds=1)
    assert not plan.violations
    return plan


def pair(origin, x, demand=1, **origin_fields):
    return {"x": x, "demand": demand, "origin": {"x": origin, "y": 0, **origin_fields}}


def test_goods_are_collected_before_they_are_delivered():
    plan = planned(line({"a": pair(10, 5)}))
    stops = [(stop.kind, stop.arrival) for stop in plan.routes[0].stops if stop.is_task]
    assert stops == [("collect", 10), ("order", 15)]


@pytest.mark.parametrize(("capacity", "distance"), [(2, 80), (1, 100)])
def test_two_pairs_overlap_only_if_both_fit(capacity, distance):
    scenario = line({"a": pair(10, 30), "b": pair(20, 40)}, {"count": 1, "capacity": capacity})
    assert planned(scenario).objective == distance


def test_goods_from_the_depot_use_capacity_that_a_pair_needs():
    orders = {"a": pair(10, 30), "b": {"x": 20, "demand": 1}}
    plan = planned(line(orders, {"count": 1, "capacity": 1}))
    assert (tours(plan), plan.objective) == (["baa"], 80)


def test_a_pair_is_left_out_if_its_origin_closes_too_early():
    plan = planned(line({"a": pair(10, 5, windows=[(0, 9)]), "b": pair(10, 5, windows=[(0, 10)])}))
    assert tours(plan) == ["bb"]


def test_an_order_is_skipped_where_that_is_cheaper():
    orders = {"a": {"x": 10, "skip_cost": 21}, "b": {"x": -10, "skip_cost": 19}}
    assert tours(planned(line(orders))) == ["a"]


def test_parking_is_paid_once_for_a_place():
    orders = {name: {"x": 10, "parking_min": 5} for name in "ab"}
    assert not planned(line(orders, {"count": 1, "shift_end": 25})).unserved
    assert not planned(line(orders, {"count": 1, "shift_end": 24})).routes


def test_a_slow_vehicle_does_not_reach_a_far_window():
    orders = {name: {"x": x, "windows": [(0, 20)]} for name, x in (("a", 10), ("b", 11))}
    assert tours(planned(line(orders, {"speed_factor": 0.5}))) == ["a"]


def test_thirty_thirds_fit_into_ten():
    orders = {f"o{n}": {"x": n, "demand": 1 / 3} for n in range(30)}
    assert not planned(line(orders, {"count": 1, "capacity": 10}), iterations=2).unserved


@pytest.mark.parametrize(("max_km", "stops"), [(2, 3), (1.99999, 2)])
def test_thirds_of_a_km_fill_a_limit_exactly(max_km, stops):
    orders = {f"o{n}": {"x": n / 3} for n in (1, 2, 3)}
    assert planned(line(orders, {"count": 1, "max_km": max_km})).totals.stops == stops


def test_thirds_of_a_minute_and_a_break_fill_a_shift_exactly():
    orders = {name: {"x": 4, "service_min": 1 / 3} for name in "abc"}
    van = {"count": 1, "shift_end": 14, "driver_break": {"minutes": 5, "earliest": 1, "latest": 3}}
    assert not planned(line(orders, van), iterations=2).unserved


def test_limits_in_the_millions_still_apply():
    orders = {name: {"x": 2e6, "demand": 4e6, "service_min": 1e6} for name in "abc"}
    assert planned(line(orders, {"count": 1, "capacity": 8e6})).totals.stops == 2
    assert planned(line(orders, {"count": 1, "shift_end": 6e6})).totals.stops == 2
    assert planned(line(orders, {"count": 1, "max_km": 4e6})).totals.stops == 3


def ranked_orders(levels):
    """The more important, the farther away."""
    return {f"o{n}": {"x": 10 * n, "demand": 1, "priority": n} for n in range(levels)}


@pytest.mark.parametrize("costs", [{}, {"per_working_hour": 30}])
def test_priority_is_strict_over_many_levels(costs):
    orders = ranked_orders(25)
    orders["o24"]["demand"] = 3
    plan = planned(line(orders, {"count": 1, "capacity": 4, "costs": costs}), iterations=60)
    assert {visit.order for visit in plan.sequences[0].visits} == {"o23", "o24"}


def test_more_levels_of_priority_than_it_can_keep_apart_are_refused():
    with pytest.raises(InputError, match="does not support this many levels of priority"):
        planned(line(ranked_orders(40)))


def test_priorities_are_refused_where_large_costs_leave_no_room_for_them():
    with pytest.raises(InputError, match="levels of priority with costs this large"):
        planned(line(ranked_orders(25), {"costs": {"per_km": 1e6}}))


@pytest.mark.parametrize("seed", range(15))
def test_it_finds_the_best_plan_of_a_tiny_problem(seed):
    without = ALL_RULES - OR_TOOLS.supports | {"locks"}
    scenarios = (random_scenario(100 * seed + n, 3, without=without) for n in range(100))
    scenario = next(each for each in scenarios if not OR_TOOLS.refusal(each))
    plan = solve(scenario, solver="ortools", iterations=30, seconds=0.3)
    # Its prices of time are rounded, so it may choose between near ties differently.
    assert plan.rank == pytest.approx(best_rank(build_problem(scenario)), rel=0.01)


@pytest.mark.parametrize(("max_km", "distance"), [(None, 40 + 15), (15, 40 + 15), (14, 40 + 30)])
def test_each_vehicle_type_uses_its_own_roads(max_km, distance):
    """The lorry cannot reach a. It takes b by a shorter road, unless that is over its limit."""
    types = [
        {"id": "lorry", "count": 1, "profile": "lorry", "max_km": max_km},
        {"id": "bike", "count": 1, "profile": "bicycle"},
    ]
    scenario = line({"a": {"x": 20}, "b": {"x": -15}}, vehicle_types=types)
    plan = planned(with_profiles(scenario, closed={"lorry": ["a"]}, factors={"lorry": 0.5}))
    assert (plan.status, plan.objective) == ("feasible", distance)
