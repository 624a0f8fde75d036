"""The exact solver's lower bounds, compared with brute force on small seeded problems."""

from functools import cache
from itertools import count

import numpy as np
import pytest

from tests.brute_force import best_rank, tolerance
from tests.cases import random_scenario
from vrptw_core import Depot, Order, Problem, Scenario, VehicleType, build_problem, solve
from vrptw_core.solvers import SOLVERS
from vrptw_core.solvers.exact import simplification, stages
from vrptw_core.solvers.exact.column_generation import generate
from vrptw_core.solvers.exact.flows import _LegProgram, bound_by_flows
from vrptw_core.solvers.exact.kernels import enumeration, grid, pricing
from vrptw_core.solvers.exact.labelling import FULL, Labeller
from vrptw_core.solvers.exact.lagrange import Rows
from vrptw_core.solvers.exact.memory import Memory
from vrptw_core.solvers.exact.pricer import Pricer
from vrptw_core.solvers.exact.relaxation import NO_LEG, Relaxation
from vrptw_core.solvers.interface import SolveOptions
from vrptw_core.solvers.rules import ALL_RULES
from vrptw_core.solvers.search import SEARCH
from vrptw_core.solvers.search.encoding import Encoding

NOT_IN_EXACT = ALL_RULES - SOLVERS["exact"].supports
SEEDS = range(18)
NO_HALT = np.zeros(1, np.uint8)
NO_LIMIT = SolveOptions(parameters={})


def random_problem(seed, size=9):
    """Asymmetric legs and two sizes of van. The seed picks the kind of windows and of loads."""
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 30, (size + 1, 2))
    km = np.linalg.norm(points[:, None] - points, axis=2) * rng.uniform(1, 1.5, (size + 1,) * 2)
    width = (None, 40, 150)[seed % 3]
    loads = rng.uniform(2, 9, size)
    loads = (loads, loads.round(), np.r_[0, loads[1:].round()])[seed // 3 % 3]
    orders = [
        Order(
            id=str(number),
            demand=(float(load),),
            service_min=5,
            windows=((int(opens), int(opens) + width),) if width else (),
        )
        for number, (load, opens) in enumerate(zip(loads, rng.uniform(30, 120, size), strict=True))
    ]
    vans = [VehicleType(id=str(room), capacity=(room,), count=size) for room in (13, 22)]
    scenario = Scenario(depots=(Depot(id="depot"),), vehicle_types=vans, orders=orders)
    return Problem(scenario=scenario, km=km, minutes=km)


def relax(problem):
    return Relaxation(Encoding(problem, SEARCH.read_parameters({}), for_proof=True))


def every_route(net, visits=(), start=0.0, load=0.0):
    """Every feasible route. The depot never closes, so a route can end after any visit."""
    last = visits[-1] if visits else -1
    for visit in set(range(len(net.load))) - set(visits):
        arrival = max(start + net.busy[last, visit], net.opens[visit])
        fits = load + net.load[visit] <= net.capacity
        if fits and net.cost[last, visit] < NO_LEG and arrival <= net.closes[visit]:
            yield (*visits, visit)
            yield from every_route(net, (*visits, visit), arrival, load + net.load[visit])


def cost_of(net, visits):
    return sum(net.cost[leg] for leg in zip((-1, *visits), (*visits, -1), strict=True))


@cache
def solved(seed):
    """The relaxation, a poor plan, its cost, and the least cost of any plan."""
    relaxed = relax(random_problem(seed))
    largest = max(relaxed.networks, key=lambda net: net.capacity)
    cheapest = {}
    for visits in every_route(largest):
        key = sum(1 << visit for visit in visits)
        cheapest[key] = min(cheapest.get(key, np.inf), cost_of(largest, visits))
    least = [0.0]
    for made in range(1, 1 << relaxed.size):
        parts = (part for part in cheapest if part & made == part and part & made & -made)
        least.append(min(cheapest[part] + least[made ^ part] for part in parts))
    plan = [(0, (visit,)) for visit in range(relaxed.size)]
    return relaxed, plan, sum(cost_of(largest, visits) for _, visits in plan), least[-1]


@pytest.fixture(scope="module", autouse=True)
def _compiled():
    SOLVERS["exact"].prepare()


def test_each_kernel_is_compiled_ahead_and_only_once():
    kernels = (grid.sweep, enumeration.enumerate_routes, pricing.label_backward)
    assert [len(kernel.signatures) for kernel in kernels] == [1, 1, 1]
    for seed in range(3):
        solve(random_problem(seed), solver="exact", iterations=0)
    assert [len(kernel.signatures) for kernel in kernels] == [1, 1, 1]


@pytest.mark.parametrize("seed", SEEDS)
def test_full_labelling_matches_each_profitable_route_with_one_as_cheap_and_as_light(seed):
    relaxed, _, _, optimum = solved(seed)
    memory = Memory(relaxed.instance.adjacent[:, : (3, 9)[seed // 9 % 2]])
    prices = np.random.default_rng(seed).uniform(0.5, 2, relaxed.size) * optimum / relaxed.size
    net = max(relaxed.networks, key=lambda net: net.capacity)
    net = net._replace(cost=net.cost - np.r_[prices, 0], near=memory.near, rank=memory.rank)
    labels = Labeller(relaxed.size).label(net, FULL, NO_HALT)
    ends = labels.ends[labels.whole]
    for visits in every_route(net):
        if (cost := cost_of(net, visits)) < -1e-6:
            is_lighter = ends["load"] <= net.load[list(visits)].sum() + 1e-9
            assert (is_lighter & (ends["visit"] == visits[0]) & (labels.costs < cost + 1e-6)).any()


@pytest.mark.parametrize("seed", SEEDS)
def test_every_round_of_cuts_gives_a_valid_bound(seed):
    relaxed, plan, upper_bound, optimum = solved(seed)
    program = _LegProgram(relaxed, plan, upper_bound)
    assert all(0 < program.step(NO_LIMIT).bound <= optimum + 1e-6 for _ in range(5))


@pytest.mark.parametrize("seed", SEEDS)
def test_any_prices_give_a_valid_bound_with_one_resource_or_two(seed):
    relaxed, plan, upper_bound, optimum = solved(seed)
    flows = bound_by_flows(relaxed, plan, upper_bound, NO_LIMIT)
    rows, rng = Rows(relaxed, flows, optimum / relaxed.size), np.random.default_rng(seed)
    for networks in (relaxed.networks, simplification.with_one_resource(relaxed, relaxed.networks)):
        pricer = Pricer(rows, networks, plan)
        for noise in (0, 0.02, 0.1, 0.5):
            duals = rows.with_valid_signs(
                rows.flow_prices + rng.normal(0, noise * rows.scale, len(rows.low))
            )
            assert pricer.price(duals, FULL, NO_HALT).bound <= optimum + 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_column_generation_comes_close_to_the_optimum_from_a_poor_plan(seed):
    relaxed, plan, upper_bound, optimum = solved(seed)
    flows = bound_by_flows(relaxed, plan, upper_bound, NO_LIMIT)
    bound = generate(relaxed, plan, upper_bound, flows, NO_LIMIT).bound
    assert max(flows.bound, 0.85 * optimum) - 1e-4 <= bound <= optimum + 1e-6


@cache
def case_with_rules(seed):
    """A problem, the rank of its best plan, and the value that a bound must not exceed."""
    problem = build_problem(random_scenario(seed, 4, rules=0.15, without=NOT_IN_EXACT))
    best = best_rank(problem)
    return problem, best, best[-2] if problem.scenario.objective == "vehicles" else best[-1]


@pytest.mark.parametrize("seed", range(20))
def test_an_unfinished_proof_still_gives_a_valid_bound(seed):
    problem, best, optimum = case_with_rules(seed)
    for parameters in ({"method": "compact"}, {"method": "columns", "max_routes": 1}):
        plan = solve(problem, solver="exact", iterations=0, parameters=parameters)
        assert plan.bound is None or plan.bound <= optimum + 1e-6
        assert "discarded" not in " ".join(plan.warnings)
        if plan.status == "optimal":
            assert plan.rank == pytest.approx(best, abs=tolerance(problem))


@pytest.mark.parametrize("seed", range(16))
def test_the_bound_is_valid_under_any_rules_wherever_the_work_stops(monkeypatch, seed):
    problem, _, optimum = case_with_rules(seed)
    taken, take = [], stages._Proof.take

    def take_and_record(proof, outcome):
        take(proof, outcome)
        taken.append(proof.reported_bound())

    monkeypatch.setattr(stages._Proof, "take", take_and_record)
    for checks in (2, 5, 10, 15, 20, 30, 1000):
        calls = count()
        plan = solve(
            problem,
            solver="exact",
            iterations=0,
            explain=False,
            should_stop=lambda calls=calls, checks=checks: next(calls) >= checks,
        )
        taken.append(plan.bound)
    assert all(bound is None or bound <= optimum + 1e-6 for bound in taken)


def test_sixty_orders_get_a_close_bound():
    optimum = 630.507  # proved by listing routes
    problem, limits = random_problem(2, size=60), {"method": "columns", "max_routes": 1}
    plan = solve(problem, solver="exact", iterations=2000, parameters=limits)
    assert 0.98 * optimum < plan.bound <= optimum
