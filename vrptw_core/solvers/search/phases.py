"""The course of a search: build a plan, serve what is left, drop vehicles, then cool."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle

import numpy as np

from ...model import Problem
from ..interface import Run, Solution
from .encoding import Encoding, NothingToPlan
from .geometry import finite
from .kernels.layout import NEW_ROUTE, NONE, SAME_TRIP, Array
from .team import Team

# The points in the budget at which each phase ends, at the latest.
_SETTLED, _PACKED, _FLEET_CUT, _FEWEST_VEHICLES = 0.01, 0.3, 0.25, 0.7
_FILL_CHUNK = 250
# One cooling takes at least this many iterations for each pair of visits.
_A_COOLING = 30
# The first plan may overrun a time limit by this much, since half a plan is of no use.
_GRACE_SECONDS = 0.3


def search(problem: Problem, run: Run) -> Solution:
    try:
        encoding = Encoding(problem, run.parameters)
    except NothingToPlan:
        return Solution(routes=())
    with ThreadPoolExecutor(max(1, run.workers - 1), "search") as threads:
        team = Team(encoding, run, threads)
        _build(team)
        team.cool(team.best.tours, team.budget.spent + _SETTLED, lambda _: 0)
        team.pack(team.best.tours, _PACKED, _typical_leg(team), None)
        _drop_vehicles(team)
        _cool_in_rounds(team)
    return Solution(routes=encoding.routes(team.best.tours), iterations=team.iterations)


def _build(team: Team) -> None:
    worker, run, visits = team.workers[0], team.run, team.encoding.instance.visits
    nobody = team.encoding.tours(())
    nobody["kind"] = NONE
    worker.load(nobody)
    visits["stubborn"] = True
    visits["stubborn"][worker.fill(worker.waiting, keep=False)] = False
    visits["stubborn"] &= visits["patterns"] == 1  # another pattern might suit

    tours = team.encoding.tours(run.start)
    if (fleet := _thriftiest_fleet(team)) is not None and (tours["kind"] == NONE).all():
        worker.load(tours, fleet=fleet)
        _fill(team)
        tours = worker.current()
    worker.load(tours)
    _fill(team)
    team.offer(worker.best())


def _thriftiest_fleet(team: Team) -> Array | None:
    """Where sizes differ: only the vehicles that carry a full load most cheaply."""
    instance, sizes = team.encoding.instance, team.encoding.fleet.sizes
    kinds = instance.kinds
    if len(np.unique(kinds["capacity"])) == 1:
        return None
    a_trip = kinds["fixed"] / kinds["max_trips"] + kinds["per_trip"]
    a_trip += (
        (kinds["per_km"] + kinds["per_driving_min"] + kinds["per_working_min"])
        * 2
        * instance.visits["depot_km"].mean()
    )
    a_unit = a_trip / np.minimum(kinds["capacity"], instance.visits["size"].sum() + 1e-9)
    return np.where(
        np.isin(np.arange(len(sizes)), kinds["group"][a_unit <= a_unit.min()]), sizes, 0
    )


def _fill(team: Team) -> None:
    worker, run, visits = team.workers[0], team.run, team.encoding.instance.visits
    queue = worker.waiting
    queue = queue[np.lexsort((-visits["depot_km"][queue], visits["level"][queue]))]
    for first in range(0, len(queue), _FILL_CHUNK):
        worker.fill(queue[first : first + _FILL_CHUNK])
        if run.should_stop() or (run.seconds and run.elapsed > 1.05 * run.seconds + _GRACE_SECONDS):
            break


def _typical_leg(team: Team) -> float:
    """What a typical leg of the best plan costs: the unit of temperature."""
    instance = team.encoding.instance
    tours = team.best.tours[team.best.tours["kind"] != NONE]
    if not len(tours):
        return 1
    kinds, places = instance.kinds[tours["kind"]], instance.visits["place"][tours["visit"]]
    origins = np.where(tours["begins"] == SAME_TRIP, np.roll(places, 1), kinds["depot"])
    minutes = finite(instance.minutes[origins, places]) * (instance.rules[0]["pace"] or 1)
    costs = kinds["per_km"] * finite(instance.km[origins, places])
    costs += (kinds["per_driving_min"] + kinds["per_working_min"]) * minutes
    # Where trips are very short, the long legs from the depot would make it far too hot.
    between_stops = costs[tours["begins"] == SAME_TRIP]
    is_short = len(tours) > len(between_stops) * 1.2 > 0
    return float((np.median(between_stops) if is_short else 0) or costs.mean())


def _drop_vehicles(team: Team) -> None:
    """Empties one route after another, for as long as its visits can be packed into the rest."""
    kinds = team.encoding.instance.kinds
    if (kinds["fixed"] + kinds["per_trip"] * (kinds["max_trips"] == 1)).max() <= _typical_leg(team):
        return
    until = (
        _FEWEST_VEHICLES if team.encoding.problem.scenario.objective == "vehicles" else _FLEET_CUT
    )
    while not team.budget.is_over and team.budget.spent < until:
        before = team.best
        tours = _without_a_route(team, before.tours)
        if tours is None or not team.pack(tours, until, _typical_leg(team), before.vehicles - 1):
            return
        if team.best is before:
            return


def _without_a_route(team: Team, tours: Array) -> Array | None:
    """The plan with its shortest route's visits loose; None if the rest cannot hold the load."""
    instance = team.encoding.instance
    route_of = np.cumsum(tours["begins"] == NEW_ROUTE) - 1
    heads = tours["kind"][tours["begins"] == NEW_ROUTE]
    can_go = (heads != NONE) & ~instance.kinds["frozen"][heads]
    served = instance.amounts[tours["visit"][tours["kind"] != NONE]].sum(axis=0).max(axis=1)
    most = (instance.capacities * instance.kinds["max_trips"][:, None]).max(axis=0)
    left = np.sum(heads != NONE) - 1
    if not can_go.any() or left < 1 or (served > left * most + 1e-6).any():
        return None
    shortest = np.where(can_go, np.bincount(route_of), len(tours) + 1).argmin()
    tours = tours.copy()
    tours["kind"][route_of == shortest] = NONE
    return tours


def _cool_in_rounds(team: Team) -> None:
    """A small problem gains more from several coolings than from one slow one."""
    budget, parameters = team.budget, team.run.parameters
    visits = len(team.encoding.instance.visits)
    hot, cold = float(parameters["start_temperature"]), float(parameters["end_temperature"])
    # In a tiny problem one step can cost many legs, through a vehicle or the balance. Its
    # hottest rounds start afresh, since no step may give up intake on the way to a better plan.
    heats = cycle(
        (hot, 10 * hot, 100 * hot) if team.encoding.instance.rules[0]["thorough"] else (hot,)
    )
    while not budget.is_over:
        left = 1 - budget.spent
        rounds = max(1, int(left * budget.total_iterations / max(_A_COOLING * visits**2, 2000)))
        unit = _typical_leg(team) or 1
        heat = next(heats)
        tours = team.encoding.tours(()) if heat > 10 * hot else team.best.tours
        cooling = partial(_geometric, unit * heat, unit * cold)
        team.cool(tours, budget.spent + left / rounds, cooling)
        if budget.is_open_ended and team.run.elapsed > 3 * team.improved_at + min(visits / 25, 1.2):
            return


def _geometric(first: float, last: float, passed: float) -> float:
    return float(first * (last / first) ** passed)
