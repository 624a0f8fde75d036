"""The course of a search: build a plan, serve what is left, drop vehicles, cool, and polish."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle

import numpy as np

from ...model import Problem, Route
from ..interface import Solution, SolveOptions
from . import relaxation, selection
from .construction import build, fill
from .encoding import Encoding, NothingToPlan, is_thorough
from .kernels.layout import NEW_ROUTE, NONE, Array
from .parallel import ParallelSearch, geometric
from .race import race
from .temperature import typical_leg
from .tours import routes_of, tours_of, without
from .worker import Worker

# The points in the budget at which each phase ends, at the latest.
_SETTLED, _PACKED, _FLEET_CUT, _FEWEST_VEHICLES = 0.01, 0.3, 0.25, 0.7
# The shares of it for packing within the rules at first, and then with relaxed ones.
_STRICT_PACKING, _RELAXED_PACKING = 0.03, 0.15
# The share of the budget for the last phase, in a tiny problem and in any other.
_TINY_POLISH, _POLISH = 0.1, 0.003
# One cooling takes at least this many iterations for each pair of tasks.
_A_COOLING = 30
# Moving a pair changes more legs than moving a stop, so plans of pairs freeze much warmer.
_PAIRS_HOT, _PAIRS_COLD = 2, 8
# And relaxed plans freeze a little warmer, measured by the shorter legs between stops.
_RELAXED_COLD = 1.6
# Where a vehicle costs more than a leg, routes are fuller, and must start hotter to be rearranged.
_DEAR_VEHICLES_HOT = 1.6


def search(problem: Problem, run: SolveOptions) -> Solution:
    has_margin = problem.scenario.settings.window_margin_min > 0
    firm_margin = has_margin and not is_thorough(problem)
    try:
        encoding = Encoding(problem, run.parameters, firm_margin=firm_margin)
    except NothingToPlan:
        return Solution(routes=())
    with ThreadPoolExecutor(max(1, run.workers - 1), "search") as threads:
        team = ParallelSearch(encoding, run, threads)
        _serve_the_most(team, run.start, _PACKED)
        if firm_margin and any(team.best.service):
            _give_up_margin_where_needed(team)
        _drop_vehicles(team)
        polish = _TINY_POLISH if encoding.is_thorough else _POLISH
        if selection.is_selective(team):
            selection.cool_with_incentives(team, 1 - polish, _typical_leg(team))
        else:
            _cool_in_rounds(team, 1 - polish)
        _polish(team, polish)
        if encoding.instance.settings[0]["has_splits"] and run.iterations != 0:
            _join_parts(team)
        if has_margin and encoding.instance.settings[0]["has_optional"]:
            _serve_what_pays(team)
    return Solution(
        routes=routes_of(team.encoding, team.best.tours),
        iterations=team.iterations,
        warnings=encoding.tasks.portions.warnings,
    )


def _serve_the_most(team: ParallelSearch, start: Sequence[Route], until: float) -> None:
    build(team, start)
    team.cool(team.best.tours, team.budget.spent + _SETTLED, lambda _: 0)
    if relaxation.can_relax(team.encoding):
        soon = team.budget.spent + _STRICT_PACKING
        if team.pack(team.best.tours, soon, _typical_leg(team), None):
            return
        if relaxation.pack(team, team.budget.spent + _RELAXED_PACKING):
            return
    team.pack(team.best.tours, until, _typical_leg(team), None)


def _give_up_margin_where_needed(team: ParallelSearch) -> None:
    """Goes on with the margin priced instead of firm, unless that cannot serve more."""
    firm, plan = team.encoding, team.best
    team.restart(Encoding(firm.problem, team.run.parameters))
    if team.run.start:  # which may have used the margin, and so lost stops to the firm one
        build(team, team.run.start)
    _serve_the_most(team, routes_of(firm, plan.tours), team.budget.spent + _PACKED / 2)
    shortfall = plan.service[0]
    if team.best.service == plan.service and not (team.workers[0].insertable or shortfall):
        team.restart(firm)
        team.offer(plan)


def _typical_leg(team: ParallelSearch) -> float:
    return typical_leg(team.encoding.instance, team.best.tours)


def _has_dear_vehicles(team: ParallelSearch) -> bool:
    kinds = team.encoding.instance.kinds
    per_route = kinds["fixed"] + kinds["per_trip"] * (kinds["max_trips"] == 1) - kinds["work_bonus"]
    return bool(per_route.max() > _typical_leg(team))


def _drop_vehicles(team: ParallelSearch) -> None:
    """Empties one route after another, for as long as its visits can be packed into the rest."""
    if not _has_dear_vehicles(team):
        return
    if relaxation.suits_cooling(team) and not selection.is_selective(team):
        return  # overload lets routes empty by themselves
    until = (
        _FEWEST_VEHICLES if team.encoding.problem.scenario.objective == "vehicles" else _FLEET_CUT
    )
    while not team.budget.is_over and team.budget.spent < until:
        before = team.best
        tours = _without_a_route(team.encoding, before.tours)
        if tours is None or not team.pack(tours, until, _typical_leg(team), before.vehicles - 1):
            return
        if team.encoding.instance.settings[0]["has_optional"]:  # which packing does not serve
            team.cool(tours, team.budget.spent + _SETTLED, lambda _: 0)
        if team.best is before:
            return


def _without_a_route(encoding: Encoding, tours: Array) -> Array | None:
    """The plan with its shortest route's visits unserved; None if the rest cannot hold the load."""
    instance = encoding.instance
    route_of = np.cumsum(tours["begins"] == NEW_ROUTE) - 1
    heads = tours["kind"][tours["begins"] == NEW_ROUTE]
    can_go = (heads != NONE) & ~instance.kinds["frozen"][heads]
    tasks = instance.tasks[tours["task"]]
    is_owed = (tours["kind"] != NONE) & (tasks["lead"] == tours["task"]) & ~tasks["optional"]
    from_depot = tours["task"][is_owed & (tasks["collection"] == NONE)]
    load = instance.amounts[from_depot].sum(axis=0).max(axis=1)
    most = (instance.capacities * instance.kinds["max_trips"][:, None]).max(axis=0)
    left = np.sum(heads != NONE) - 1
    if not can_go.any() or left < 1 or (load > left * most + 1e-6).any():
        return None
    shortest = np.where(can_go, np.bincount(route_of), len(tours) + 1).argmin()
    return without(encoding, tours, tasks["lead"][route_of == shortest])


def _cool_in_rounds(team: ParallelSearch, until: float) -> None:
    """A small problem gains more from several coolings than from one slow one."""
    budget, parameters = team.budget, team.run.parameters
    tasks = len(team.encoding.instance.tasks)
    hot, cold = float(parameters["start_temperature"]), float(parameters["end_temperature"])
    paired = 2 * float(team.encoding.instance.tasks["is_collection"].mean())
    if paired and not team.encoding.is_thorough:
        hot *= 1 + paired * (_PAIRS_HOT - 1)
        cold *= 1 + paired * (_PAIRS_COLD - 1)
    if relaxation.suits_cooling(team) and _has_dear_vehicles(team):
        hot *= _DEAR_VEHICLES_HOT
    # In a tiny problem one step can cost many legs, through a vehicle or the balance. Its
    # hottest rounds start afresh, since no step may give up intake on the way to a better plan.
    heats = cycle((hot, 10 * hot, 100 * hot) if team.encoding.is_thorough else (hot,))
    winner = race(team, _cooling(team, hot, 2 * cold)) if relaxation.suits_cooling(team) else None
    while not budget.is_over and budget.spent < until:
        left = until - budget.spent
        rounds = max(1, int(left * budget.total_iterations / max(_A_COOLING * tasks**2, 2000)))
        heat, end = next(heats), budget.spent + left / rounds
        if relaxation.suits_cooling(team):
            tours, fleet = winner or (team.best.tours, None)
            relaxation.cool(team, tours, end, _cooling(team, heat, cold), fleet)
            winner = None
            if team.is_too_tight:
                _drop_vehicles(team)
                continue
        else:
            tours = tours_of(team.encoding, ()) if heat > 10 * hot else team.best.tours
            team.cool(tours, end, _cooling(team, heat, cold))
        if budget.is_open_ended and team.run.elapsed > 3 * team.improved_at + min(tasks / 25, 1.2):
            return


def _cooling(team: ParallelSearch, hot: float, cold: float) -> Callable[[float], float]:
    """From one number of typical legs to another."""
    is_relaxed = relaxation.suits_cooling(team)
    leg = typical_leg(team.encoding.instance, team.best.tours, from_depot=not is_relaxed) or 1
    return partial(geometric, leg * hot, leg * cold * (_RELAXED_COLD if is_relaxed else 1))


def _polish(team: ParallelSearch, share: float) -> None:
    """Takes only what is no worse. The general kernels add reversal, and exact lunch breaks."""
    if team.budget.is_over:
        return
    tours = team.best.tours
    # In rush hours they would judge by rougher departures than the plain ones do.
    if team.encoding.is_plain and not team.encoding.instance.settings[0]["has_traffic"]:
        team.restart(team.encoding.changed(plain=False, reverse_rate=0.3))
        team.offer_rows(tours)
    if team.budget.is_open_ended:
        share *= team.budget.spent
    team.cool(tours, team.budget.spent + share, lambda _: 0)


def _join_parts(team: ParallelSearch) -> None:
    """No order stays split merely because no later iteration came its way."""
    worker = Worker(team.encoding.changed(rejoins=True, blink_rate=0), team.run.seed)
    worker.load(team.best.tours)
    worker.anneal(
        worker.status["members"].item(), temperature=0, pack=False, halt=np.zeros(1, np.uint8)
    )
    team.offer(worker.best())


def _serve_what_pays(team: ParallelSearch) -> None:
    """The margin is never the reason to skip an order, so it is now given up where one pays."""
    routes = routes_of(team.encoding, team.best.tours)
    team.restart(Encoding(team.encoding.problem, team.run.parameters).changed(per_margin_min=0))
    worker = team.workers[0]
    worker.load(tours_of(team.encoding, routes))
    fill(team, generosity=1)
    team.offer(worker.best())
