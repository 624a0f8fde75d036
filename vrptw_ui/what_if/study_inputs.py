"""What every study on the page starts from: its days, their plans, and a few settings."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import streamlit as st

from vrptw_core import Plan, Scenario
from vrptw_core.dispatch.booked_days import booked_dates, dates_between, whole_day
from vrptw_core.dispatch.plan_history import is_current
from vrptw_core.files.exports.rows import objective_text
from vrptw_core.model.units import OBJECTIVE_LABELS, counted
from vrptw_core.store import Database, day_key
from vrptw_core.studies.answers import WORKING_DAYS
from vrptw_core.studies.experiment import Day
from vrptw_core.studies.findings import summary
from vrptw_core.studies.runner import StudyOptions
from vrptw_core.studies.study import Study

from .. import job_progress, study_controls, widgets
from ..fleet import rates
from ..plan import solve_job
from ..session_state import Workspace

_MAX_KNOWN = 100


@dataclass(frozen=True)
class StudyInputs:
    workspace: Workspace
    days: dict[str, Day]
    """By scenario id."""
    seconds: float
    working_days: int

    @property
    def scenario(self) -> Scenario:
        return next(iter(self.days.values())).scenario

    @property
    def plans(self) -> list[Plan]:
        """The baseline plans. Empty unless every day has a plan."""
        plans = [day.plan for day in self.days.values() if day.plan]
        return plans if len(plans) == len(self.days) else []

    def start(self, kind: str, study_of: Callable[[Sequence[Day], StudyOptions], Study]) -> None:
        days, known, path = self.days, _best_known(), str(self.workspace.database.path)
        if self.workspace.is_example:
            self.workspace.own()
            days = {self.workspace.id: next(iter(days.values()))}

        def run(options: StudyOptions) -> Study:
            study = study_of(list(days.values()), options)
            found = zip(study.baseline, study.outcomes[0][1].plans, strict=True)
            known.update(zip([(path, key) for key in days], found, strict=True))
            for old in list(known)[:-_MAX_KNOWN]:
                known.pop(old, None)
            return study

        study_controls.start(self.workspace, kind, self.seconds, run)


@st.cache_resource
def _best_known() -> dict[tuple[str, str], tuple[Plan, Plan]]:
    """The last study's baseline and best unchanged plan, by database and scenario."""
    return {}


def ask(workspace: Workspace) -> StudyInputs | None:
    """Shows the baseline and the study settings. Returns None if there is nothing to study."""
    with st.container(horizontal=True, vertical_alignment="center"):
        line = st.container(width="stretch", gap=None)
        dates = _dates(workspace)
        with st.popover("Assumptions", icon=":material/tune:"):
            working_days = st.number_input(
                "Working days per year",
                1,
                366,
                WORKING_DAYS,
                key="working-days",
                persist_state="session",
            )
            seconds = study_controls.seconds("what-if")
            rates.edit_fuel(workspace)
    if dates:
        days = {
            day_key(date): _booked(workspace, date)
            for date in dates_between(workspace.database, *dates)
        }
    elif study_controls.can_study(workspace):
        days = {workspace.id: Day(workspace.scenario, workspace.current_plan)}
    else:
        return None
    days = {key: _with_a_baseline(workspace, key, day) for key, day in days.items()}
    inputs = StudyInputs(workspace, days, seconds, working_days)
    with line:
        _describe(inputs)
    return inputs


def _dates(workspace: Workspace) -> tuple[datetime.date, datetime.date] | None:
    """The first and last date to study. None means only the open scenario."""
    booked = booked_dates(workspace.database) if workspace.date else []
    if not set(booked) - {workspace.date}:
        return None
    if not st.toggle("Several days", key="several-days", persist_state="session"):
        return None
    chosen = st.date_input(
        "Booked dates",
        (booked[-20:][0], booked[-1]),
        format="YYYY-MM-DD",
        key="study-dates",
        label_visibility="collapsed",
        width=220,
        persist_state="session",
    )
    return (chosen[0], chosen[-1]) if chosen else None


def _booked(workspace: Workspace, date: datetime.date) -> Day:
    store, key = workspace.store, day_key(date)
    state = (str(workspace.database.path), store.revision(key), store.plans.current(key))
    return _whole_day(workspace.database, date, state)


@st.cache_resource(max_entries=100, show_spinner=False)
def _whole_day(_database: Database, date: datetime.date, state: tuple[object, ...]) -> Day:
    return Day(*whole_day(_database, date), name=str(date))


def _with_a_baseline(workspace: Workspace, key: str, day: Day) -> Day:
    """A day with no plan keeps the baseline that its first study made."""
    known = _best_known().get((str(workspace.database.path), key))
    if known is None or not is_current(known[0].scenario, day.scenario):
        return day
    return replace(day, plan=day.plan or known[0], best_known=known[1])


def _offer_to_minimise_cost(inputs: StudyInputs) -> None:
    workspace, hint = inputs.workspace, "Changes the objective of this scenario on every page."
    if st.button("Minimise cost instead", type="tertiary", icon=":material/swap_horiz:", help=hint):
        workspace.change(
            workspace.scenario.replace(
                settings=workspace.scenario.settings.replace(objective="cost")
            )
        )
        solve_job.start(workspace, seconds=inputs.seconds)
        st.rerun()


def _describe(inputs: StudyInputs) -> None:
    workspace, scenario, count = inputs.workspace, inputs.scenario, len(inputs.days)
    over = f" of {counted(count, 'day')}" * (count > 1)
    if inputs.plans:
        st.markdown(f"**Baseline{over}:** {widgets.text(summary(inputs.plans))}")
    else:
        lacking = sum(day.plan is None for day in inputs.days.values())
        days = f" for {counted(lacking, 'day')}" * (count > 1)
        st.markdown(
            f"**Baseline{over}:** there is no current plan{days}, so the first study makes one."
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        goal = (
            objective_text(inputs.plans[0])
            if inputs.plans
            else OBJECTIVE_LABELS[scenario.objective].lower()
        )
        st.caption(f"Studies minimise {goal}, like the Plan page.", width="content")
        # For a day in the order book, this would change the set-up and the drivers' routes.
        may_change = not (workspace.date or workspace.is_read_only)
        if may_change and scenario.has_cost_rates and scenario.objective != "cost":
            _offer_to_minimise_cost(inputs)
    job_progress.watch(solve_job.job_key(workspace))
