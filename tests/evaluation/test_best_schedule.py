"""On seeded random routes, no departure, window, break or hold gives a better schedule."""

import random

import pytest

from tests import brute_force
from tests.cases import drive, line, with_traffic
from tests.evaluation.helpers import at, random_route
from vrptw_core import evaluate
from vrptw_core.evaluation.schedule import pruning
from vrptw_core.travel import build_problem


@pytest.mark.parametrize("seed", range(200))
def test_the_schedule_equals_the_best_found_by_brute_force(seed, monkeypatch):
    monkeypatch.setattr(pruning, "_WORTH_PRUNING", 0)  # or routes this short would never be pruned
    scenario, route = random_route(seed, traffic=False)
    problem = build_problem(scenario)
    plan = evaluate(problem, [route])
    van, depot = scenario.vehicle_types[0], scenario.depots[0]
    best = brute_force.best_schedule(problem, van, depot, plan.sequences[0].trips)
    assert bool(plan.violations) == (best is None)
    if best:
        totals, left = plan.totals, plan.routes[0].stops[0].departure
        found = totals.margin_used_min, plan.objective, totals.late_min, totals.working_min, left
        expected = best.margin, best.value, best.late, best.working, best.departure
        assert found == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("seed", range(100))
def test_the_stops_and_totals_of_any_route_add_up(seed):
    scenario, route = random_route(seed)
    planned = evaluate(scenario, [route]).routes[0]
    stops, totals = planned.stops, planned.totals
    starts = [stop.start for stop in stops]
    assert starts == sorted(starts)
    assert all(stop.arrival <= stop.start <= stop.departure for stop in stops)
    assert max(stop.departure for stop in stops) - starts[0] == pytest.approx(totals.working_min)
    turnarounds = 10 * (totals.trips - 1)
    spent = totals.driving_min + totals.service_min + totals.parking_min + totals.break_min
    assert spent + turnarounds + totals.waiting_min == pytest.approx(totals.working_min)


def test_a_long_route_with_every_choice_still_gets_a_valid_schedule():
    rng = random.Random(0)
    orders, trip = {}, []
    for number in range(35):
        name, opens = f"o{number}", 300 + 15 * number
        windows = [(opens, opens + 40), (opens + 90, opens + 130), (opens + 200, opens + 400)]
        orders[name] = {"x": rng.uniform(0, 25), "service_min": 5, "windows": windows}
        if number % 2:
            orders[name] |= {"origin": at(rng.uniform(0, 25)), "max_ride_min": 150}
            trip.insert(-1, name)
        trip.append(name)
    van = {
        "driver_break": {"minutes": 30, "earliest": 720, "latest": 840},
        "driving_break": {"after_min": 120, "minutes": 20},
        "costs": {"per_working_hour": 20, "per_waiting_hour": 5},
    }
    scenario = line(orders, van, settings={"max_late_min": 60, "cost_per_late_min": 0.3})
    assert drive(with_traffic(scenario, "rush-hour"), trip).status == "feasible"


def test_the_one_matching_pair_among_a_thousand_windows_is_found():
    # Windows come every 100 and every 101 minutes; the 10 minutes' drive fits their 10th pair.
    orders = {
        "a": {"x": 10, "windows": [(100 * n, 100 * n) for n in range(1, 1001)]},
        "b": {"x": 20, "windows": [(101 * n, 101 * n) for n in range(1, 1001)]},
    }
    plan = drive(line(orders), "ab")
    assert (plan.routes[0].stops[1].start, plan.totals.waiting_min) == (1000, 0)


def test_a_break_after_every_minute():
    plan = drive(line({"a": {"x": 100}}, {"driving_break": {"after_min": 1, "minutes": 2}}), "a")
    assert plan.totals.working_min == 200 + 199 * 2
