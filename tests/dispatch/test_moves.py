"""Hand edits of pairs and parts. In a route's text, A collects for a, and s4 is a part of s."""

import random

import pytest

from tests.cases import line
from vrptw_core import Route, Visit, evaluate, solve
from vrptw_core.dispatch import edits
from vrptw_core.dispatch.moves import move_stop

SCENARIO = line(
    {
        "a": {"x": 5, "demand": 1, "origin": {"x": 2, "y": 0}},
        "b": {"x": 3},
        "c": {"x": 4},
        "s": {"x": 6, "demand": 10, "splittable": True},
        "t": {"x": 7, "demand": 6, "splittable": True, "origin": {"x": 1, "y": 0}},
    },
    {"max_trips": None},
)
ORDERS = {order.id: order for order in SCENARIO.orders}


def visit(word):
    kind = "collect" if word[0].isupper() else "order"
    return Visit(order=word[0].lower(), kind=kind, demand=(int(word[1:]),) if word[1:] else None)


def routes(*texts):
    return [
        Route(vehicle=f"van-{n}", trips=[list(map(visit, t.split())) for t in text.split("|")])
        for n, text in enumerate(texts, start=1)
    ]


def move(before, word, to, position=0, **options):
    target = to and Route(vehicle=f"van-{to}", trips=())
    order = ORDERS[word[0].lower()]
    return move_stop(
        routes(*before), visit(word), to=target, position=position, order=order, **options
    )


@pytest.mark.parametrize(
    ("before", "word", "to", "position", "after"),
    [
        (["A b a", "c"], "a", 2, 1, ["b", "c A a"]),
        (["A b a", "c"], "A", 2, 0, ["b", "A a c"]),
        (["A b a c"], "a", 1, 3, ["A b c a"]),
        (["b A a c"], "A", 1, 0, ["A b a c"]),
        (["b A a c"], "a", 1, 0, ["A a b c"]),
        (["A a b c"], "A", 1, 2, ["b A a c"]),
        (["c|b A a"], "A", 1, 1, ["c|A b a"]),
        (["A a b|c"], "a", 1, 3, ["b|c A a"]),
        (["A b a"], "A", None, 0, ["b"]),
        (["b"], "a", 1, 1, ["b A a"]),
        (["s4 b", "s6", "c"], "s4", 3, 1, ["b", "s6", "c s4"]),
        (["s4 b", "s3 c", "s3"], "s4", 2, 2, ["b", "c s7", "s3"]),
        (["s4 b", "s6 c"], "s4", 2, 0, ["b", "s c"]),
        (["s4 b|s6 c"], "s6", None, 0, ["b|c"]),
        (["T2 b t2", "T4 c t4"], "t2", 2, 3, ["b", "c T t"]),
    ],
)
def test_a_move_keeps_pairs_together_and_merges_parts(before, word, to, position, after):
    assert move(before, word, to, position) == routes(*after)


def test_of_two_equal_parts_the_chosen_one_moves():
    moved = move(["s5 b", "s5 c"], "s5", 3, source=("van-2", 0))
    assert moved == routes("s5 b", "c", "s5")


def test_a_part_or_a_pair_can_get_a_trip_of_its_own():
    assert move(["s4 b", "s6"], "s4", 2, 1, own_trip=True) == routes("b", "s6|s4")
    assert move(["A b a"], "a", 1, 2, own_trip=True) == routes("b|A a")


@pytest.mark.parametrize("seed", range(10))
def test_random_moves_never_lose_goods_or_break_a_pair(seed):
    rng, now = random.Random(seed), routes("A s3 a|T2 t2 s3", "T4 b t4 s4", "c")
    for _ in range(12):
        route, to = rng.choice(now), rng.choice(now)
        at = rng.randrange(len(route.visits))
        chosen, room = route.visits[at], len(to.visits) - (to is route)
        now = move_stop(
            now,
            chosen,
            to=to,
            position=rng.randint(0, room),
            source=(route.vehicle, at),
            order=ORDERS[chosen.order],
        )
        assert evaluate(SCENARIO, now).status == "feasible"


def test_an_unserved_pair_or_split_order_is_missing_once():
    missing = edits.missing_visits(evaluate(SCENARIO, routes("b c s4|s6")))
    assert missing == [visit("a"), visit("t")]


def test_a_part_that_changes_vehicle_is_a_change():
    before, after = (evaluate(SCENARIO, routes(*t)) for t in (["s4|s6", "b"], ["s4", "b s6"]))
    (change,) = edits.changes(before, after)
    assert (change.before.vehicles, change.after.vehicles) == (("van-1",), ("van-1", "van-2"))


def test_a_frozen_collection_and_part_are_finished_by_the_next_solve():
    (route,) = routes("A s4 a|s6")
    plan = solve(edits.freeze(SCENARIO, route, 2), iterations=300)
    assert plan.status == "feasible"
    assert plan.sequences[0].visits[:2] == [visit("A"), visit("s4")]
