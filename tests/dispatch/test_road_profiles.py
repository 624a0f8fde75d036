"""Fleets whose vehicle types use different roads. The matrices are written out, with no map."""

import numpy as np
import pytest

from tests.cases import tours
from vrptw_core import Problem, Route, Scenario, evaluate
from vrptw_core.dispatch import clock, plan_cache
from vrptw_core.dispatch.editing import sequencing
from vrptw_core.dispatch.editing.draft import Draft
from vrptw_core.model import TravelMatrices
from vrptw_core.studies import current_routes

VAN, LORRY = {"id": "van"}, {"id": "lorry", "profile": "lorry", "height_m": 4}
# Rows and columns are D, a, b. A low bridge between D and a sends lorries the long way round.
KM = {
    "car": [[0, 1, 2], [2, 0, 1], [1, 2, 0]],
    "lorry": [[0, 9, 2], [2, 0, 1], [1, 2, 0]],
}


def scenario_with(*vehicle_types, depots="D", orders="ab", **order_fields):
    def place(name):
        return {"id": name, "lat": 40 + ord(name) / 1000, "lon": -3}

    return Scenario(
        depots=list(map(place, depots)),
        orders=[place(name) | order_fields for name in orders],
        vehicle_types=vehicle_types,
        travel={"roads": {"id": "0" * 16, "name": "town.osm"}},
    )


def build(scenario):
    km = {profile: np.array(KM[profile.mode], float) for profile in scenario.road_profiles}
    least = np.minimum.reduce(list(km.values()))
    by_profile = {profile: TravelMatrices(own, own) for profile, own in km.items() if len(km) > 1}
    return Problem(scenario=scenario, km=least, minutes=least, by_profile=by_profile)


@pytest.fixture(autouse=True)
def written_out_roads(monkeypatch):
    monkeypatch.setattr(clock, "build_problem", build)
    monkeypatch.setattr(plan_cache, "build_problem", build)
    monkeypatch.setattr(plan_cache, "_last_problem", [])


BY_LORRY = [Route(vehicle="lorry-1", trips=[["a", "b"]])]
FLEET_CHANGES = {
    "a lorry is added": ([VAN], [VAN, LORRY]),
    "a type becomes a lorry": ([{"id": "lorry"}], [LORRY]),
    "the height changes": ([VAN, LORRY], [VAN, LORRY | {"height_m": 3}]),
    "the van is removed": ([VAN, LORRY], [LORRY]),
}


@pytest.mark.parametrize("change", FLEET_CHANGES)
def test_matrices_are_built_again_when_the_road_profiles_change(change):
    before, after = (scenario_with(*fleet) for fleet in FLEET_CHANGES[change])
    work = clock.WorkingPlan(plan_cache.problem_of(before), [])
    work.take(after, BY_LORRY)
    for problem in (work.problem, plan_cache.problem_of(after)):
        assert evaluate(problem, BY_LORRY).totals.distance == 11
        assert np.array_equal(problem.km, build(after).km)


def test_matrices_are_reused_unless_the_change_affects_roads():
    known = plan_cache.problem_of(scenario_with(VAN, LORRY))
    assert plan_cache.problem_of(scenario_with(VAN | {"capacity": 5}, LORRY)).km is known.km
    assert plan_cache.problem_of(scenario_with(VAN | {"returns": False}, LORRY)).km is not known.km


def test_a_route_is_resequenced_on_the_roads_of_its_own_vehicle():
    problem = build(scenario_with(VAN, LORRY))
    best, is_proved = sequencing.resequenced(Draft(problem, evaluate(problem, BY_LORRY)), "lorry-1")
    plan = evaluate(problem, best.sequences)
    assert (tours(plan), plan.totals.distance, is_proved) == (["ba"], 6, True)


@pytest.mark.parametrize(("vehicle", "depot"), [("van-1", "D"), ("lorry-1", "E")])
def test_a_current_route_starts_at_the_depot_that_is_nearest_for_its_vehicle(
    monkeypatch, vehicle, depot
):
    monkeypatch.setitem(KM, "car", [[0, 5, 1], [5, 0, 2], [1, 2, 0]])  # D, E, a
    monkeypatch.setitem(KM, "lorry", [[0, 5, 9], [5, 0, 2], [9, 2, 0]])
    columns = {"Current vehicle": vehicle, "Sequence": "1"}
    problem = build(scenario_with(VAN, LORRY, depots="DE", orders="a", extra=columns))
    (route,) = current_routes.read_current_routes(problem)
    assert route.depot == depot
