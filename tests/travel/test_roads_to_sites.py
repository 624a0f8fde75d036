"""Roads to origins, and to where vehicles start and end."""

import pytest

from tests.town import AT_SEA, ISLAND, corner, write_town
from vrptw_core import InputError, OsmExtract, Route, Scenario, Visit, build_problem, evaluate
from vrptw_core.travel.roads import road_shapes

PAIR = Route(vehicle="van-1", trips=[[Visit(order="a", kind="collect"), "a"]])


@pytest.fixture
def town(tmp_path):
    return OsmExtract(write_town(tmp_path))


def place(point):
    return dict(zip(("lat", "lon"), point, strict=True))


def day(origin, start):
    return Scenario(
        depots=[{"id": "D", **place(corner(1, 1))}],
        orders=[{"id": "a", **place(corner(9, 9)), "origin": place(origin)}],
        vehicle_types=[{"id": "van", "start": place(start)}],
    )


def test_legs_from_a_start_and_an_origin_follow_the_roads(town):
    plan = evaluate(build_problem(day(corner(2, 7), corner(5, 3)), roads=town), [PAIR])
    shapes = road_shapes(plan, town)
    legs = [("van (start)", "a (origin)"), ("a (origin)", "a"), ("a", "D")]
    assert list(shapes) == [("van-1", *leg) for leg in legs]
    assert shapes["van-1", "a (origin)", "a"][0] == pytest.approx(corner(2, 7))


@pytest.mark.parametrize(("origin", "why"), [(AT_SEA, "is "), (ISLAND, "cannot be reached")])
def test_a_stranded_origin_is_the_reason_for_its_order(town, origin, why):
    plan = evaluate(build_problem(day(origin, corner(5, 3)), roads=town), [])
    assert f"a (origin) {why}" in plan.unserved[0].detail


def test_a_stranded_start_is_named(town):
    with pytest.raises(InputError, match=r"The start of vehicle type 'van' is .* from the nearest"):
        build_problem(day(corner(2, 7), AT_SEA), roads=town)
    plan = evaluate(build_problem(day(corner(2, 7), ISLAND), roads=town), [])
    assert any("van (start) is cut off" in warning for warning in plan.warnings)
