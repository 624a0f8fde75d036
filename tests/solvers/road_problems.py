"""Problems in which vehicle types use different roads, made without a map."""

import numpy as np

from vrptw_core import Problem, build_problem
from vrptw_core.model.problem import TravelMatrices
from vrptw_core.model.road_profile import PROFILES
from vrptw_core.model.settings import Roads

ROADS = Roads(id="0" * 16, name="town.osm")


def on_roads(scenario, **changes):
    """Each profile has the scenario's own matrices, edited by the function given for it.

    Such a function takes the matrices and `Problem.index`.
    """
    estimated = build_problem(scenario)
    scenario = scenario.replace(travel=scenario.travel.replace(matrix=None, roads=ROADS))
    by_profile = {}
    for profile in scenario.road_profiles:
        by_profile[profile] = TravelMatrices(estimated.km.copy(), estimated.minutes.copy())
        if profile.mode in changes:
            changes[profile.mode](by_profile[profile], estimated.index)
    km, minutes = np.min(list(by_profile.values()), axis=0)
    several = by_profile if len(by_profile) > 1 else {}
    return Problem(scenario=scenario, km=km, minutes=minutes, by_profile=several)


def cannot_reach(*names):
    def change(matrices, index):
        rows = [index[name] for name in names]
        for matrix in matrices:
            matrix[rows] = matrix[:, rows] = np.inf

    return change


def on_random_roads(scenario, seed):
    """At least two vehicle types, each with its own detours, pace and unreachable places."""
    rng = np.random.default_rng(seed)
    types = list(scenario.vehicle_types)
    if len(types) == 1:
        types.append(types[0].replace(id="other", names=(), count=types[0].count and 1))
    types = [kind.replace(profile=profile) for kind, profile in zip(types, PROFILES, strict=False)]
    scenario = scenario.replace(vehicle_types=types)
    numbers = {}
    sites = np.array([numbers.setdefault(place.spot, len(numbers)) for place in scenario.places])

    def change(matrices, _):
        shape = len(numbers), len(numbers)
        detours = rng.integers(0, 30, shape) * (rng.random(shape) < 0.4) * (1 - np.eye(shape[0]))
        chances = np.where(np.arange(len(numbers)) < len(scenario.depots), 0.03, 0.15)
        is_cut_off = (rng.random(len(numbers)) < chances)[sites]
        for matrix, factor in zip(matrices, (1, rng.choice([1, 1, 2])), strict=True):
            matrix += detours[np.ix_(sites, sites)]
            matrix *= factor
            matrix[is_cut_off] = matrix[:, is_cut_off] = np.inf

    return on_roads(scenario, **dict.fromkeys(PROFILES, change))
