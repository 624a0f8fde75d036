"""Solves related cases so that the search's luck cannot pass for an effect.

The unchanged case is solved first, and every other starts from its plan. Then each case takes the
best of all plans so far, priced under its own rules, and is solved again from there. A last
re-pricing leaves every case with the best of one and the same set of plans.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ..api import available_cores
from ..evaluation import evaluate_routes
from ..model import InputError, Plan, Route, Scenario
from ..travel import build_problem
from .parts import with_parts_rescaled
from .runner import Task, Terms, run_tasks
from .study import Case, Result, Study

_FIRST_ROUND = 0.6
_LEAST_SHARE = 0.1


def solve_together(
    *,
    kind: str,
    title: str,
    base: Case,
    others: Callable[[Plan], Sequence[Case | Result]],
    terms: Terms,
    start: Sequence[Route] = (),
) -> Study:
    """`others` makes the cases from the unchanged plan; one that cannot be made is a Result."""
    results = [Result(case=base)]

    def study() -> Study:
        return Study(kind=kind, title=title, results=tuple(results))

    def task(case: Case, start: Plan) -> Task:
        """A case with only some of the orders needs far less time."""
        size = len(case.scenario.orders) / (len(base.scenario.orders) or 1)
        routes = with_parts_rescaled(start.sequences, start.scenario, case.scenario)
        return Task(case=case, start=routes, share=min(max(size**3, _LEAST_SHARE), 1))

    def solve_round(tasks: dict[int, Task], terms: Terms, begins: float, ends: float) -> None:
        for done, (at, result) in enumerate(run_tasks(tasks, terms), start=1):
            results[at] = _better(results[at], result)
            terms.on_progress(begins + (ends - begins) * done / len(tasks), study())

    cores = (
        1 if terms.iterations is not None or terms.scheduler else terms.workers or available_cores()
    )
    solve_round({0: Task(case=base, start=tuple(start), workers=cores)}, terms, 0, 0.1)
    if (unchanged := results[0].plan) is None:
        raise InputError(results[0].error or "The study was stopped before it had a plan.")
    results += [c if isinstance(c, Result) else Result(case=c) for c in others(unchanged)]
    tasks = {
        at: task(result.case, unchanged)
        for at, result in enumerate(results)
        if at and not result.error
    }
    solve_round(tasks, terms.part(_FIRST_ROUND), 0.1, 0.6)
    if not terms.should_stop():
        results[:] = _repriced(results)
        tasks = {
            at: task(result.case, result.plan)
            for at, result in enumerate(results)
            if result.plan and result.plan.status != "optimal"
        }
        solve_round(tasks, replace(terms.part(1 - _FIRST_ROUND), seed=terms.seed + 1), 0.6, 0.98)
    results[:] = _repriced(results)
    return study()


def _better(old: Result, new: Result) -> Result:
    if old.plan and not new.plan:
        warnings = (
            *old.plan.warnings,
            f"A second search of this case did not end well. {new.error}",
        )
        return replace(old, plan=replace(old.plan, warnings=warnings))
    return old if old.plan and new.plan and old.plan.rank < new.plan.rank else new


def _repriced(results: Sequence[Result]) -> list[Result]:
    pool = {result.plan.sequences: result.plan.scenario for result in results if result.plan}
    return [replace(r, plan=_best_of(pool, r.plan)) if r.plan else r for r in results]


def _best_of(pool: Mapping[tuple[Route, ...], Scenario], own: Plan) -> Plan:
    """`pool` has routes, each with the scenario that they were made for."""
    problem, best = build_problem(own.scenario), own
    for routes, made_for in pool.items():
        fitted = with_parts_rescaled(routes, made_for, own.scenario)
        try:
            other = evaluate_routes(problem, fitted, explain=False)
        except InputError:
            continue  # it uses a depot, an order or a window that this case does not have
        if other.rank < best.rank and not other.violations:
            best = other
    if best is own:
        return own
    best = evaluate_routes(problem, best.sequences)
    bound = None if own.bound is None else min(own.bound, best.objective)
    return replace(best, solver=own.solver, seconds=own.seconds, bound=bound)
