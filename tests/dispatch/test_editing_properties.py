"""Edits of plans under random mixes of all the rules, before and during the day."""

import random
from collections import Counter
from functools import cache
from itertools import permutations

import pytest

from tests.cases import random_scenario
from vrptw_core import build_problem, evaluate, solve
from vrptw_core.dispatch.editing import commands, making_room, sequencing
from vrptw_core.dispatch.editing.draft import drivers, route_rank, stops_fixed, with_trips
from vrptw_core.dispatch.editing.moving import Move
from vrptw_core.dispatch.editing.saving import draft_at
from vrptw_core.dispatch.editing.selection import selected_stops
from vrptw_core.evaluation import effect_between

from . import invariants


@cache
def solved(seed, visits, is_live):
    without = {"locks", "minimum intake"} if is_live else {"locks"}
    problem = build_problem(random_scenario(seed, visits, without=without))
    return problem, solve(problem, iterations=150)


def drafted(seed, visits=12):
    """Every third day is under way."""
    is_live, rng = seed % 3 == 0, random.Random(seed)
    problem, plan = solved(seed, visits, is_live)
    times = [stop.start for route in plan.routes for stop in route.stops]
    return draft_at(problem, plan, rng.choice(times) / 2 if is_live and times else None), rng


def movable(draft):
    served = [
        (route.vehicle, at)
        for route in draft.sequences
        for at in range(stops_fixed(draft.problem, route.vehicle), len(route.visits))
    ]
    return served + [(None, order.id) for order in draft.plan.unserved]


def check_the_price(draft, option):
    """What was promised is what the evaluator finds for the whole plan."""
    after = evaluate(draft.problem, option.sequences, explain=False)
    found = effect_between(draft.plan, after)
    assert option.effect.value == pytest.approx(found.value, abs=1e-6)
    assert option.effect.cost == pytest.approx(after.cost.total - draft.plan.cost.total, abs=1e-6)
    if not draft.plan.violations:
        assert bool(option.effect.violations) == bool(after.violations)
    if not option.refusal:
        invariants.check_the_past_is_unchanged(draft.plan, after)
    return after


@pytest.mark.parametrize("seed", range(30))
def test_a_move_costs_what_was_offered_or_less_and_loses_no_order(seed):
    draft, rng = drafted(seed)
    refs = movable(draft)
    for count in (1, 3) if refs else ():
        stops = selected_stops(draft, rng.sample(refs, min(count, len(refs))))
        move = Move(draft, stops)
        offers = move.offers()
        assert set(offers) == set(drivers(draft.plan))
        for vehicle, offer in offers.items():
            made = move.to(vehicle)
            options = offer, made, move.at(vehicle, rng.randrange(5))
            distinct = {(*each.sequences, each.effect.value): each for each in options}
            for option in distinct.values():
                after = check_the_price(draft, option)
                unserved = {order.id for order in draft.plan.unserved}
                unserved -= {stop.visit.order for stop in stops if stop.vehicle is None}
                assert option.refusal or {order.id for order in after.unserved} == unserved
            ranks = [route_rank(draft.scenario, each.planned(vehicle)) for each in (made, offer)]
            assert ranks[0] <= ranks[1]


@pytest.mark.parametrize("seed", range(24))
def test_no_chosen_position_beats_the_best_one(seed):
    draft, rng = drafted(seed)
    for ref in rng.sample(movable(draft), min(3, len(movable(draft)))):
        move = Move(draft, selected_stops(draft, [ref]))
        for vehicle in drivers(draft.plan):
            best = route_rank(draft.scenario, move.to(vehicle).planned(vehicle))
            for position in range(len(draft.routes_of(vehicle)[0].visits) + 1):
                other = move.at(vehicle, position)
                assert other.refusal or best <= route_rank(draft.scenario, other.planned(vehicle))


@pytest.mark.parametrize("seed", range(24))
def test_resequencing_keeps_the_stops_and_matches_trying_every_sequence(seed):
    draft, _ = drafted(seed, visits=8)
    for vehicle in [route.vehicle for route in draft.sequences][:2]:
        if len(draft.planned(vehicle).route.visits) > stops_fixed(draft.problem, vehicle) + 1:
            turned = sequencing.reversed_route(draft, vehicle)
            assert "pair" not in {violation.rule for violation in turned.effect.violations}
            best, _ = sequencing.resequenced(turned, vehicle)
            check_the_price(draft, best)
            route, found = draft.planned(vehicle).route, best.planned(vehicle)
            if not any(visit.is_part for visit in route.visits):
                assert Counter(found.route.visits) == Counter(route.visits)
            is_simple = all(visit.window is None for visit in route.visits)
            if is_simple and len(route.trips) == 1 and len(route.visits) <= 5 and seed % 3:
                every = (
                    draft.evaluated(with_trips(route, [p])) for p in permutations(route.visits)
                )
                least = min(route_rank(draft.scenario, each)[:5] for each in every)
                assert route_rank(draft.scenario, found)[:5] <= least


@pytest.mark.parametrize("seed", range(24))
def test_a_way_to_make_room_serves_the_order_and_breaks_no_rule(seed):
    draft, _ = drafted(seed)
    for unserved in draft.plan.unserved[:2]:
        for option in making_room.ways_to_serve(draft, unserved.id):
            after = check_the_price(draft, option)
            assert len(after.violations) <= len(draft.plan.violations)
            left = {order.id for order in draft.plan.unserved} - {unserved.id}
            assert {o.id for o in after.unserved} <= left | {v.order for v in option.dropped}


@pytest.mark.parametrize("seed", range(30))
def test_leaving_out_takes_only_the_chosen_order(seed):
    draft, rng = drafted(seed)
    for ref in rng.sample(movable(draft), min(2, len(movable(draft)))):
        stops = selected_stops(draft, [ref])
        edit = commands.leave_out(draft, stops)
        after = evaluate(draft.problem, edit.routes, explain=False)
        wanted = {order.id for order in draft.plan.unserved} | {stops[0].visit.order}
        assert {order.id for order in after.unserved} == wanted
        assert edit.scenario.hand_edits.left_out == (stops[0].visit.order,)
