"""The scenario that a browser tab is working on. Its id is in the URL, and the rest in the store.

Examples are never written to: the first change, or the first solve, makes a copy. A day in the
order book is never copied automatically: every tab shows its latest state.
"""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import streamlit as st

from vrptw_core import InputError, OsrmServer, Plan, Scenario
from vrptw_core.dispatch import plan_cache, plan_history
from vrptw_core.dispatch.clock import WorkingPlan
from vrptw_core.dispatch.events import without_progress
from vrptw_core.examples import EXAMPLES, example
from vrptw_core.store import (
    Conflict,
    Database,
    NotAllowed,
    OrderBook,
    SavedScenario,
    Scenarios,
    Setup,
    Upload,
    day_key,
)
from vrptw_core.travel import source_for
from vrptw_core.travel.roads import DEMO_URL, RoadSource

from . import example_plans, shell, visitor, widgets

_IN_URL = "scenario"


@dataclass
class Workspace:
    """The scenario that is open in one tab, and the ways to change it."""

    database: Database
    saved: SavedScenario
    """The scenario as this tab last loaded it, so that a change from another tab is detected."""
    edition: int = 0
    """Counts the changes that this tab has seen, except changes to the day's progress."""

    @property
    def store(self) -> Scenarios:
        return Scenarios(self.database)

    @property
    def book(self) -> OrderBook:
        return OrderBook(self.database)

    @property
    def setup(self) -> Setup:
        return Setup(self.database)

    @property
    def date(self) -> datetime.date | None:
        """The delivery date. None for an example or a what-if."""
        return self.saved.date

    @property
    def id(self) -> str:
        return self.saved.id

    @property
    def scenario(self) -> Scenario:
        return self.saved.scenario

    @property
    def is_example(self) -> bool:
        return self.id in EXAMPLES

    @property
    def is_viewer(self) -> bool:
        return self.database.actor.is_viewer

    @property
    def is_read_only(self) -> bool:
        return not (self.is_example or self.database.may_change(self.id))

    @property
    def is_behind(self) -> bool:
        return not self.is_example and self.store.revision(self.id) != self.saved.revision

    def key(self, name: str) -> str:
        """A key for a widget that must be reset when the scenario changes."""
        return f"{name}-{self.id}-{self.edition}"

    @property
    def plan_id(self) -> int | None:
        return self.store.plans.current(self.id)

    @property
    def plan(self) -> Plan | None:
        if self.is_example:
            return example_plans.plan_of(self.id)
        return plan_cache.saved(self.store, plan_id) if (plan_id := self.plan_id) else None

    @property
    def current_plan(self) -> Plan | None:
        plan = self.plan
        return plan if plan and plan_history.is_current(plan.scenario, self.scenario) else None

    def roads(self, scenario: Scenario) -> RoadSource | None:
        """The public demo server is used only after this visitor has agreed to it."""
        demo = OsrmServer(DEMO_URL)
        if st.session_state.get("may_use_demo") and scenario.travel.roads == demo.roads:
            return demo
        return source_for(scenario)

    def open(self, key: str) -> bool:
        found = (
            SavedScenario(id=key, revision=0, scenario=example(key))
            if key in EXAMPLES
            else self.store.open(key)
        )
        if found:
            self.become(found)
        return bool(found)

    def create(
        self,
        scenario: Scenario,
        upload: Upload | None = None,
        plan: Plan | None = None,
        *,
        is_draft: bool = False,
    ) -> None:
        with self.database.writing():
            made = self.store.create(scenario, upload, is_draft=is_draft)
            if plan:
                self.store.add_plan(made.id, plan)
        self.become(made)

    def copy(self, scenario: Scenario | None = None, upload: Upload | None = None) -> None:
        """The copy of a day is a what-if, in which no vehicle has left yet."""
        scenario, plan = scenario or self.scenario, self.plan
        if scenario.progress and scenario is self.scenario:
            scenario = without_progress(scenario)
            whole_day = WorkingPlan(plan_cache.problem_of(scenario), plan.sequences if plan else ())
            is_valid = plan and not whole_day.plan.violations  # after a breakdown it may not be
            plan = replace(whole_day.explained, solver="copying a day") if is_valid else None
        name = f"{scenario.name} (copy)" if scenario.name == self.scenario.name else scenario.name
        self.create(scenario.replace(name=name), upload or self.saved.upload, plan)

    def open_home(self) -> None:
        """Opens today if there is a set-up, and the first example if there is none."""
        self.open(day_key(datetime.date.today()) if self.setup.open() else EXAMPLES[0])

    def own(self) -> None:
        """Call before any change. Copies an example, and raises NotAllowed if it is read-only."""
        if self.is_read_only:
            raise NotAllowed
        if self.is_example:
            self.copy()
            widgets.tell("You are now working on your own copy of the example.")

    def change(self, scenario: Scenario, upload: Upload | None = None) -> None:
        if self.is_example:
            self.copy(scenario, upload)
            widgets.tell("Saved as your own copy. The example is unchanged.")
            return
        try:
            self.become(self.store.save(self.saved, scenario, upload))
        except Conflict as conflict:
            if self.date:
                raise InputError("This day has just been changed elsewhere. Try again.") from None
            self.copy(scenario, upload)
            widgets.tell(
                f"{conflict} Your version was saved as a copy, so both are kept.", warning=True
            )

    def save(
        self, scenario: Scenario, message: str | None = None, upload: Upload | None = None
    ) -> None:
        """Changes the scenario, and draws the page again."""
        was_example = self.is_example  # copying an example shows its own message
        self.change(scenario, upload)
        if message or not was_example:
            widgets.tell(message or "Saved.")
        st.rerun()

    def add_plan(self, plan: Plan) -> None:
        self.own()
        plan_cache.save(self.store, self.id, plan)

    @contextmanager
    def changing(self, made_by: str) -> Iterator[WorkingPlan]:
        """Yields the latest plan. Changes to it and to its scenario are saved together."""
        self.own()
        with plan_history.changing(self.store, self.id, made_by, plan_cache.problem_of) as work:
            yield work
        self.open(self.id)

    def become(self, saved: SavedScenario) -> None:
        old, new = self.saved, saved.scenario
        has_new_progress = old.scenario.progress != new.progress and old.id == saved.id
        if not (
            has_new_progress and old.scenario.model_copy(update={"progress": new.progress}) == new
        ):
            self.edition += (old.id, old.revision) != (saved.id, saved.revision)
        self.saved = saved
        if st.query_params.get(_IN_URL) != saved.id:
            st.query_params[_IN_URL] = saved.id


def ask_to_open(key: str) -> None:
    """The next run of the page opens that scenario."""
    st.query_params[_IN_URL] = key


def current() -> Workspace:
    shell.require()
    is_new = "workspace" not in st.session_state
    if is_new:
        first = SavedScenario(id=EXAMPLES[0], revision=0, scenario=example(EXAMPLES[0]))
        st.session_state["workspace"] = Workspace(visitor.database(), first)
    workspace: Workspace = st.session_state["workspace"]
    workspace.database = visitor.database()  # a tab that reconnects may be another user's
    wanted = st.query_params.get(_IN_URL)
    with widgets.problems():  # a day that cannot be opened must not lock the user out of Today
        is_missing = wanted not in (None, workspace.id) and not workspace.open(wanted or "")
        if is_missing:
            st.warning("The scenario in that link was not found. It may have been deleted.")
        if is_new and (wanted is None or is_missing):
            workspace.open_home()
        elif workspace.date and workspace.is_behind:
            workspace.open(workspace.id)
    if st.query_params.get(_IN_URL) != workspace.id:
        st.query_params[_IN_URL] = workspace.id
    return workspace
