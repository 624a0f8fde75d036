"""Days under random mixes of all the rules, interrupted at random times."""

import random
from functools import cache

import pytest

from tests.cases import random_scenario
from vrptw_core import InputError, build_problem, evaluate, solve
from vrptw_core.dispatch import events, reports
from vrptw_core.dispatch.clock import WorkingPlan
from vrptw_core.dispatch.phones.reporting import apply_report
from vrptw_core.dispatch.phones.stop_keys import keys_of
from vrptw_core.dispatch.replanning import PreviousPlan, replan

from . import invariants


@cache
def solved(seed):
    scenario = random_scenario(seed, 12, without={"locks", "minimum intake"})
    problem = build_problem(scenario)
    return problem, solve(problem, iterations=150).sequences


def planned(seed):
    return WorkingPlan(*solved(seed))


def some_time(work, rng):
    times = [s.start for route in work.plan.routes for s in route.stops] or [0]
    return max(work.progress.now, rng.choice(times) + rng.choice((-3, 0, 0.5, 7)))


@pytest.mark.parametrize("seed", range(40))
def test_the_clock_alone_changes_no_stop_and_breaks_no_rule(seed):
    work, rng = planned(seed), random.Random(seed)
    morning = work.plan
    for _ in range(3):
        before = work.plan
        work.advance(some_time(work, rng))
        invariants.check_the_past_is_unchanged(before, work.plan)
        assert work.plan.sequences == morning.sequences and not work.plan.violations
        assert work.plan.totals.distance == pytest.approx(morning.totals.distance)
        assert work.plan.totals.service_min == pytest.approx(morning.totals.service_min)
        for old, new in zip(morning.routes, work.plan.routes, strict=True):
            loads = [[stop.load for stop in r.stops if stop.is_task] for r in (old, new)]
            assert loads[0] == loads[1]


@pytest.mark.parametrize("seed", range(40))
def test_drivers_who_report_each_stop_as_planned_change_no_route(seed):
    work = planned(seed)
    morning = work.plan
    taps = [
        (stop.departure, route.vehicle, key)
        for route in morning.routes
        for stop, key in zip(route.stops, keys_of(route.stops), strict=True)
        if stop.is_task
    ]
    for time, vehicle, key in sorted(taps, key=lambda tap: tap[0]):
        apply_report(work, vehicle, key, "done", at=time, note="")
        assert work.plan.sequences == morning.sequences
        assert work.plan.totals.distance == pytest.approx(morning.totals.distance)
    assert work.plan.routes == evaluate(work.scenario, morning.sequences).routes
    assert work.progress.outcomes.keys() == {key.id for *_, key in taps}


@pytest.mark.parametrize("seed", range(48))
def test_a_replan_keeps_the_past_and_the_goods(seed):
    work, rng = planned(seed), random.Random(seed)
    for _ in range(4):
        earlier, now = work.plan, some_time(work, rng)
        try:
            interrupt(work, rng, now)
        except InputError as error:
            assert "already been to" in str(error) or "no route" in str(error)
        work.advance(now)
        before = work.plan
        plan = replan(work.problem, PreviousPlan(work.scenario, before.sequences), iterations=150)
        assert not plan.violations
        assert missed(plan) <= missed(before) or before.violations
        for later in (before, plan):
            invariants.check_the_past_is_unchanged(earlier, later)
            invariants.check_time_runs_forward(later)
        invariants.check_the_past_is_unchanged(before, plan)
        invariants.check_goods_stay_with_their_vehicle(before, plan)
        invariants.check_it_reads_back(plan)
        work = WorkingPlan(work.problem, plan.sequences)


def missed(plan):
    """The priorities of its unserved visits, highest first."""
    priority = {order.id: order.priority for order in plan.scenario.orders}
    return sorted(priority[u.id] for u in plan.missed for _ in range(u.missing_visits))[::-1]


def interrupt(work, rng, now):
    if not (routes := [route for route in work.plan.sequences if route.visits]):
        return
    route = rng.choice(routes)
    order, what = rng.choice(route.visits).order, rng.randrange(5)
    if what == 0:
        reports.run_late(work, route.vehicle, rng.choice((5, 20, 90)), now)
    elif what == 1 and order not in {unserved.id for unserved in work.plan.unserved}:
        reports.report_stops(work, {order: rng.choice(("done", "failed"))}, now)
    work.advance(now)
    if what == 2:
        events.remove_orders(work, [order])
    elif what == 3:
        events.make_unavailable(work, route.vehicle, collect=rng.random() < 0.7)
    elif what == 4:
        late = rng.choice(work.scenario.orders).replace(id=f"late {rng.random()}")
        if not work.scenario.travel.matrix:
            work.take(work.scenario.replace(orders=(*work.scenario.orders, late)))
