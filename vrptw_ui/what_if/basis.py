"""What every study on the page starts from: its days, their plans, and a few settings."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import streamlit as st

from vrptw_core import Plan, Scenario
from vrptw_core.dispatch.record import is_current
from vrptw_core.dispatch.whole_days import booked_dates, dates_between, whole_day
from vrptw_core.files.exports.rows import goal_of
from vrptw_core.model.units import OBJECTIVE_LABELS, counted
from vrptw_core.store import Database, day_key
from vrptw_core.studies.answers import WORKING_DAYS
from vrptw_core.studies.experiment import Day
from vrptw_core.studies.findings import summary
from vrptw_core.studies.runner import StudyOptions
from vrptw_core.studies.study import Study

from .. import job_progress, studying, widgets
from ..fleet import rates
from ..plan import solving
from ..session_state import Workspace

_MAX_KNOWN = 100


@dataclass(frozen=True)
class Basis:
    space: Workspace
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
        days, known, path = self.days, _best_known(), str(self.space.database.path)
        if self.space.is_example:
            self.space.own()
            days = {self.space.id: next(iter(days.values()))}

        def run(options: StudyOptions) -> Study:
            study = study_of(list(days.values()), options)
            found = zip(study.baseline, study.outcomes[0][1].plans, strict=True)
            known.update(zip([(path, key) for key in days], found, strict=True))
            for old in list(known)[:-_MAX_KNOWN]:
                known.pop(old, None)
            return study

        studying.start(self.space, kind, self.seconds, run)


@st.cache_resource
def _best_known() -> dict[tuple[str, str], tuple[Plan, Plan]]:
    """The last study's baseline and best unchanged plan, by database and scenario."""
    return {}


def ask(space: Workspace) -> Basis | None:
    """Shows the baseline and the study settings. Returns None if there is nothing to study."""
    with st.container(horizontal=True, vertical_alignment="center"):
        line = st.container(width="stretch", gap=None)
        dates = _dates(space)
        with st.popover("Assumptions", icon=":material/tune:"):
            working_days = st.number_input(
                "Working days per year",
                1,
                366,
                WORKING_DAYS,
                key="working-days",
                persist_state="session",
            )
            seconds = studying.seconds("what-if")
            rates.edit_fuel(space)
    if dates:
        days = {
            day_key(date): _booked(space, date) for date in dates_between(space.database, *dates)
        }
    elif studying.can_study(space):
        days = {space.id: Day(space.scenario, space.current_plan)}
    else:
        return None
    days = {key: _with_a_baseline(space, key, day) for key, day in days.items()}
    basis = Basis(space, days, seconds, working_days)
    with line:
        _describe(basis)
    return basis


def _dates(space: Workspace) -> tuple[datetime.date, datetime.date] | None:
    """The first and last date to study. None means only the open scenario."""
    booked = booked_dates(space.database) if space.date else []
    if not set(booked) - {space.date}:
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


def _booked(space: Workspace, date: datetime.date) -> Day:
    store, key = space.store, day_key(date)
    state = (str(space.database.path), store.revision(key), store.plans.current(key))
    return _whole_day(space.database, date, state)


@st.cache_resource(max_entries=100, show_spinner=False)
def _whole_day(_database: Database, date: datetime.date, state: tuple[object, ...]) -> Day:
    return Day(*whole_day(_database, date), name=str(date))


def _with_a_baseline(space: Workspace, key: str, day: Day) -> Day:
    """A day with no plan keeps the baseline that its first study made."""
    known = _best_known().get((str(space.database.path), key))
    if known is None or not is_current(known[0].scenario, day.scenario):
        return day
    return replace(day, plan=day.plan or known[0], best_known=known[1])


def _offer_to_minimise_cost(basis: Basis) -> None:
    space, hint = basis.space, "Changes the objective of this scenario on every page."
    if st.button("Minimise cost instead", type="tertiary", icon=":material/swap_horiz:", help=hint):
        space.change(
            space.scenario.replace(settings=space.scenario.settings.replace(objective="cost"))
        )
        solving.start(space, seconds=basis.seconds)
        st.rerun()


def _describe(basis: Basis) -> None:
    space, scenario, count = basis.space, basis.scenario, len(basis.days)
    over = f" of {counted(count, 'day')}" * (count > 1)
    if basis.plans:
        st.markdown(f"**Baseline{over}:** {widgets.text(summary(basis.plans))}")
    else:
        lacking = sum(day.plan is None for day in basis.days.values())
        days = f" for {counted(lacking, 'day')}" * (count > 1)
        st.markdown(
            f"**Baseline{over}:** there is no current plan{days}, so the first study makes one."
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        goal = (
            goal_of(basis.plans[0]) if basis.plans else OBJECTIVE_LABELS[scenario.objective].lower()
        )
        st.caption(f"Studies minimise {goal}, like the Plan page.", width="content")
        # For a day in the order book, this would change the set-up and the drivers' routes.
        may_change = not (space.date or space.is_read_only)
        if may_change and scenario.has_cost_rates and scenario.objective != "cost":
            _offer_to_minimise_cost(basis)
    job_progress.watch(solving.job_key(space))
