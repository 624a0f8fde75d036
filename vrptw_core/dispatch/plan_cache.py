"""A cache of evaluated plans, and of the last problem that was built."""

import threading
from collections import OrderedDict
from dataclasses import replace

from ..api import evaluate
from ..model import Plan, Problem, Scenario
from ..store import SavedPlan, Scenarios
from ..travel import build_problem
from .problem_reuse import has_same_matrices

_PLANS_KEPT = 12
# A problem's matrices can take a gigabyte, so only the last is kept.
_last_problem: list[Problem] = []
_plans: OrderedDict[tuple[str, int], Plan] = OrderedDict()
_one_at_a_time = threading.Lock()


def problem_of(scenario: Scenario) -> Problem:
    for known in _last_problem[:]:
        if known.scenario is scenario:
            return known
        if has_same_matrices(known.scenario, scenario):
            return replace(known, scenario=scenario)
    _last_problem.clear()
    problem = build_problem(scenario)
    _last_problem[:] = [problem]
    return problem


def saved(store: Scenarios, plan_id: int) -> Plan | None:
    if plan := _plans.get((str(store.database.path), plan_id)):
        return plan
    stored = store.plan(plan_id)
    return evaluated(store, stored) if stored else None


def evaluated(store: Scenarios, stored: SavedPlan) -> Plan:
    if plan := _plans.get((str(store.database.path), stored.id)):
        return plan
    plan = evaluate(problem_of(stored.scenario), stored.routes)
    plan = replace(plan, solver=stored.made_by, seconds=stored.seconds, bound=stored.bound)
    keep(store, stored.id, plan)
    return plan


def save(store: Scenarios, key: str, plan: Plan, *, replacing: int | None = None) -> int:
    plan_id = store.add_plan(key, plan, replacing=replacing)
    keep(store, plan_id, plan)
    return plan_id


def keep(store: Scenarios, plan_id: int, plan: Plan) -> None:
    with _one_at_a_time:
        _plans[str(store.database.path), plan_id] = plan
        while len(_plans) > _PLANS_KEPT:
            _plans.popitem(last=False)
