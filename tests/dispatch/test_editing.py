"""Edits by hand, on orders along a line, where every price can be checked by eye."""

import pytest

from vrptw_core import InputError, Order, Route, Scenario, Visit, build_problem, evaluate, solve
from vrptw_core.dispatch import plan_history
from vrptw_core.dispatch.editing import (
    commands,
    descriptions,
    making_room,
    saving,
    sequencing,
    territories,
)
from vrptw_core.dispatch.editing.draft import Draft
from vrptw_core.dispatch.editing.moving import Move
from vrptw_core.dispatch.editing.selection import selected_stops
from vrptw_core.dispatch.replanning import PreviousPlan, replan
from vrptw_core.store import Conflict, day_key
from vrptw_core.store.customers import Customers

from .firm import NEXT, SETUP, Firm

# West of the depot: z and y. East of it: a, b and c. A km takes a minute.
KM = {"z": -20, "y": -10, "a": 10, "b": 20, "c": 30}


def drafted(*routes, van=None, **changes):
    """A route is written as "ab|c": a and b on one trip, and c on the next."""
    scenario = Scenario(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicle_types=[{"id": "van", "count": len(routes), "capacity": 4, **(van or {})}],
        orders=[{"id": n, "x": x, "y": 0, "demand": 1} | changes.get(n, {}) for n, x in KM.items()],
        travel={"speed_kmh": 60, "detour": 1},
    )
    problem = build_problem(scenario)
    sequences = [
        Route(vehicle=f"van-{number}", trips=[list(trip) for trip in text.split("|")])
        for number, text in enumerate(routes, start=1)
    ]
    return Draft(problem, evaluate(problem, sequences))


def written(routes):
    return ["|".join("".join(v.order for v in trip) for trip in r.trips) for r in routes if r.trips]


def stops(draft, ids):
    served = {v.order: (r.vehicle, n) for r in draft.sequences for n, v in enumerate(r.visits)}
    return selected_stops(draft, [served.get(name, (None, name)) for name in ids])


def after(edit):
    problem = build_problem(edit.scenario)
    return Draft(problem, evaluate(problem, edit.routes))


def test_drivers_are_offered_best_first_with_the_cost_and_any_broken_rule():
    draft = drafted("ab", "yzc", "", b={"demand": 3})
    offers = Move(draft, stops(draft, "c")).offers()
    found = [
        (
            vehicle,
            descriptions.price(draft.scenario, o.effect),
            [v.rule for v in o.effect.violations],
        )
        for vehicle, o in offers.items()
    ]
    assert sorted(found[:2]) == [("van-2", "+0.0 km", []), ("van-3", "+0.0 km", [])]
    assert found[2] == ("van-1", "−40.0 km", ["capacity"])


def test_the_best_position_keeps_the_windows_and_a_chosen_one_may_break_them():
    draft = drafted("ab", "yzc", a={"service_min": 30}, c={"windows": [[0, 35]]})
    assert written(commands.move(draft, stops(draft, "c"), "van-1").routes) == ["cab", "yz"]
    late = commands.move(draft, stops(draft, "c"), "van-1", 1)
    assert written(late.routes) == ["acb", "yz"] and late.scenario.hand_edits.placed == ("c",)
    assert [violation.rule for violation in after(late).plan.violations] == ["window"]


def test_between_two_trips_a_stop_joins_the_cheaper_one():
    draft = drafted("y|bc", "za", van={"max_trips": 2})
    assert written(commands.move(draft, stops(draft, "a"), "van-1", 1).routes)[0] == "y|abc"
    assert written(commands.move(draft, stops(draft, "z"), "van-1", 1).routes)[0] == "yz|bc"


def test_a_full_van_takes_a_stop_on_a_trip_of_its_own_if_it_may():
    draft = drafted("ab", "yzc", van={"max_trips": 2}, b={"demand": 3})
    assert written(commands.move(draft, stops(draft, "c"), "van-1").routes)[0] in ("ab|c", "c|ab")


def test_a_route_is_resequenced_and_reversed():
    draft = drafted("azcy", "b")
    edit = commands.resequence(draft, "van-1")
    assert after(edit).plan.routes[0].totals.distance == 100 and "proved optimal" in edit.summary
    assert "already optimal" in commands.resequence(after(edit), "van-1").summary
    assert written(commands.reverse(draft, "van-1").routes) == ["ycza", "b"]


def test_locks_refuse_a_move_until_they_are_released():
    draft = drafted("abc", "yz")
    held = after(commands.lock_orders(draft, stops(draft, "a")))
    frozen = after(commands.lock_route(draft, "van-1", 2))
    closed = after(commands.lock_route(draft, "van-2"))
    for locked in (held, frozen, closed):
        with pytest.raises(InputError, match="Unlock"):
            commands.move(locked, stops(locked, "a"), "van-2")
        free = after(commands.release_all(locked))
        assert written(commands.move(free, stops(free, "a"), "van-2").routes)[0] == "bc"
    assert written(commands.move(frozen, stops(frozen, "y"), "van-1", 0).routes)[0] == "abyc"


def test_room_is_made_by_the_cheapest_move_or_else_by_leaving_another_out():
    draft = drafted("abz", "y", y={"demand": 3}, c={"demand": 2})
    best = making_room.ways_to_serve(draft, "c")[0]
    assert descriptions.steps(best) == ["Give c to van-1", "Move z to van-2"]
    assert best.effect.value == 0  # 20 km more to the east, 40 less and 20 more to the west

    full = drafted("ab", "yz", **{name: {"demand": 2} for name in KM})
    edit = commands.make_room(making_room.ways_to_serve(full, "c")[0])
    assert len(edit.scenario.hand_edits.left_out) == 1 and "c" in "".join(written(edit.routes))
    assert not making_room.ways_to_serve(drafted("ab", "yz", c={"demand": 5}), "c")


def test_room_is_made_by_a_longer_chain_where_one_move_is_not_enough():
    sizes = {"a": 1, "b": 1, "y": 1, "z": 1, "c": 4}
    draft = drafted("ab", "yz", **{name: {"demand": size} for name, size in sizes.items()})
    [way] = making_room.ways_to_serve(draft, "c")
    assert "c" in written(way.sequences) and not way.dropped
    assert sum(step.startswith("Move") for step in descriptions.steps(way)) == 2


def test_room_is_made_within_one_vehicle_and_never_at_a_locked_orders_expense():
    # c can be reached in time only with a, which fills the van, so b needs a trip of its own.
    windows = {"a": {"windows": [[0, 10]]}, "c": {"windows": [[0, 30]], "demand": 3}}
    draft = drafted("ab|yz", van={"max_trips": 3}, **windows)
    assert written(making_room.ways_to_serve(draft, "c")[0].sequences)[0].startswith("ac|")

    full = drafted("ab", "yz", **{name: {"demand": 2} for name in KM})
    assert not making_room.ways_to_serve(
        after(commands.lock_orders(full, stops(full, "abyz"))), "c"
    )


def test_two_visits_on_one_trip_both_move():
    base = drafted("b", "c", a={"visits": 2, "windows": [[0, 100], [200, 300]]})
    twice = Route(vehicle="van-1", trips=[[Visit(order="a", window=n) for n in (1, 2)]])
    draft = Draft(base.problem, evaluate(base.problem, [twice]))
    both = selected_stops(draft, [("van-1", 0), ("van-1", 1)])
    assert written(commands.move(draft, both, "van-2").routes) == ["aa"]


def test_a_delivery_whose_collection_is_locked_stays():
    draft = drafted("aa", "yz", a={"origin": {"x": 5, "y": 0}})
    locked = after(commands.lock_route(draft, "van-1", 1))
    with pytest.raises(InputError, match="Unlock the route"):
        Move(locked, selected_stops(locked, [("van-1", 1)]))
    assert making_room.ways_to_serve(locked, "c")


def test_a_route_is_resequenced_with_goods_on_board_whose_delivery_was_left_out():
    draft = drafted("acba", "yz", a={"origin": {"x": 5, "y": 0}})
    live = saving.draft_at(draft.problem, draft.plan, 2)
    without_a = after(commands.leave_out(live, stops(live, "a")))
    assert sorted(written(commands.resequence(without_a, "van-1").routes)[0]) == ["a", "b", "c"]


def test_a_swap_reports_an_overload_even_if_the_van_was_already_overloaded():
    draft = drafted("abc", "y", a={"demand": 3}, y={"demand": 9})
    broken = sequencing.swapped(draft, "van-1", "van-2").effect.violations
    assert {violation.vehicle for violation in broken} == {"van-1", "van-2"}


def solved_again(edit):
    return replan(
        build_problem(edit.scenario), PreviousPlan(edit.scenario, edit.routes), iterations=100
    )


def test_solve_keeps_an_optional_order_that_was_put_in_by_hand():
    draft = drafted("ab", "yz", c={"skip_cost": 1})
    assert not solved_again(commands.move(draft, stops(draft, "c"), "van-1")).unserved


def test_solve_keeps_both_parts_of_an_order_that_two_edited_routes_share():
    base = drafted("a", "y", "z", c={"demand": 4, "splittable": True})
    routes = [
        Route(vehicle="van-1", trips=[["a", "b", Visit(order="c", demand=[3])]]),
        Route(vehicle="van-2", trips=[["y", "z", Visit(order="c", demand=[1])]]),
    ]
    scenario = base.scenario.replace(hand_edits={"placed": ["b", "y"]})
    plan = solved_again(commands.Edit(scenario, routes, ""))
    assert not (plan.violations or plan.unserved)


def firm_with_a_plan():
    firm = Firm()
    firm.book.set_setup(SETUP.replace(settings=SETUP.settings.replace(cost_per_reassignment=0)))
    firm.add(*(Order(id=f"o{n}", lat=40 + n / 20, lon=-3, demand=25) for n in range(1, 6)))
    firm.replan()
    return firm


def edit(firm, command, now=None):
    draft = saving.draft_at(build_problem(firm.scenario), firm.plan, now)
    plan_id = firm.store.plans.current(firm.key)
    _, plan = saving.save(firm.store, firm.saved, plan_id, draft, command(draft))
    assert plan.routes == firm.plan.routes and firm.is_up_to_date


def step(firm, target):
    plan_history.go_to_plan(firm.store, firm.key, target(firm.store, firm.key))
    assert firm.is_up_to_date


def test_undo_gives_a_cancelled_order_its_own_row_back():
    firm = firm_with_a_plan()
    before = firm.book.on(firm.date), firm.plan.sequences
    edit(firm, lambda draft: commands.cancel(draft, stops(draft, ["o2"])))
    assert firm.states["o2"] == "cancelled"
    step(firm, plan_history.undo_target)
    assert (firm.book.on(firm.date), firm.plan.sequences) == before
    assert not firm.book.cancelled_on(firm.date)
    step(firm, plan_history.redo_target)
    assert firm.states["o2"] == "cancelled"


def test_undo_tells_apart_two_cancelled_orders_with_one_id():
    firm = firm_with_a_plan()
    firm.add(Order(id="o1", name="Another", lat=40, lon=-3.1))
    firm.replan()
    rows = firm.book.on(firm.date)
    for name in ("o1", rows[-1].name):
        edit(firm, lambda draft, name=name: commands.cancel(draft, stops(draft, [name])))
    for _ in range(2):
        step(firm, plan_history.undo_target)
    assert firm.book.on(firm.date) == rows


def test_a_changed_order_is_for_that_day_alone_and_undo_takes_it_back():
    firm = firm_with_a_plan()
    order = firm.scenario.orders[0]
    edit(firm, lambda draft: commands.change_order(draft, order.replace(service_min=9)))
    step(firm, plan_history.undo_target)
    assert firm.scenario.orders[0] == order and not Customers(firm.book.database).all()


def test_an_edit_keeps_a_name_that_was_given_after_the_plan_was_made():
    store, draft = Firm().store, drafted("ab", "yz")
    saved = store.create(draft.scenario.replace(name="New"))
    plan_id = store.add_plan(saved.id, draft.plan)
    saved, _ = saving.save(store, saved, plan_id, draft, commands.reverse(draft, "van-1"))
    assert saved.scenario.name == "New"


def test_an_edit_is_not_saved_over_a_newer_plan():
    firm = firm_with_a_plan()
    saved, plan_id = firm.saved, firm.store.plans.current(firm.key)
    draft = Draft(build_problem(firm.scenario), firm.plan)
    newer = firm.replan()
    with pytest.raises(Conflict, match="changed elsewhere"):
        saving.save(firm.store, saved, plan_id, draft, commands.cancel(draft, stops(draft, ["o2"])))
    assert firm.plan.sequences == newer.sequences and len(firm.scenario.orders) == 5


def test_during_the_day_goods_stay_on_board_and_an_edit_can_still_be_undone():
    firm = firm_with_a_plan()
    one, other = sorted(firm.plan.sequences, key=lambda route: -len(route.visits))[:2]
    first, last = ([visit.order] for visit in one.visits)
    with pytest.raises(InputError, match="on the way there"):
        edit(firm, lambda draft: commands.move(draft, stops(draft, first), other.vehicle), 481)
    with pytest.raises(InputError, match="on board"):
        edit(firm, lambda draft: commands.move(draft, stops(draft, last), other.vehicle), 481)
    edit(firm, lambda draft: commands.cancel(draft, stops(draft, last)), 481)
    step(firm, plan_history.undo_target)
    assert firm.scenario.progress.now == 481 and not firm.plan.unserved


@pytest.mark.parametrize("now", [None, 481])
def test_a_territory_holds_on_later_days_unless_its_driver_is_off(now):
    firm, later = firm_with_a_plan(), Firm(NEXT)
    outline = territories.around([(40.3, -3.1), (40.4, -2.9)])

    def keep(draft):
        unchanged = commands.Edit(draft.scenario, draft.sequences, "")
        return territories.keep(draft, unchanged, "van-3", outline)

    edit(firm, keep, now)
    later.add(Order(id="in", lat=40.35, lon=-3), Order(id="out", lat=40.35, lon=-3.2))
    assert list(map(later.scenario.preference_of, later.scenario.orders)) == ["van-3", ""]
    assert [route.name for route in later.replan().routes] == ["Eva"]
    off = later.scenario.replace(locks=[{"vehicle": "van-3", "closed": True}])
    assert solve(off, iterations=50).cost.reassignment == 0

    step(firm, plan_history.undo_target)
    settings = firm.store.open(day_key(NEXT)).scenario.settings
    assert not (settings.territories or settings.cost_per_reassignment)


def test_a_territory_that_has_no_effect_gets_a_warning():
    area = {"vehicle": "Zoe", "outline": [(40, -3), (41, -3), (41, -2)]}
    warnings = evaluate(SETUP.replace(settings={"territories": [area]}), []).warnings
    assert sum("erritor" in warning for warning in warnings) == 2
