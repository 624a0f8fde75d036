"""Compartments, dimensions that a vehicle cannot carry, and split orders."""

import random
from itertools import product

import pytest

from tests.cases import broken, drive, line
from tests.evaluation.helpers import part, unserved
from vrptw_core.evaluation import frozen_violations
from vrptw_core.travel import build_problem

FUELS = ["diesel", "petrol", "oil"]


def tanker(demand, tanks):
    return line({"a": {"x": 1, "demand": demand}}, {"compartments": tanks}, dimensions=FUELS)


def test_each_tank_holds_one_product_and_the_plan_says_which():
    route = drive(tanker([6, 5], [5, 4, 3, 1]), "a").routes[0]
    tanks = [(tank.size, tank.dimension, tank.amount) for tank in route.compartments[0]]
    assert tanks in (
        [(5, "diesel", 5), (4, "petrol", 4), (3, "petrol", 1), (1, "diesel", 1)],
        [(5, "petrol", 5), (4, "diesel", 4), (3, "diesel", 2), (1, None, 0)],
    )
    assert (route.violations, route.fullness) == ((), (11 / 13,))


def test_a_load_that_fits_only_if_products_mix_is_caught():
    why = unserved(tanker([6, 2], [5, 5]))
    assert why.reason == "compartments" and why.remedy.startswith("Add a compartment for 1 diesel.")


@pytest.mark.parametrize("seed", range(40))
def test_a_loading_plan_is_found_whenever_there_is_one(seed):
    rng = random.Random(seed)
    tanks = [rng.randint(2, 9) for _ in range(5)]
    demand = [rng.randint(0, sum(tanks) * 2 // 3) for _ in FUELS]
    fits = any(
        all(
            sum(size for size, use in zip(tanks, uses, strict=True) if use == fuel) >= amount
            for fuel, amount in zip(FUELS, demand, strict=True)
        )
        for uses in product(FUELS, repeat=len(tanks))
    )
    assert broken(drive(tanker(demand, tanks), "a")) == ([] if fits else ["compartments"])


def test_a_capacity_of_zero_excludes_that_dimension_only():
    orders = {"a": {"x": 1, "demand": [0, 5]}, "b": {"x": 1, "demand": [1, 0]}}
    scenario = line(orders, {"capacity": [0, 10]}, dimensions=["ice", "flour"])
    assert drive(scenario, "a").routes[0].fullness == (0.5,)
    why = unserved(scenario, "a")
    assert "van cannot carry ice" in why.detail and "splittable" not in why.remedy


def bulk(van=(), **order):
    order = {"x": 10, "demand": 15, "service_min": 5, "splittable": True} | order
    return line({"a": order}, {"capacity": 10, "count": 1, "max_trips": 2, **dict(van)})


def test_parts_add_up_to_one_visit_and_each_takes_the_service_time():
    plan = drive(bulk(), [part("a", 10)], [part("a", 5)])
    assert (plan.status, plan.totals.service_min, plan.totals.carried) == ("feasible", 10, 15)
    assert [s.quantity for s in plan.routes[0].stops if s.is_task] == [(10,), (5,)]


@pytest.mark.parametrize(
    ("scenario", "amounts", "detail"),
    [
        (bulk(splittable=False), (10, 5), "not splittable"),
        (bulk(), (10,), "add up to 10 units, not 15 units"),
        (bulk(), (10, 6), "add up to 16 units, not 15 units"),
        (bulk(), (7.5, 7.5), "fraction"),
    ],
)
def test_a_wrong_split_is_caught(scenario, amounts, detail):
    plan = drive(scenario, *([part("a", amount)] for amount in amounts))
    assert broken(plan) == ["split"] and detail in plan.violations[0].detail


def test_two_parts_do_not_share_a_trip():
    assert broken(drive(bulk(demand=8), [part("a", 4), part("a", 4)])) == ["repeat_visit"]


@pytest.mark.parametrize(("amount", "rules"), [(5, []), (9, ["split"])])
def test_frozen_stops_may_hold_less_than_the_order_but_not_more(amount, rules):
    lock = {"vehicle": "van-1", "frozen": [[part("a", amount)]]}
    problem = build_problem(bulk(demand=8).replace(locks=[lock]))
    assert [found.rule for found in frozen_violations(problem)] == rules


def test_the_remedy_for_an_oversized_order_is_to_make_it_splittable():
    why = unserved(bulk(splittable=False))
    assert why.remedy == "Use a vehicle that holds 15 units. Or make the order splittable."


def test_a_splittable_order_is_explained_by_what_the_whole_fleet_carries():
    assert unserved(bulk(demand=20)).reason == "not_planned"
    why = unserved(bulk(demand=25))
    assert (why.reason, why.could_fit) == ("capacity", False) and "carry 20 units" in why.detail
    assert why.remedy == "Add 1 vehicle (van). Or allow more trips (3 trips for van)."


def test_more_trips_are_not_advised_if_there_is_no_time_for_them():
    why = unserved(bulk({"max_trips": None, "shift_end": 60}, demand=45))
    assert "carry 20 units" in why.detail and why.remedy == "Add 2 vehicles (van)."


def test_an_order_may_be_split_by_dimension():
    types = [
        {"id": "van", "count": 1, "capacity": [0, 10]},
        {"id": "cold", "count": 1, "capacity": [10, 0]},
    ]
    orders = {"a": {"x": 1, "demand": [15, 5], "splittable": True}}
    why = unserved(line(orders, vehicle_types=types, dimensions=["ice", "flour"]))
    assert "15 ice" in why.detail and why.remedy == "Add 1 vehicle (cold)."


def test_a_splittable_order_that_no_part_can_reach_gets_that_reason():
    assert unserved(bulk(windows=[(0, 5)])).reason == "window"
