"""Each rule is caught when broken, and explains the order that it blocks."""

import random
from itertools import pairwise

import pytest

from tests.cases import broken, drive, line, random_scenario
from vrptw_core import Route, Visit, evaluate, solve

TYPES = [{"id": "van"}, {"id": "lorry", "count": 0}]
NO_WAY = {"ids": ["D", "a"], "km": [[0, None], [1, 0]], "minutes": [[0, None], [1, 0]]}
BLOCKED = {
    "capacity": line({"a": {"x": 10, "demand": 11}}, {"capacity": 10}),
    "window": line({"a": {"x": 42, "windows": [(0, 30)]}}),
    "release": line({"a": {"x": 10, "windows": [(0, 30)], "release": 25}}),
    "skills": line({"a": {"x": 10, "skills": ["cold"]}}),
    "access": line({"a": {"x": 10, "max_vehicle_capacity": 5}}, {"capacity": 10}),
    "allowed_vehicles": line({"a": {"x": 10, "allowed_vehicles": ["lorry"]}}, vehicle_types=TYPES),
    "depot_hours": line({"a": {"x": 10}}, depot={"closes": 19}),
    "shift": line({"a": {"x": 10}}, {"shift_end": 19}),
    "max_km": line({"a": {"x": 10}}, {"max_km": 19}),
    "max_working_min": line({"a": {"x": 10, "service_min": 5}}, {"max_working_min": 24}),
    "unreachable": line({"a": {"x": 1}}).replace(travel={"matrix": NO_WAY}),
    "lock": line({"a": {"x": 1}}, {"count": 1}, locks=[{"vehicle": "van-1", "closed": True}]),
}


@pytest.mark.parametrize("rule", BLOCKED)
def test_a_broken_rule_is_caught(rule):
    plan = drive(BLOCKED[rule], "a")
    assert (plan.status, broken(plan)) == ("infeasible", [rule])


@pytest.mark.parametrize("rule", BLOCKED)
def test_an_order_that_a_rule_blocks_gets_the_reason_and_a_remedy(rule):
    plan = solve(BLOCKED[rule], iterations=100)
    assert (plan.status, [order.reason for order in plan.unserved]) == ("partial", [rule])
    assert plan.unserved[0].remedy.endswith(".")


def test_the_reason_gives_the_times():
    detail = solve(BLOCKED["window"], iterations=1).unserved[0].detail
    assert "closes at 00:30" in detail and "00:42" in detail


TWO = {"a": {"x": 1}, "b": {"x": 2}}
REPEAT = {"a": {"x": 1, "visits": 2, "windows": [(0, 99), (0, 99), (50, 99), (50, 99)]}}
BUSY = {"a": {"x": 1, "service_min": 100, "windows": [(1, 1)]}}


@pytest.mark.parametrize(
    ("rule", "scenario", "trips"),
    [
        ("max_stops", line(TWO, {"max_stops": 1}), ["ab"]),
        ("max_trips", line(TWO), ["a", "b"]),
        ("region", line({"a": {"x": 1, "region": "N"}, "b": {"x": 2, "region": "S"}}), ["ab"]),
        ("visits", line(TWO, {"max_trips": 2}), ["ab", "a"]),
        ("vehicles", line(TWO, {"count": 0}), ["ab"]),
        ("pattern", line(REPEAT, {"max_trips": 2}), [[Visit(order="a", window=w)] for w in (1, 2)]),
        ("repeat_visit", line(REPEAT), [[Visit(order="a", window=w) for w in (1, 3)]]),
        (
            "window",
            line(
                {"a": {"x": 1, "service_min": 9, "windows": [(0, 5)]}},
                settings={"finish_inside_window": True},
            ),
            ["a"],
        ),
    ],
)
def test_rules_between_stops(rule, scenario, trips):
    assert broken(drive(scenario, *trips)) == [rule]


def test_a_break_that_does_not_fit_is_given_as_the_reason():
    scenario = line(BUSY, {"driver_break": {"minutes": 30, "earliest": 40, "latest": 50}})
    assert [order.reason for order in solve(scenario, iterations=50).unserved] == ["break"]


@pytest.mark.parametrize("seed", range(25))
def test_any_valid_plan_is_caught_once_a_limit_is_set_just_below_it(seed):
    plan = solve(random_scenario(seed, 8, rules=0), iterations=20)
    route = random.Random(seed).choice(plan.routes)
    peak = max(stop.load[0] for stop in route.stops)
    for rule, limit in {
        "max_km": {"max_km": route.totals.distance - 0.01},
        "max_working_min": {"max_working_min": route.totals.working_min - 0.01},
        "shift": {"shift_end": route.stops[-1].departure - 0.01},
        "vehicles": {"count": 0},
        **({"capacity": {"capacity": peak - 0.01}} if peak else {}),
    }.items():
        tighter = plan.scenario.replace(
            vehicle_types=[plan.scenario.vehicle_types[0].replace(**limit)]
        )
        assert rule in broken(evaluate(tighter, plan.sequences, explain=False))
    twice = [*plan.sequences, Route(vehicle=route.vehicle, trips=route.route.trips)]
    assert broken(evaluate(plan.scenario, twice)) == ["vehicles", "visits"]


@pytest.mark.parametrize("seed", range(60))
def test_every_schedule_adds_up(seed):
    plan = solve(random_scenario(seed, 9).replace(locks=()), iterations=40, explain=False)
    for route in plan.routes:
        calls = [stop for stop in route.stops if stop.kind != "break"]
        rest = sum(stop.departure - stop.start for stop in route.stops if stop.kind == "break")
        turnaround = sum(
            s.departure - s.arrival - s.waiting_min for s in calls[1:-1] if s.kind == "depot"
        )
        totals = route.totals
        spent = totals.driving_min + totals.service_min + totals.waiting_min + totals.parking_min
        assert spent - 1e-6 <= totals.working_min <= spent + rest + turnaround + 1e-6
        for before, stop in pairwise(calls):
            assert stop.start >= stop.arrival >= before.departure + stop.driving_min - 1e-6
            assert stop.window is None or stop.start >= stop.window[0]
