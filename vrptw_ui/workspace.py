"""The scenario that a browser tab is working on. Its id is in the URL, and the rest in the store.

Examples are never written to: the first change, or the first solve, makes a copy.
"""

from dataclasses import dataclass

import streamlit as st

from vrptw_core import OsrmServer, Plan, Scenario
from vrptw_core.examples import EXAMPLES, example
from vrptw_core.store import Conflict, Database, SavedScenario, Scenarios, Upload
from vrptw_core.travel import source_for
from vrptw_core.travel.roads import DEMO_URL, RoadSource

from . import plans, shell, widgets

_IN_URL = "scenario"


@dataclass
class Workspace:
    database: Database
    saved: SavedScenario
    """As this tab last saw it, so that a change from another tab is noticed."""

    @property
    def store(self) -> Scenarios:
        return Scenarios(self.database)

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
    def is_behind(self) -> bool:
        return not self.is_example and self.store.revision(self.id) != self.saved.revision

    def key(self, name: str) -> str:
        """For a widget that must start afresh when the scenario changes."""
        return f"{name}-{self.id}-{self.saved.revision}"

    @property
    def plan(self) -> Plan | None:
        return plans.of_example(self.id) if self.is_example else self.earlier_plan(0)

    def earlier_plan(self, steps: int) -> Plan | None:
        ids = self.store.plan_ids(self.id)
        return plans.saved(self.store, ids[steps]) if steps < len(ids) else None

    @property
    def current_plan(self) -> Plan | None:
        return plan if (plan := self.plan) and plans.is_current(plan, self.scenario) else None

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
            self._become(found)
        return bool(found)

    def create(
        self, scenario: Scenario, upload: Upload | None = None, plan: Plan | None = None
    ) -> None:
        with self.database.writing():
            made = self.store.create(scenario, upload)
            if plan:
                self.store.add_plan(made.id, plan)
        self._become(made)

    def copy(self, scenario: Scenario | None = None, upload: Upload | None = None) -> None:
        scenario = scenario or self.scenario
        name = f"{scenario.name} (copy)" if scenario.name == self.scenario.name else scenario.name
        self.create(scenario.replace(name=name), upload or self.saved.upload, self.plan)

    def own(self) -> None:
        if self.is_example:
            self.copy()
            widgets.tell("You are now working on your own copy of the example.")

    def change(self, scenario: Scenario, upload: Upload | None = None) -> None:
        if self.is_example:
            self.copy(scenario, upload)
            widgets.tell("Saved as your own copy; the example stays as it was.")
            return
        try:
            self._become(self.store.save(self.saved, scenario, upload))
        except Conflict as conflict:
            self.copy(scenario, upload)
            widgets.tell(
                f"{conflict} Your version was saved as a copy, so both are kept.", warning=True
            )

    def save(
        self, scenario: Scenario, message: str | None = None, upload: Upload | None = None
    ) -> None:
        """Changes the scenario, and draws the page again."""
        was_example = self.is_example  # whose copy already says that it was saved
        self.change(scenario, upload)
        if message or not was_example:
            widgets.tell(message or "Saved.")
        st.rerun()

    def add_plan(self, plan: Plan) -> None:
        self.own()
        plans.save(self.store, self.id, plan)

    def _become(self, saved: SavedScenario) -> None:
        self.saved = saved
        st.query_params[_IN_URL] = saved.id


def current() -> Workspace:
    shell.require()
    if "workspace" not in st.session_state:
        first = SavedScenario(id=EXAMPLES[0], revision=0, scenario=example(EXAMPLES[0]))
        st.session_state["workspace"] = Workspace(Database(), first)
    space: Workspace = st.session_state["workspace"]
    wanted = st.query_params.get(_IN_URL, space.id)
    if wanted != space.id and not space.open(wanted):
        st.warning("The scenario in that link is not saved here; it may have been deleted.")
    if st.query_params.get(_IN_URL) != space.id:
        st.query_params[_IN_URL] = space.id
    return space
