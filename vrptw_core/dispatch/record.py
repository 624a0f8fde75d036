"""Changing a saved scenario together with its plan, and going back and forth among its plans."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from ..model import InputError, Problem, Scenario
from ..store import Conflict, SavedScenario, Scenarios
from ..travel import build_problem
from .clock import WorkingPlan
from .refitting import carried_over

_NOT_INPUTS = {"name", "description", "notices", "orders"}


def is_current(made_for: Scenario, scenario: Scenario) -> bool:
    """Whether a plan that was made for the one still stands for the other."""
    inputs = set(Scenario.model_fields) - _NOT_INPUTS
    return all(getattr(made_for, name) == getattr(scenario, name) for name in inputs) and (
        made_for.orders == scenario.orders or _comparable(made_for) == _comparable(scenario)
    )


def _comparable(scenario: Scenario) -> dict[str, object]:
    """In any sequence, and whether or not quantities of 0 are written out."""

    def trimmed(amounts: tuple[float, ...]) -> tuple[float, ...]:
        return trimmed(amounts[:-1]) if amounts and not amounts[-1] else amounts

    return {
        o.id: {**dict(o), "demand": trimmed(o.demand), "pickup": trimmed(o.pickup)}
        for o in scenario.orders
    }


def latest(store: Scenarios, key: str) -> SavedScenario:
    if (saved := store.open(key)) is None:
        raise Conflict("This scenario was deleted in another tab.")
    return saved


@contextmanager
def changing(
    store: Scenarios,
    key: str,
    made_by: str,
    build: Callable[[Scenario], Problem] = build_problem,
) -> Iterator[WorkingPlan]:
    """The latest plan, to change. It is saved with its scenario, or on an error neither is."""
    with store.database.writing():
        saved, before = latest(store, key), store.current_plan(key)
        routes = carried_over(before.scenario, saved.scenario, before.routes) if before else ()
        work = WorkingPlan(build(saved.scenario), routes)
        yield work
        if work.scenario != saved.scenario:
            store.save(saved, work.scenario)
        is_same = before and is_current(before.scenario, work.scenario)
        if before and not (is_same and before.routes == work.plan.sequences):
            store.add_plan(key, replace(work.plan, solver=made_by))


def undo_target(store: Scenarios, key: str) -> int | None:
    version = store.plans.versions(key).get(store.plans.current(key) or 0)
    return version.parent if version else None


def redo_target(store: Scenarios, key: str) -> int | None:
    """Of the plans that followed the current one, the latest."""
    current = store.plans.current(key)
    later = (v.id for v in store.plans.versions(key).values() if current and v.parent == current)
    return next(later, None)


def go_to_plan(store: Scenarios, key: str, plan_id: int) -> None:
    """Its locks and hand edits return with it. The orders and the past stay as they are."""
    with store.database.writing():
        saved, target = latest(store, key), store.plan(plan_id)
        if target is None:
            raise InputError("That plan is no longer kept.")
        scenario = saved.scenario
        if target.scenario.progress != scenario.progress:
            raise InputError(
                "The day has moved on since that plan, and what has happened cannot be undone."
            )
        decisions = target.scenario.about_orders(scenario.orders)
        decisions["locks"] = [k for k in decisions["locks"] if scenario.has_vehicle(k.vehicle)]
        if (restored := scenario.replace(**decisions)) != scenario:
            store.save(saved, restored)
        store.plans.make_current(key, plan_id)
