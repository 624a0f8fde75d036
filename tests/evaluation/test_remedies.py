"""A remedy that is applied exactly as written removes the problem that it is given for."""

import random
import re

import pytest

from tests.cases import line
from tests.evaluation.helpers import random_route, unserved
from vrptw_core import evaluate
from vrptw_core.model.clock import parse_clock

CLOCK = r"((?:\+\d+ )?\d\d:\d\d)"
SPAN = r"((?:\d+ h )?[\d.]+) min"


def minutes(span):
    hours, _, rest = span.rpartition(" h ")
    return 60 * int(hours or 0) + float(rest)


def with_van(scenario, **changes):
    return scenario.replace(vehicle_types=[scenario.vehicle_types[0].replace(**changes)])


def with_order(scenario, name, **changes):
    orders = [order.replace(**changes) if order.id == name else order for order in scenario.orders]
    return scenario.replace(orders=orders)


def with_longer_window(scenario, order, detail, until):
    closes = parse_clock(re.search(f"closes at {CLOCK}", detail)[1])
    place = order.origin if "the origin of" in detail else order
    windows = [(start, until if end == closes else end) for start, end in place.windows]
    if place is order:
        return with_order(scenario, order.id, windows=windows)
    return with_order(scenario, order.id, origin=place.replace(windows=windows))


def applied(scenario, name, detail, remedy):
    """The scenario after applying the first remedy, and a pattern for the problem it fixes."""
    van = scenario.vehicle_types[0]
    order = next((order for order in scenario.orders if order.id == name), None)
    if found := re.match(f"Keep the window open until {CLOCK}", remedy):
        changed = with_longer_window(scenario, order, detail, parse_clock(found[1]))
        return changed, re.search(r"the time window of .*? closes", detail)[0]
    if found := re.match(f"Release the load by {CLOCK}", remedy):
        orders = [o.replace(release=min(o.release, parse_clock(found[1]))) for o in scenario.orders]
        return scenario.replace(orders=orders), re.search(r"the time window of .*? closes", detail)[
            0
        ]
    if found := re.match(f"Raise the max ride time to {SPAN}", remedy):
        return with_order(scenario, name, max_ride_min=minutes(found[1])), f"{name} is on board"
    if found := re.match(f"Keep the depot open until {CLOCK}", remedy):
        depot = scenario.depots[0].replace(closes=parse_clock(found[1]))
        return scenario.replace(depots=[depot]), "depot D closes"
    if found := re.match(f"Extend the shift to {CLOCK}", remedy):
        return with_van(scenario, shift_end=parse_clock(found[1])), "the shift ends"
    if found := re.match(f"Let the break start as late as {CLOCK}", remedy):
        lunch = van.driver_break.replace(latest=parse_clock(found[1]))
        return with_van(scenario, driver_break=lunch), "the break must start"
    if found := re.match(f"Raise the max working time to {SPAN}", remedy):
        return with_van(scenario, max_working_min=minutes(found[1])), "min; van is limited"
    if found := re.match(r"Raise the max distance to ([\d.]+) km", remedy):
        return with_van(scenario, max_km=float(found[1])), "km; van is limited"
    if found := re.match(r"Use a vehicle that holds ([\d.]+)", remedy):
        return with_van(scenario, capacity=float(found[1])), "van holds"
    size = re.match(r"Add a compartment for ([\d.]+)", remedy)[1]
    return with_van(scenario, compartments=(*van.compartments, float(size))), "the compartments"


def tight_scenario(seed):
    """Distances, loads and so times are not round, and some limits are too tight for one order."""
    rng = random.Random(seed)
    scenario, _ = random_route(seed)
    for order in scenario.orders:
        changes = {"y": rng.uniform(0, 90), "demand": rng.uniform(0, 11)}
        changes["release"] = rng.choice([0, rng.randint(0, 200)])
        scenario = with_order(scenario, order.id, **changes)
    limits = {"max_km": 150, "shift_end": 320, "capacity": 9, "compartments": (4, 4)}
    scenario = with_van(scenario, **{k: v for k, v in limits.items() if rng.random() < 0.3})
    return scenario.replace(depots=[scenario.depots[0].replace(closes=rng.choice([None, 300]))])


@pytest.mark.parametrize("seed", range(150))
def test_each_remedy_removes_its_obstacle_until_the_order_can_be_served(seed):
    scenario = tight_scenario(seed)
    scenario = scenario.replace(orders=scenario.orders[-1:])
    why = unserved(scenario)
    for _ in range(12):
        if why.could_fit:
            return
        scenario, obstacle = applied(scenario, why.id, why.detail, why.remedy)
        assert obstacle in why.detail
        before, why = why, unserved(scenario)
        assert obstacle not in why.detail, before
    pytest.fail("The remedies never make the order fit.")


def test_figures_are_rounded_up():
    orders = {"a": {"x": 30.4, "windows": [(480, 500)]}, "b": {"x": 70.02}}
    plan = evaluate(line(orders, {"shift_start": 480, "max_km": 100}), [])
    assert [order.remedy for order in plan.unserved] == [
        "Keep the window open until 08:31, or allow more lateness.",
        "Raise the max distance to 140.1 km.",
    ]


def test_a_release_is_rounded_down_and_is_the_reason_only_if_an_earlier_one_would_help():
    order = {"x": 10.5, "windows": [(0, 30)], "release": 25}
    assert unserved(line({"a": order})).remedy.startswith("Release the load by 00:19")
    assert unserved(line({"a": order}, {"shift_start": 20})).reason == "window"


HEAVY = {"a": {"x": 10, "demand": 8}, "b": {"x": 12, "demand": 8}}
ANOTHER_TRIP = "Or allow another trip (2 trips for van)."


def test_a_vehicle_is_advised_only_if_it_could_take_the_order():
    assert unserved(line(HEAVY, {"capacity": 10, "count": 1}), "a").remedy.startswith("Add a veh")
    only_one = {name: order | {"allowed_vehicles": ["van-1"]} for name, order in HEAVY.items()}
    barred = unserved(line(only_one, {"capacity": 10}), "a")
    locks = [{"vehicle": "van-1", "held": ["a", "b"]}]
    held = unserved(line(HEAVY, {"capacity": 10}, locks=locks), "a")
    assert barred.remedy.startswith("Allow another vehicle") and "Add a" not in barred.remedy
    assert held.remedy.startswith("Remove the lock") and "Add a" not in held.remedy
    assert (barred.reason, held.reason) == ("capacity", "capacity")


def test_another_trip_is_advised_only_if_there_is_time_for_it():
    van = {"capacity": 10, "count": 1}
    assert unserved(line(HEAVY, van), "a").remedy.endswith(ANOTHER_TRIP)
    assert "trip" not in unserved(line(HEAVY, van | {"shift_end": 40}), "a").remedy
    assert unserved(line(HEAVY, van | {"max_trips": 2}), "a").reason == "not_planned"


def test_a_pair_is_tried_around_the_stops_of_a_route():
    orders = {
        "a": {"x": 20, "windows": [(20, 20)]},
        "p": {"x": 30, "origin": {"x": 10, "y": 0, "windows": [(10, 10)]}},
    }
    assert unserved(line(orders, {"count": 1}), "a").reason == "not_planned"
    assert unserved(line(orders, {"count": 1, "max_stops": 2}), "a").reason == "max_stops"
