"""The best plan among enumerated routes: filter them by reduced cost and cuts, then branch."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from scipy import sparse

from ..interface import SolveOptions
from ..search.kernels.layout import Array
from ..search.worker import Candidate
from .lp import LinearProgram, solve_integer, solve_linear
from .master import Master
from .pool import Pool
from .relaxation import Relaxation

_FEW_ROUTES, _MAX_TO_BRANCH_ON = 1500, 60_000
_SIFTED_PER_ROUND, _CUTS_PER_ROUND, _MAX_CUT_ROUNDS = 300, 30, 25
_MAX_VISITS_FOR_CUTS = 120


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a stage has proved about the plans that serve the most visits possible."""

    bound: float
    tours: Array | None = None
    """A better plan, if it found one."""


def best_service(relaxed: Relaxation, pool: Pool, run: SolveOptions) -> Array | None:
    """Given every valid route: a plan with the least shortfall of intake, then the most visits."""
    if len(pool.costs) > _MAX_TO_BRANCH_ON:
        return None
    master = Master(relaxed, pool)
    for measure in master.service_measures():
        costs = np.r_[np.zeros(master.routes), measure]
        answer = solve_integer(master.program(costs), master.is_binary, run, below=np.inf)
        if answer.values is None or costs @ answer.values > answer.bound + 1e-6:
            return None
        master.add(others=measure[None], high=answer.bound + 1e-6)
        values = answer.values
    return pool.only(values[: master.routes] > 0.5).tours(relaxed.size)


def partition(relaxed: Relaxation, pool: Pool, plan: Candidate, run: SolveOptions) -> Outcome:
    """`pool` must hold every route of any plan that serves as well as `plan` and costs less."""
    upper_bound = plan.score - 1e-8 * (1 + abs(plan.score))
    cuts: list[tuple[int, ...]] = []
    bound, working = -np.inf, pool.costs.argsort()[:_SIFTED_PER_ROUND]
    for _ in range(_MAX_CUT_ROUNDS):
        master = _master(relaxed, pool, plan, cuts)
        sifted = _sift(master, working, plan.score, run)
        if sifted is None:
            return Outcome(bound=bound)
        value, values, reduced = sifted
        has_stalled, bound = value - bound < 0.005 * (upper_bound - value), max(bound, value)
        if bound >= upper_bound:
            return Outcome(bound=plan.score)
        is_useful = reduced <= upper_bound - value + 1e-6
        new_cuts = _violated_cuts(master, values)
        pool, reduced = pool.only(is_useful), reduced[is_useful]
        working = reduced.argsort()[: 2 * _SIFTED_PER_ROUND]
        if len(reduced) <= _FEW_ROUTES or has_stalled or not new_cuts:
            break
        cuts += new_cuts
    # If too many routes are left, the best ones still raise the bound, since using any other route
    # adds its reduced cost.
    order = reduced.argsort()
    beyond = value + reduced[order[_MAX_TO_BRANCH_ON:]].min(initial=np.inf)
    pool = pool.only(order[:_MAX_TO_BRANCH_ON])
    master = _master(relaxed, pool, plan, cuts)
    answer = solve_integer(master.program(master.costs), master.is_binary, run, below=upper_bound)
    bound = max(bound, min(answer.bound, beyond, plan.score))
    if answer.values is None:
        return Outcome(bound=bound)
    return Outcome(
        bound=bound, tours=pool.only(answer.values[: master.routes] > 0.5).tours(relaxed.size)
    )


def _master(
    relaxed: Relaxation, pool: Pool, plan: Candidate, cuts: list[tuple[int, ...]]
) -> Master:
    master = Master(relaxed, pool)
    shortfall, *missing = plan.service
    master.add(
        others=master.service_measures(), high=np.r_[shortfall + 1e-5 * bool(shortfall), missing]
    )
    if sum(missing) == (~relaxed.is_possible).sum():
        master.add(np.ones((1, master.routes)), low=relaxed.fewest_vehicles)
    if cuts:  # of three visits, at most one route can make two (Jepsen et al., 2008)
        members = np.zeros((len(cuts), relaxed.size))
        np.put_along_axis(members, np.array(cuts), 1, axis=1)
        master.add((sparse.csr_array(members) @ master.by_visit >= 2).astype(float), high=1)
    return master


def _sift(
    master: Master, working: Array, scale: float, run: SolveOptions
) -> tuple[float, Array, Array] | None:
    """The linear optimum, with each route's value and reduced cost. It adds routes in batches."""
    whole = master.program(master.costs)
    # Expensive artificial columns keep every round feasible. They can only lower the optimum, so it
    # remains a bound.
    required_rows = np.flatnonzero(whole.low > 0)
    artificials = sparse.eye_array(len(whole.low), format="csc")[:, required_rows]
    columns = np.r_[working, master.routes : len(whole.costs)]
    while not run.is_over:
        part: LinearProgram = replace(
            whole,
            costs=np.r_[whole.costs[columns], np.full(len(required_rows), 10 * abs(scale) + 10)],
            matrix=sparse.hstack([whole.matrix[:, columns], artificials], format="csc"),
        )
        answer = solve_linear(part, run)
        if answer is None or answer.values is None:
            return None
        reduced = whole.costs - whole.matrix.T @ answer.duals
        wanted = np.setdiff1d(np.flatnonzero(reduced < -1e-9 * (1 + abs(scale))), columns)
        if not len(wanted):
            values = np.zeros(len(reduced))
            values[columns] = answer.values[: len(columns)]
            return answer.bound, values[: master.routes], reduced[: master.routes]
        columns = np.r_[columns, wanted[reduced[wanted].argsort()[:_SIFTED_PER_ROUND]]]
    return None


def _violated_cuts(master: Master, values: Array) -> list[tuple[int, ...]]:
    used = np.flatnonzero((values > 1e-6) & (values < 1 - 1e-6))
    makes = master.by_visit[:, used].toarray().astype(np.int8)
    shared = np.flatnonzero(makes.any(axis=1))[:_MAX_VISITS_FOR_CUTS]
    triples = np.array(list(combinations(shared, 3)), int).reshape(-1, 3)
    excess = (makes[triples].sum(axis=1) >= 2) @ values[used] - 1
    cuts: list[tuple[int, ...]] = []
    times = np.zeros(len(makes), int)
    for index in (-excess).argsort(kind="stable")[:2000]:
        if excess[index] > 0.02 and len(cuts) < _CUTS_PER_ROUND and times[triples[index]].max() < 5:
            times[triples[index]] += 1
            cuts.append(tuple(triples[index].tolist()))
    return cuts
