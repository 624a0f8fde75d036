"""Lorries, cars, bicycles and walkers, each on the roads that are open to them."""

import numpy as np
import pytest

from tests.servers import serving
from tests.town import corner, street, write_map
from tests.travel.test_services import table
from vrptw_core import OsmExtract, OsrmServer, Route, Scenario, build_problem, evaluate, solve
from vrptw_core.model.notices import alerts_among
from vrptw_core.travel.roads import road_shapes

# Two banks of a river, 683 m apart. Each tenth row has a bridge, and only the last is open to all.
BRIDGES = {
    10: {"maxheight": "3.2"},
    20: {"maxweight": "7.5"},
    30: {"hgv": "no"},
    40: {"highway": "cycleway", "foot": "no"},
    50: {"highway": "steps", "bicycle": "no"},
    60: {"maxweightrating:hgv": "7.5"},
    70: {},
}
DIRECT_KM = 0.683
VAN, BIKE, WALKER = {"id": "van"}, {"id": "bike", "profile": "bicycle"}, {"profile": "foot"}
LORRY = {"id": "lorry", "profile": "lorry"}
SMALL_LORRY = LORRY | {"height_m": 3, "weight_t": 7.5}
IN_THE_PARK, PAST_A_WEAK_BRIDGE, ACCESS_ONLY = (5, -4), (15, -4), (25, -4)


@pytest.fixture(scope="module")
def shared_map(tmp_path_factory):
    banks = [street(*((row, column) for row in range(71))) for column in (0, 4)]
    bridges = [street((row, 0), (row, 4), **tags) for row, tags in BRIDGES.items()]
    for_access = {"maxweight": "7.5", "maxweight:conditional": "none @ destination"}
    dead_ends = [
        street((5, 0), IN_THE_PARK, highway="cycleway"),
        street((15, 0), (15, -1), maxweight="3.5"),
        street((15, -1), PAST_A_WEAK_BRIDGE),
        street((25, 0), ACCESS_ONLY, **for_access),
    ]
    folder = tmp_path_factory.mktemp("river")
    return write_map(folder / "river.osm", [*banks, *bridges, *dead_ends])


@pytest.fixture
def river(shared_map, monkeypatch):
    """Each profile is prepared once for all these tests."""
    monkeypatch.setenv("VRPTW_CACHE_DIR", str(shared_map.parent))
    return OsmExtract(shared_map)


def day(kinds, depot, *orders):
    def place(name, at):
        return dict(zip(("id", "lat", "lon"), (name, *corner(*at)), strict=True))

    return Scenario(
        depots=[place("D", depot)],
        orders=[place(name, at) for name, at in zip("abcdef", orders, strict=False)],
        vehicle_types=kinds,
    )


@pytest.mark.parametrize(
    ("kind", "bridges"),
    [
        (VAN, [10, 20, 30, 60, 70]),
        (VAN | {"height_m": 3.3}, [20, 30, 60, 70]),
        (SMALL_LORRY, [10, 20, 60, 70]),
        (LORRY, [70]),
        (BIKE, [10, 20, 30, 40, 60, 70]),
        (WALKER, [10, 20, 30, 50, 60, 70]),
    ],
)
def test_which_bridges_a_vehicle_crosses(river, kind, bridges):
    def crosses(row):
        km = build_problem(day([kind], (row, 0), (row, 4)), roads=river).km[0, 1]
        assert km == pytest.approx(DIRECT_KM, abs=0.01) or 5 < km < np.inf
        return km < 1

    assert list(filter(crosses, BRIDGES)) == bridges


def test_a_mixed_fleet_is_timed_and_drawn_on_its_own_roads(river):
    problem = build_problem(day([VAN, BIKE], (40, 0), (40, 4), (40, 4)), roads=river)
    routes = [Route(vehicle="van-1", trips=[["a"]]), Route(vehicle="bike-1", trips=[["b"]])]
    plan = evaluate(problem, routes)
    van, bike = (route.totals for route in plan.routes)
    assert van.distance == pytest.approx(2 * (DIRECT_KM + 20 * 0.222), abs=0.05)
    assert bike.distance == pytest.approx(2 * DIRECT_KM, abs=0.02)
    assert bike.distance / bike.driving_min * 60 == pytest.approx(15, abs=1)
    shapes = road_shapes(plan, river)
    assert len(shapes["bike-1", "D", "b"]) < 5 < len(shapes["van-1", "D", "a"])
    assert not alerts_among(plan.warnings)
    reopened = evaluate(plan.scenario, routes)  # from the cache alone
    assert (reopened.objective, road_shapes(reopened)) == (plan.objective, shapes)


def test_an_order_goes_to_the_vehicles_that_can_reach_it(river):
    kinds = [LORRY | {"costs": {"per_km": 1}}, BIKE | {"costs": {"per_km": 9}}]
    scenario = day(kinds, (24, 0), IN_THE_PARK, PAST_A_WEAK_BRIDGE, ACCESS_ONLY)
    problem = build_problem(scenario, roads=river)
    plan = solve(problem, iterations=200)
    drivers = {v.order: route.vehicle for route in plan.sequences for v in route.visits}
    assert drivers == {"a": "bike-1", "b": "bike-1", "c": "lorry-1"}
    [broken, *_] = evaluate(problem, [Route(vehicle="lorry-1", trips=[["b"]])]).violations
    assert "there is no road for a lorry from D to b" in broken.detail


def test_a_lorry_does_not_serve_an_order_from_the_near_side_of_a_weak_bridge(river):
    problem = build_problem(day([LORRY], (24, 0), PAST_A_WEAK_BRIDGE, ACCESS_ONLY), roads=river)
    plan = solve(problem, iterations=50)
    assert [(order.id, order.reason) for order in plan.unserved] == [("a", "unreachable")]


def test_a_source_without_profiles_says_so():
    scenario = day([VAN, LORRY | {"height_m": 3.5}], (0, 0), (1, 1))
    with serving(table) as (url, _):
        on_a_server = build_problem(scenario, roads=OsrmServer(url))
    for case, source in ((scenario, "straight-line estimate"), (on_a_server, "OSRM at")):
        [warning] = alerts_among(evaluate(case, []).warnings)
        assert source in warning and "no vehicle profiles" in warning
        assert "the fleet has a lorry (3.5 m high)" in warning
