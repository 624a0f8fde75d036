"""Changes a saved scenario together with its plan, and undoes or redoes such changes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from ..model import InputError, Problem, Scenario
from ..store import Conflict, OrderBook, SavedPlan, SavedScenario, Scenarios
from ..travel import build_problem
from .carry_over import carried_over
from .clock import WorkingPlan

BY_HAND = "hand"
"""The `made_by` value of a hand edit. Undo reverts such an edit completely."""
POSTPONING = "postponing"
_LABELS = ("name", "description", "notices")
_COMPARED_APART = {*_LABELS, "orders", "vehicle_types"}


def is_current(made_for: Scenario, scenario: Scenario) -> bool:
    """Whether a plan that was made for `made_for` is still up to date for `scenario`."""
    inputs = set(Scenario.model_fields) - _COMPARED_APART
    return (
        all(getattr(made_for, name) == getattr(scenario, name) for name in inputs)
        and made_for.with_fuel_rates_of(scenario).vehicle_types == scenario.vehicle_types
        and (made_for.orders == scenario.orders or _comparable(made_for) == _comparable(scenario))
    )


def _comparable(scenario: Scenario) -> dict[str, object]:
    """The orders in a form that ignores their sequence and trailing quantities of 0."""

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
    """Yields the latest plan to change.

    Then saves both it and its scenario, or on an error neither.
    """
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
    """The latest of the plans that followed the current one."""
    current = store.plans.current(key)
    later = (v.id for v in store.plans.versions(key).values() if current and v.parent == current)
    return next(later, None)


def go_to_plan(store: Scenarios, key: str, plan_id: int) -> None:
    """Makes a saved plan current, with its locks and hand edits. Recorded progress is unchanged.

    Orders and settings are also unchanged, except when one hand edit is undone or redone.
    """
    with store.database.writing():
        saved, target = latest(store, key), store.plan(plan_id)
        if target is None:
            raise InputError("That plan is no longer stored.")
        scenario = saved.scenario
        if _is_one_edit_away(store, saved, target):
            _restore(store, saved, target.scenario)
            store.plans.make_current(key, plan_id)
            return
        if target.scenario.progress != scenario.progress:
            raise InputError("Progress has been recorded since that plan, and it cannot be undone.")
        decisions = target.scenario.about_orders(scenario.orders)
        decisions["locks"] = [k for k in decisions["locks"] if scenario.has_vehicle(k.vehicle)]
        if (restored := scenario.replace(**decisions)) != scenario:
            store.save(saved, restored)
        store.plans.make_current(key, plan_id)


def _is_one_edit_away(store: Scenarios, saved: SavedScenario, target: SavedPlan) -> bool:
    current = store.current_plan(saved.id)
    if current is None or not is_current(current.scenario, saved.scenario):
        return False
    earlier, later = sorted((current, target), key=lambda plan: plan.id)
    clocks = {plan.scenario.progress and plan.scenario.progress.now for plan in (current, target)}
    follows = store.plans.versions(saved.id)[later.id].parent == earlier.id
    return follows and later.made_by == BY_HAND and len(clocks) == 1


def _restore(store: Scenarios, saved: SavedScenario, scenario: Scenario) -> None:
    """Restores the scenario. A cancelled order gets its original row in the order book back."""
    present = {order.id for order in saved.scenario.orders}
    lacking = [order for order in scenario.orders if order.id not in present]
    if saved.date and lacking:
        book = OrderBook(store.database)
        cancelled = book.cancelled_on(saved.date)[::-1]
        for order in lacking:
            rows = [entry for entry in cancelled if entry.name == order.id]
            rows.sort(key=lambda entry: entry.order.replace(id=entry.name) != order)
            for entry in rows[:1]:
                book.rewrite(entry, entry.order, state="")
        saved = latest(store, saved.id)
    save_by_hand(store, saved, scenario)


def save_by_hand(store: Scenarios, saved: SavedScenario, scenario: Scenario) -> SavedScenario:
    """Saves a plan's copy of the scenario under its current name. Saved customers do not change."""
    named = scenario.model_copy(update={name: getattr(saved.scenario, name) for name in _LABELS})
    return saved if named == saved.scenario else store.save(saved, named, is_correction=False)
