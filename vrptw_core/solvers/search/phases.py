"""The phases of a search: build a plan, serve the rest, remove vehicles, anneal, and polish."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle

import numpy as np

from ...model import Problem, Route
from ..interface import Solution, SolveOptions
from . import optional_orders, relaxation
from .construction import build, fill
from .encoding import Encoding, NothingToPlan, is_tiny
from .fleet_trials import choose_fleet_mix
from .kernels.layout import NEW_ROUTE, NONE, Array
from .parallel import ParallelSearch, geometric
from .temperature import typical_leg
from .tours import routes_of, tours_of, without
from .worker import Worker

# The points in the budget at which each phase ends, at the latest.
_DESCENT, _PACKED, _FLEET_CUT, _FEWEST_VEHICLES = 0.01, 0.3, 0.25, 0.7
# The shares of the budget for packing, first with strict rules and then with relaxed ones.
_STRICT_PACKING, _RELAXED_PACKING = 0.03, 0.15
# The share of the budget for the last phase, in a tiny problem and in any other.
_TINY_POLISH, _POLISH = 0.1, 0.003
# One annealing run takes at least this many iterations for each pair of tasks.
_ITERATIONS_PER_TASK_PAIR = 30
# Moving a pair changes more legs than moving a stop, so pairs need higher temperatures at the start
# and at the end.
_PAIRS_HOT, _PAIRS_COLD = 2, 8
# A relaxed search ends at a slightly higher temperature, since its unit is the shorter legs between
# stops.
_RELAXED_COLD = 1.6
# Where a vehicle costs more than a leg, routes are fuller, and need a higher starting temperature
# to be rearranged.
_COSTLY_VEHICLES_HOT = 1.6


def run_search(problem: Problem, run: SolveOptions) -> Solution:
    has_margin = problem.scenario.settings.window_margin_min > 0
    hard_margin = has_margin and not is_tiny(problem)
    try:
        encoding = Encoding(problem, run.parameters, hard_margin=hard_margin)
    except NothingToPlan:
        return Solution(routes=())
    with ThreadPoolExecutor(max(1, run.workers - 1), "search") as threads:
        search = ParallelSearch(encoding, run, threads)
        _serve_the_most(search, run.start, _PACKED)
        if hard_margin and any(search.best.service):
            _give_up_margin_where_needed(search)
        _drop_vehicles(search)
        polish = _TINY_POLISH if encoding.is_tiny else _POLISH
        if optional_orders.is_selective(search):
            optional_orders.cool_with_incentives(search, 1 - polish, _typical_leg(search))
        else:
            _cool_in_rounds(search, 1 - polish)
        _polish(search, polish)
        if encoding.instance.settings[0]["has_splits"] and run.iterations != 0:
            _join_parts(search)
        if has_margin and encoding.instance.settings[0]["has_optional"]:
            _serve_profitable_orders(search)
    return Solution(
        routes=routes_of(search.encoding, search.best.tours),
        iterations=search.iterations,
        warnings=encoding.tasks.requests.warnings,
    )


def _serve_the_most(search: ParallelSearch, start: Sequence[Route], until: float) -> None:
    build(search, start)
    search.cool(search.best.tours, search.budget.spent + _DESCENT, lambda _: 0)
    if relaxation.can_relax(search.encoding):
        soon = search.budget.spent + _STRICT_PACKING
        if search.pack(search.best.tours, soon, _typical_leg(search), None):
            return
        if relaxation.pack(search, search.budget.spent + _RELAXED_PACKING):
            return
    search.pack(search.best.tours, until, _typical_leg(search), None)


def _give_up_margin_where_needed(search: ParallelSearch) -> None:
    """Continues with a cost for using the margin instead of a ban, if that can serve more."""
    with_hard_margin, plan = search.encoding, search.best
    search.restart(Encoding(with_hard_margin.problem, search.run.parameters))
    if search.run.start:  # it may have used the margin, and lost stops when that was banned
        build(search, search.run.start)
    _serve_the_most(
        search, routes_of(with_hard_margin, plan.tours), search.budget.spent + _PACKED / 2
    )
    shortfall = plan.service[0]
    if search.best.service == plan.service and not (search.workers[0].insertable or shortfall):
        search.restart(with_hard_margin)
        search.offer(plan)


def _typical_leg(search: ParallelSearch) -> float:
    return typical_leg(search.encoding.instance, search.best.tours)


def _has_costly_vehicles(search: ParallelSearch) -> bool:
    kinds = search.encoding.instance.kinds
    per_route = kinds["fixed"] + kinds["per_trip"] * (kinds["max_trips"] == 1) - kinds["work_bonus"]
    return bool(per_route.max() > _typical_leg(search))


def _drop_vehicles(search: ParallelSearch) -> None:
    """Empties one route after another, for as long as its visits can be packed into the rest."""
    if not _has_costly_vehicles(search):
        return
    if relaxation.suits_cooling(search) and not optional_orders.is_selective(search):
        return  # with overload allowed, routes become empty anyway
    until = (
        _FEWEST_VEHICLES if search.encoding.problem.scenario.objective == "vehicles" else _FLEET_CUT
    )
    while not search.budget.is_over and search.budget.spent < until:
        before = search.best
        tours = _without_a_route(search.encoding, before.tours)
        if tours is None or not search.pack(
            tours, until, _typical_leg(search), before.vehicles - 1
        ):
            return
        # Packing does not serve optional orders.
        if search.encoding.instance.settings[0]["has_optional"]:
            search.cool(tours, search.budget.spent + _DESCENT, lambda _: 0)
        if search.best is before:
            return


def _without_a_route(encoding: Encoding, tours: Array) -> Array | None:
    """The plan with its shortest route's visits unserved; None if the rest cannot hold the load."""
    instance = encoding.instance
    route_of = np.cumsum(tours["begins"] == NEW_ROUTE) - 1
    heads = tours["kind"][tours["begins"] == NEW_ROUTE]
    can_be_removed = (heads != NONE) & ~instance.kinds["frozen"][heads]
    tasks = instance.tasks[tours["task"]]
    is_required = (tours["kind"] != NONE) & (tasks["lead"] == tours["task"]) & ~tasks["optional"]
    from_depot = tours["task"][is_required & (tasks["collection"] == NONE)]
    load = instance.amounts[from_depot].sum(axis=0).max(axis=1)
    most = (instance.capacities * instance.kinds["max_trips"][:, None]).max(axis=0)
    left = np.sum(heads != NONE) - 1
    if not can_be_removed.any() or left < 1 or (load > left * most + 1e-6).any():
        return None
    shortest = np.where(can_be_removed, np.bincount(route_of), len(tours) + 1).argmin()
    return without(encoding, tours, tasks["lead"][route_of == shortest])


def _cool_in_rounds(search: ParallelSearch, until: float) -> None:
    """Anneals once or several times. A small problem gains more from several runs than from one."""
    budget, parameters = search.budget, search.run.parameters
    tasks = len(search.encoding.instance.tasks)
    hot, cold = float(parameters["start_temperature"]), float(parameters["end_temperature"])
    paired = 2 * float(search.encoding.instance.tasks["is_collection"].mean())
    if paired and not search.encoding.is_tiny:
        hot *= 1 + paired * (_PAIRS_HOT - 1)
        cold *= 1 + paired * (_PAIRS_COLD - 1)
    if relaxation.suits_cooling(search) and _has_costly_vehicles(search):
        hot *= _COSTLY_VEHICLES_HOT
    # In a tiny problem, one step can cost as much as many legs, because of a vehicle or the
    # balance. The rounds with the highest temperature start from an empty plan, since no step may
    # reduce intake on the way to a better plan.
    start_temperatures = cycle((hot, 10 * hot, 100 * hot) if search.encoding.is_tiny else (hot,))
    chosen_fleet = (
        choose_fleet_mix(search, _cooling(search, hot, 2 * cold))
        if relaxation.suits_cooling(search)
        else None
    )
    while not budget.is_over and budget.spent < until:
        left = until - budget.spent
        rounds = max(
            1, int(left * budget.total_iterations / max(_ITERATIONS_PER_TASK_PAIR * tasks**2, 2000))
        )
        start_temperature, end = next(start_temperatures), budget.spent + left / rounds
        if relaxation.suits_cooling(search):
            tours, fleet = chosen_fleet or (search.best.tours, None)
            relaxation.cool(search, tours, end, _cooling(search, start_temperature, cold), fleet)
            chosen_fleet = None
            if search.is_too_tight:
                _drop_vehicles(search)
                continue
        else:
            tours = (
                tours_of(search.encoding, ()) if start_temperature > 10 * hot else search.best.tours
            )
            search.cool(tours, end, _cooling(search, start_temperature, cold))
        if budget.is_open_ended and search.run.elapsed > 3 * search.improved_at + min(
            tasks / 25, 1.2
        ):
            return


def _cooling(search: ParallelSearch, hot: float, cold: float) -> Callable[[float], float]:
    """A cooling schedule from `hot` to `cold`, both measured in typical legs."""
    is_relaxed = relaxation.suits_cooling(search)
    leg = typical_leg(search.encoding.instance, search.best.tours, from_depot=not is_relaxed) or 1
    return partial(geometric, leg * hot, leg * cold * (_RELAXED_COLD if is_relaxed else 1))


def _polish(search: ParallelSearch, share: float) -> None:
    """Accepts no change for the worse. The general kernels add reversal, and exact lunch breaks."""
    if search.budget.is_over:
        return
    tours = search.best.tours
    # In rush hours, the general kernels would choose departures less precisely than the plain ones.
    if search.encoding.is_plain and not search.encoding.instance.settings[0]["has_traffic"]:
        search.restart(search.encoding.changed(plain=False, reverse_rate=0.3))
        search.offer_rows(tours)
    if search.budget.is_open_ended:
        share *= search.budget.spent
    search.cool(tours, search.budget.spent + share, lambda _: 0)


def _join_parts(search: ParallelSearch) -> None:
    """Tries once more to serve each split order in fewer parts."""
    worker = Worker(search.encoding.changed(joins_parts=True, blink_rate=0), search.run.seed)
    worker.load(search.best.tours)
    worker.anneal(
        worker.status["members"].item(), temperature=0, pack=False, halt=np.zeros(1, np.uint8)
    )
    search.offer(worker.best())


def _serve_profitable_orders(search: ParallelSearch) -> None:
    """The margin is never the reason to skip an order, so this gives it up for profitable ones."""
    routes = routes_of(search.encoding, search.best.tours)
    search.restart(
        Encoding(search.encoding.problem, search.run.parameters).changed(per_margin_min=0)
    )
    worker = search.workers[0]
    worker.load(tours_of(search.encoding, routes))
    fill(search, skip_cost_factor=1)
    search.offer(worker.best())
