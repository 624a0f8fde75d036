"""What must hold of a day in any state, checked from the plans' stops alone."""

from itertools import pairwise

import pytest

from vrptw_core import build_problem, evaluate
from vrptw_core.files.scenario_file import read_scenario, write_scenario


def past_of(plan):
    """For each vehicle, the stops that have begun."""
    now = plan.scenario.progress.now if plan.scenario.progress else -1
    return {
        route.vehicle: [
            (stop.kind, stop.id, round(stop.arrival, 6), round(stop.start, 6))
            for stop in route.stops
            if stop.start < now and stop.kind != "break"
        ]
        for route in plan.routes
    }


def check_the_past_is_unchanged(before, after):
    later = past_of(after)
    for vehicle, stops in past_of(before).items():
        assert later.get(vehicle, [])[: len(stops)] == stops


def check_time_runs_forward(plan):
    progress = plan.scenario.progress
    for route in plan.routes:
        stops = [stop for stop in route.stops if stop.kind != "break"]
        for stop, following in pairwise(stops):
            assert stop.arrival <= stop.start + 1e-6 <= stop.departure + 2e-6
            assert stop.departure <= following.arrival + 1e-6
        state = progress and progress.of(route.vehicle)
        for stop in route.stops[len(state.stops) if state else 0 :] if progress else ():
            assert stop.start >= progress.now - 1e-6 or stop.kind == "break"


def check_goods_stay_with_their_vehicle(before, after):
    """A whole order that had left on one vehicle comes on another only by a collection."""
    problem = build_problem(before.scenario)
    for route in after.routes:
        state = problem.under_way.get(route.vehicle)
        has_loaded = state is None
        for stop in route.stops[len(state.stops) - state.is_at_depot if state else 0 :]:
            has_loaded |= stop.kind == "depot"
            if stop.kind == "order" and problem.orders[stop.id].origin is None:
                carriers = {c for v, c in problem.carriers.items() if v.order == stop.id}
                order = problem.orders[stop.id]
                if carriers and order.visits == 1 and not order.splittable:
                    assert carriers == {route.vehicle}
                assert (
                    has_loaded
                    or route.vehicle in carriers
                    or not any(order.demand)
                    or (order.splittable and stop.quantity == stop.picked_up)
                )


def check_it_reads_back(plan):
    scenario, routes = read_scenario("plan.json", write_scenario(plan.scenario, plan.sequences))
    again = evaluate(scenario, routes)
    assert again.objective == pytest.approx(plan.objective)
    assert [route.stops for route in again.routes] == [route.stops for route in plan.routes]
