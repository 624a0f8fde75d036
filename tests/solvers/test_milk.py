"""The six farms, and the edge cases of their study."""

import pytest

from tests.cases import broken, line, tours
from vrptw_core import build_problem, solve
from vrptw_core.examples import example

TRUCKS = [
    {"id": "small", "count": 1, "capacity": 15_000},
    {"id": "large", "count": 1, "capacity": 21_000},
]


def milk(farms, **fields):
    return solve(line(farms, **{"vehicle_types": TRUCKS, **fields}), iterations=2000)


@pytest.mark.parametrize("solver", ["search", "exact"])
def test_six_farms(solver):
    plan = solve(example("milk-six-farms"), solver=solver, iterations=20_000)
    (route,) = plan.routes
    assert plan.cost.total == pytest.approx(205_908.23, abs=0.005)
    assert (route.vehicle, round(route.stops[0].departure * 60)) == ("truck21-1", 25_939)
    assert (round(plan.totals.distance, 1), round(plan.totals.waiting_min * 60)) == (180.3, 70_701)
    assert plan.status == {"search": "feasible", "exact": "optimal"}[solver]


def test_two_farms_with_one_narrow_window_need_two_trucks():
    farm = {"pickup": 100, "windows": [(60, 61)]}
    assert milk({"a": {"x": 10, **farm}, "b": {"x": 20, **farm}}).totals.vehicles == 2


@pytest.mark.parametrize(
    ("farm", "reason"),
    [({"pickup": 30_000}, "capacity"), ({"max_vehicle_capacity": 10_000}, "access")],
)
def test_a_farm_that_no_truck_can_serve(farm, reason):
    plan = milk({"a": {"x": 1, **farm}, "b": {"x": 2}})
    assert ([(order.id, order.reason) for order in plan.unserved], tours(plan)) == (
        [("a", reason)],
        ["b"],
    )


def test_only_the_small_truck_may_enter():
    assert [
        route.vehicle for route in milk({"a": {"x": 1, "max_vehicle_capacity": 15_000}}).routes
    ] == ["small-1"]


def test_a_farm_with_no_visits_is_not_unserved_and_one_with_no_litres_is_visited():
    plan = milk({"a": {"x": 1, "visits": 0, "pickup": 5}, "b": {"x": 2, "pickup": 0}})
    assert (plan.status, tours(plan)) == ("feasible", ["b"])


def test_one_truck_cannot_supply_two_plants():
    plants = [
        {"id": name, "x": x, "y": 0, "min_daily_intake": 100} for name, x in (("P", 0), ("Q", 9))
    ]
    farms = {"a": {"x": 1, "pickup": 500}, "b": {"x": 8, "pickup": 500}}
    assert broken(milk(farms, depots=plants, vehicle_types=[{**TRUCKS[0], "max_trips": 4}])) == [
        "intake"
    ]
    assert milk(farms, depots=plants).status == "feasible"


@pytest.mark.parametrize("value", [-1, 9e99, None])
def test_the_diagonal_of_a_matrix_is_ignored(value):
    square = [[value, 3], [4, value]]
    scenario = line({"a": {"x": 0}}).replace(
        travel={"matrix": {"ids": ["D", "a"], "km": square, "minutes": square}}
    )
    assert build_problem(scenario).km.tolist() == [[0, 3], [4, 0]]


@pytest.mark.parametrize("name", ["milk-uruguay", "bogota-books"])
def test_the_generated_examples_are_fully_served(name):
    assert solve(example(name), iterations=3000).status == "feasible"
