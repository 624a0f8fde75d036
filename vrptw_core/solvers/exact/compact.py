"""The relaxed problem as one CP-SAT model, used when there are too many routes to enumerate."""

import numpy as np
from ortools.sat.python import cp_model

from ..interface import SolveOptions
from ..interrupt import stop_flag
from ..search.kernels.layout import EPSILON, NEW_ROUTE, NONE, SAME_TRIP, TOUR, WHOLE, Array
from ..search.worker import Candidate
from .partition import Outcome
from .relaxation import NO_LEG, Relaxation

_UNITS = 10_000
_SECONDS_PER_LEG = 1e-4  # to build the model, which cannot be interrupted


def solve_compact(relaxed: Relaxation, plan: Candidate, run: SolveOptions) -> Outcome:
    """Rounding always favours the model, so its bound is valid, but its plan must be checked."""
    net, model = relaxed.merged, cp_model.CpModel()
    if run.seconds_left < _SECONDS_PER_LEG * (net.cost < NO_LEG).sum():
        return Outcome(bound=-np.inf)
    depot, scale = len(net.cost) - 1, 1e10 / (1 + abs(plan.score))
    legs = {(i, j): model.new_bool_var("") for i, j in np.argwhere(net.cost < NO_LEG).tolist()}
    model.add_multiple_circuit(
        [((i + 1) % (depot + 1), (j + 1) % (depot + 1), leg) for (i, j), leg in legs.items()]
    )
    trips = sum(leg for (i, _), leg in legs.items() if i == depot)
    sizes = relaxed.encoding.fleet.sizes
    most = min(int(sizes.sum()) * int(relaxed.kinds["max_trips"].max()), depot)
    model.add_linear_constraint(trips, relaxed.fewest_trips, most)
    if run.is_over:
        return Outcome(bound=-np.inf)
    horizon = net.opens.max() + np.where(net.busy < NO_LEG, net.busy, 0).max(axis=1).sum()
    if net.closes.min() < horizon:
        _add_running_sum(model, legs, net.busy, net.opens, np.minimum(net.closes, horizon))
    if net.load.sum() > net.capacity:
        loads = np.broadcast_to(np.r_[net.load, 0], net.busy.shape)
        _add_running_sum(model, legs, loads, loads[0], np.full(depot + 1, net.capacity))
    cost = sum(int(min(net.cost[pair] * scale, 2e10)) * leg for pair, leg in legs.items())
    model.minimize(cost)
    visits = np.flatnonzero(relaxed.is_possible)
    driven = _legs_of(plan.tours, visits)
    for pair, leg in legs.items():
        model.add_hint(leg, pair in driven)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = min(max(run.seconds_left, 0.01), 86_400)
    solver.parameters.num_workers, solver.parameters.random_seed = 1, run.seed % 2**31
    solver.parameters.linearization_level = 2
    # Otherwise CP-SAT replaces the caller's Ctrl-C handler, and does not restore it.
    solver.parameters.catch_sigint_signal = False
    with stop_flag(run, solver.stop_search):
        status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome(bound=-np.inf)
    chosen = [pair for pair, leg in legs.items() if solver.boolean_value(leg)]
    return Outcome(
        bound=solver.best_objective_bound / scale + relaxed.vehicle_costs,
        tours=_tours(chosen, visits, relaxed.size)
        if len(sizes) == 1 and not relaxed.has_trips
        else None,
    )


def _add_running_sum(
    model: cp_model.CpModel,
    legs: dict[tuple[int, int], cp_model.IntVar],
    steps: Array,
    least: Array,
    most: Array,
) -> None:
    depot = len(least) - 1
    lows, highs = (least * _UNITS).astype(int), np.ceil((most + EPSILON) * _UNITS).astype(int)
    sums = [
        model.new_int_var(low, max(low, high), "") for low, high in zip(lows, highs, strict=True)
    ]
    for (i, j), leg in legs.items():
        before = int(lows[depot]) if i == depot else sums[i]
        after = int(highs[depot]) if j == depot else sums[j]
        model.add(after >= before + int(steps[i, j] * _UNITS)).only_enforce_if(leg)


def _legs_of(tours: Array, visits: Array) -> set[tuple[int, int]]:
    served = tours[tours["kind"] != NONE]
    nodes, depot = np.searchsorted(visits, served["task"]), len(visits)
    continues = served["begins"] == SAME_TRIP
    into = zip(np.where(continues, np.roll(nodes, 1), depot).tolist(), nodes.tolist(), strict=True)
    return {*into, *((last, depot) for last in nodes[~np.roll(continues, -1)].tolist())}


def _tours(legs: list[tuple[int, int]], visits: Array, size: int) -> Array:
    depot, following, rows = len(visits), dict(legs), []
    for node in (j for i, j in legs if i == depot):
        begins = NEW_ROUTE
        while node != depot:
            rows.append((visits[node], 0, begins, 0, WHOLE))
            node, begins = following[node], SAME_TRIP
    unassigned = [
        (visit, NONE, NEW_ROUTE, 0, WHOLE) for visit in np.setdiff1d(np.arange(size), visits)
    ]
    return np.array([*rows, *unassigned], TOUR)
