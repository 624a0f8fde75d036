"""Saves an edit, but only if the plan has not changed since the edit was made."""

from collections.abc import Callable
from dataclasses import replace

from ...evaluation import evaluate_routes
from ...model import Plan, Problem, Scenario
from ...store import Conflict, SavedScenario, Scenarios
from ...travel import build_problem
from ..carry_over import applicable_routes
from ..clock import WorkingPlan
from ..plan_history import BY_HAND, is_current, save_by_hand
from .commands import Edit
from .draft import Draft

CHANGED_ELSEWHERE = (
    "The plan was changed elsewhere, so this edit was not made. "
    "The board now shows the latest plan."
)
# Undo cannot go back past a step of the clock, so edits in quick succession share one.
_CLOCK_STEP_MIN = 5


def draft_at(problem: Problem, plan: Plan, now: float | None) -> Draft:
    """The plan to edit, in which what has happened by `now` is fixed."""
    if now is None or not _needs_clock_step(plan, now):
        return Draft(problem, plan)
    work = WorkingPlan(problem, plan.sequences)
    work.advance(now)
    return Draft(work.problem, work.plan)


def _needs_clock_step(plan: Plan, now: float) -> bool:
    if (progress := plan.scenario.progress) is None or now - progress.now >= _CLOCK_STEP_MIN:
        return True
    stops = (stop for route in plan.routes for stop in route.stops)
    return any(s.kind in ("depot", "start") and progress.now <= s.departure < now for s in stops)


def save(
    store: Scenarios,
    saved: SavedScenario,
    plan_id: int | None,
    draft: Draft,
    edit: Edit,
    build: Callable[[Scenario], Problem] = build_problem,
) -> tuple[SavedScenario, Plan]:
    """Raises Conflict if the scenario or its plan has changed. Unserved orders get no reasons."""
    with store.database.writing():
        if (store.revision(saved.id), store.plans.current(saved.id)) != (saved.revision, plan_id):
            raise Conflict(CHANGED_ELSEWHERE)
        if saved.date:
            store.database.note_change(saved.date, edit.summary)
        if draft.scenario.progress != saved.scenario.progress:
            store.add_plan(saved.id, replace(draft.plan, solver="the clock"))
        saved = save_by_hand(store, saved, edit.scenario)
        scenario = saved.scenario
        # Recording a hand edit does not change the figures of any route.
        same = draft.scenario.model_copy(update={"hand_edits": scenario.hand_edits})
        judged = draft.plan.routes if is_current(same, scenario) else ()
        routes = applicable_routes(scenario, edit.routes)
        plan = evaluate_routes(build(scenario), routes, explain=False, evaluated=judged)
        plan = replace(plan, solver=BY_HAND)
        store.add_plan(saved.id, plan)
    return saved, plan
