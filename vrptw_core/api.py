"""`solve` and `evaluate`, the two functions that every other part of the planner calls."""

import os
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from .evaluation import evaluate_routes, frozen_violations
from .model import InputError, Plan, Problem, Route, Scenario
from .model.limits import check_size
from .solvers import DEFAULT_SOLVER, SolveOptions, find_solver
from .solvers.naming import with_previous_vehicles
from .solving.from_now import solve_from_now
from .solving.same_drivers import with_same_drivers
from .travel import build_problem

MAX_WORKERS = 64
_PROGRESS_SECONDS = 0.15


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The progress of a running solve."""

    seconds: float
    fraction: float
    """The share of the limit that is used. A solve with no limit may end before this is 1."""
    plan: Plan
    """The best plan so far. Its unserved orders have no reasons yet."""


def evaluate(case: Scenario | Problem, routes: Iterable[Route], *, explain: bool = True) -> Plan:
    """Calculates the times, costs and broken rules of any routes, however they were made.

    With `explain=False`, unserved orders get no reasons. Finding those can take seconds.
    """
    return evaluate_routes(_as_problem(case), routes, explain=explain)


def solve(
    case: Scenario | Problem,
    *,
    solver: str = DEFAULT_SOLVER,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    parameters: Mapping[str, object] | None = None,
    start: Plan | Sequence[Route] = (),
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    explain: bool = True,
) -> Plan:
    """Plans routes. Raises InputError for a scenario or an argument that cannot be used.

    It ends at `seconds` or `iterations`, whichever comes first, or when `should_stop` returns True;
    with no limit, when the plan has stopped improving. The same `seed`, `iterations` and `workers`
    give the same plan. `workers` defaults to all cores, or to one if `iterations` is given, so that
    such a run is the same on every machine. The search begins from the valid part of `start`.
    """
    method = find_solver(solver)
    scenario = case.scenario if isinstance(case, Problem) else case
    check_limits(seconds, iterations, seed, workers)
    check_size(scenario)
    chosen = method.read_parameters(parameters or {})
    if refusal := method.refusal(scenario):
        raise InputError(refusal)
    called = time.perf_counter()
    problem = _as_problem(case)
    if not scenario.progress:
        _check_frozen_stops(problem)
    setting_up = time.perf_counter() - called
    method.prepare()
    began = time.perf_counter() - setting_up
    routes = start.sequences if isinstance(start, Plan) else start
    reporter = _Reporter(problem, on_progress, began)
    run = SolveOptions(
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=workers or (available_cores() if iterations is None else 1),
        start=routes,
        parameters=chosen,
        should_stop=should_stop or (lambda: False),
        report=reporter,
        began=began,
    )
    wanted = _without_left_out(problem)
    solution = solve_from_now(method, wanted, run) if scenario.progress else method.run(wanted, run)
    reporter.newer = None  # a reference cycle would keep the matrices in memory
    found = with_previous_vehicles(scenario, solution.routes, routes)
    if routes and len(scenario.vehicle_types) > 1:
        found = with_same_drivers(problem, found, routes)
    plan = evaluate_routes(problem, found, explain=explain)
    plan = replace(plan, warnings=(*solution.warnings, *plan.warnings))
    return replace(
        _with_bound(plan, solution.bound),
        solver=solution.solver or method.name,
        iterations=solution.iterations,
        seconds=time.perf_counter() - began,
    )


def _without_left_out(problem: Problem) -> Problem:
    """Removes the orders that were left out by hand, unless they are locked or already served."""
    scenario = problem.scenario
    fixed = [visit for lock in scenario.locks for visit in lock.route.visits]
    fixed += [visit for state in problem.under_way.values() for visit in state.visits]
    left_out = set(scenario.hand_edits.left_out) - {visit.order for visit in fixed}
    return replace(problem, scenario=scenario.without_visits_to(left_out)) if left_out else problem


def _with_bound(plan: Plan, bound: float | None) -> Plan:
    """Accepts a solver's lower bound only if it agrees with the evaluator's objective."""
    if bound is None:
        return plan
    if abs(bound - plan.objective) <= 1e-6 + 1e-8 * abs(bound):
        return replace(plan, bound=plan.objective)
    if bound < plan.objective:
        return replace(plan, bound=bound)
    problem = f"The lower bound ({bound:g}) was above the plan's objective, so it was discarded."
    return replace(plan, warnings=(*plan.warnings, problem))


def available_cores() -> int:
    usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    return min(len(usable) or os.cpu_count() or 1, MAX_WORKERS)


def _as_problem(case: Scenario | Problem) -> Problem:
    return case if isinstance(case, Problem) else build_problem(case)


def check_limits(
    seconds: float | None, iterations: int | None, seed: int, workers: int | None
) -> None:
    if seconds is not None and not 0 < seconds < float("inf"):
        raise InputError("The time limit must be a number of seconds above 0.")
    if iterations is not None and iterations < 0:
        raise InputError("The number of iterations cannot be negative.")
    if seed < 0:
        raise InputError("The seed cannot be negative.")
    if workers is not None and not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"The number of workers must be from 1 to {MAX_WORKERS}.")


def _check_frozen_stops(problem: Problem) -> None:
    problems = []
    for found in frozen_violations(problem):
        whose = f" of {problem.scenario.name_of(found.vehicle)}" if found.vehicle else ""
        problems.append(
            f"The locked stops{whose} break a rule: {found.detail}. "
            "Remove the lock, or change the rule."
        )
    if problems:
        raise InputError(*problems)


class _Reporter:
    """Evaluates a solver's best routes and reports them, without slowing the solver much."""

    def __init__(
        self, problem: Problem, listener: Callable[[Progress], None] | None, began: float
    ) -> None:
        self.problem, self.listener, self.began = problem, listener, began
        self.plan: Plan | None = None
        self.newer: Callable[[], Sequence[Route]] | None = None
        self.next_call = self.next_evaluation = 0.0

    def __call__(self, fraction: float, routes: Callable[[], Sequence[Route]] | None) -> None:
        self.newer = routes or self.newer
        now = time.perf_counter()
        if self.listener is None or now < self.next_call:
            return
        if self.newer and now >= self.next_evaluation:
            worked = time.thread_time()
            self.plan = evaluate_routes(self.problem, self.newer(), explain=False)
            worked, took = time.thread_time() - worked, time.perf_counter() - now
            # Evaluate often at first, while plans improve fast. Later, use only 1/30 of the time.
            pause = max(10 * worked, min(30 * took, (now - self.began) / 2))
            self.newer, self.next_evaluation = None, now + pause
        if self.plan:
            self.next_call = now + min(_PROGRESS_SECONDS, 0.02 + (now - self.began) / 2)
            self.listener(Progress(seconds=now - self.began, fraction=fraction, plan=self.plan))
