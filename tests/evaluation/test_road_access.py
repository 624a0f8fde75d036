"""A lorry and a bicycle, and an order in a lane that only the bicycle can enter."""

import pytest

from tests.cases import broken, line, with_profiles
from vrptw_core import Route, evaluate
from vrptw_core.model import DayProgress, VehicleProgress
from vrptw_core.solving.rest_of_day import RestOfDay

ONLY_BIKE = "Only vehicles of type bike can reach it by road"
SAME_ROADS = "Any other vehicle must be able to use the same roads as bike."


def town(order=(), bike=(), **fields):
    types = [
        {"id": "lorry", "count": 1, "capacity": 100, "profile": "lorry", "height_m": 4},
        {"id": "bike", "count": 1, "capacity": 10, "profile": "bicycle", **dict(bike)},
    ]
    orders = {"a": {"x": 10, "demand": 8}, "lane": {"x": 20, "demand": 8, **dict(order)}}
    scenario = line(orders, vehicle_types=types, **fields)
    return with_profiles(scenario, closed={"lorry": ["lane"]}, factors={"lorry": 2})


def why_unserved(problem, vehicle="lorry-1"):
    (why,) = evaluate(problem, [Route(vehicle=vehicle, trips=[["a"]])]).unserved
    return why


def test_each_vehicle_drives_on_its_own_roads():
    plans = [evaluate(town(), [Route(vehicle=v, trips=[["a"]])]) for v in ("bike-1", "lorry-1")]
    assert [plan.totals.distance for plan in plans] == [20, 40]
    assert broken(evaluate(town(), [Route(vehicle="lorry-1", trips=[["lane"]])])) == ["unreachable"]


@pytest.mark.parametrize(
    ("order", "reason", "remedy"),
    [
        ({"demand": 15}, "capacity", "Use a vehicle that holds 15 units."),
        ({"demand": 15, "splittable": True}, "capacity", "Add 1 vehicle (bike)."),
        ({"skills": ["cold"]}, "skills", "Give the skill cold to bike"),
        ({"allowed_vehicles": ["lorry"]}, "allowed_vehicles", "Allow another vehicle"),
    ],
)
def test_the_reason_is_what_the_type_that_can_reach_it_lacks(order, reason, remedy):
    why = why_unserved(town(order))
    assert (why.reason, why.could_fit) == (reason, False) and why.detail.startswith(ONLY_BIKE)
    assert why.remedy.startswith(remedy) and why.remedy.endswith(SAME_ROADS)


def test_a_time_window_is_the_reason_if_the_bicycle_is_too_late():
    why = why_unserved(town({"windows": [(0, 5)]}))
    assert why.reason == "window" and why.remedy.startswith("Keep the window open until 00:20")


def test_a_full_bicycle_is_the_reason_although_the_lorry_is_free():
    why = why_unserved(town(), "bike-1")
    assert (why.reason, why.could_fit) == ("capacity", True) and why.detail.startswith(ONLY_BIKE)
    assert why.remedy.startswith("Add a vehicle (bike)")


def test_an_unavailable_bicycle_is_named():
    why = why_unserved(town(locks=[{"vehicle": "bike-1", "closed": True}]))
    assert why.reason == "lock" and why.detail.startswith(ONLY_BIKE)
    assert why.remedy.endswith("Or mark bike-1 as available.")


def test_a_type_with_no_vehicles_is_suggested_if_only_it_can_reach_the_order():
    why = why_unserved(town(bike={"count": 0}))
    assert (why.reason, why.remedy) == ("vehicles", "Add a vehicle (bike).")
    assert why.detail == f"{ONLY_BIKE}, and the fleet has none."


def test_a_free_bicycle_only_needs_a_new_plan():
    why = why_unserved(town())
    assert why.reason == "not_planned" and ONLY_BIKE not in why.detail


def test_the_rest_of_the_day_keeps_the_roads_of_a_vehicle_that_has_left():
    route = Route(vehicle="lorry-1", trips=[["a"]])
    stops = evaluate(town(), [route]).routes[0].stops[:2]
    lorry = VehicleProgress(vehicle="lorry-1", depot="D", stops=stops, trips=route.trips)
    rest = RestOfDay(town(progress=DayProgress(now=20, vehicles=[lorry])))
    problem = rest.problem()

    (way_home,) = evaluate(problem, rest.routes([route])).routes
    assert (way_home.totals.distance, way_home.violations) == (20, ())

    (lane,) = rest.left
    (started,) = rest.routes([route])
    detour = started.replace(trips=[started.visits, [lane]])
    assert "unreachable" in broken(evaluate(problem, [detour]))
    by_bike = evaluate(problem, [started, Route(vehicle="bike-1", trips=[[lane]])])
    assert (by_bike.totals.distance, by_bike.status) == (20 + 40, "feasible")
