"""What every study on the page starts from: its days, their plans, and a few settings."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import streamlit as st

from vrptw_core import Plan, Scenario
from vrptw_core.dispatch.record import is_current
from vrptw_core.dispatch.whole_days import booked_dates, dates_between, whole_day
from vrptw_core.model.units import OBJECTIVE_LABELS, counted
from vrptw_core.store import Database, day_key
from vrptw_core.studies.answers import WORKING_DAYS
from vrptw_core.studies.experiment import Day
from vrptw_core.studies.findings import summary
from vrptw_core.studies.runner import Terms
from vrptw_core.studies.study import Study

from .. import job_progress, studying, widgets
from ..fleet import rates
from ..plan import solving
from ..workspace import Workspace

_MOST_MADE = 200


@dataclass(frozen=True)
class Basis:
    space: Workspace
    days: dict[str, Day]
    """By the id of each one's scenario."""
    seconds: float
    working_days: int

    @property
    def scenario(self) -> Scenario:
        return next(iter(self.days.values())).scenario

    @property
    def plans(self) -> list[Plan]:
        """Empty unless every day has one."""
        plans = [day.plan for day in self.days.values() if day.plan]
        return plans if len(plans) == len(self.days) else []

    def start(self, kind: str, study_of: Callable[[Sequence[Day], Terms], Study]) -> None:
        days, made, path = self.days, _made_by_studies(), str(self.space.database.path)

        def run(terms: Terms) -> Study:
            study = study_of(list(days.values()), terms)
            for (key, day), plan in zip(days.items(), study.baseline, strict=True):
                if day.plan is None:
                    made[path, key] = plan
            for old in list(made)[:-_MOST_MADE]:
                made.pop(old, None)
            return study

        studying.start(self.space, kind, self.seconds, run)


@st.cache_resource
def _made_by_studies() -> dict[tuple[str, str], Plan]:
    """For days with no plan, the baseline that the first study made, so that the next shares it."""
    return {}


def ask(space: Workspace) -> Basis | None:
    """Shows the baseline. None if there is nothing to study."""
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
    """None for the open scenario alone."""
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
    made = None if day.plan else _made_by_studies().get((str(space.database.path), key))
    return replace(day, plan=made) if made and is_current(made.scenario, day.scenario) else day


def _describe(basis: Basis) -> None:
    space, scenario, count = basis.space, basis.scenario, len(basis.days)
    over = f" of {counted(count, 'day')}" * (count > 1)
    if basis.plans:
        st.markdown(f"**Baseline{over}:** {widgets.text(summary(basis.plans))}")
    else:
        lacking = sum(day.plan is None for day in basis.days.values())
        which = f"{lacking} of them" if count > 1 else "it"
        st.markdown(
            f"**Baseline{over}:** the first study makes one, as no plan stands for {which}."
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        goal = OBJECTIVE_LABELS[scenario.objective].lower()
        st.caption(f"Every study minimises {goal}, as Plan does.", width="content")
        is_offered = scenario.has_cost_rates and scenario.objective != "cost"
        if (
            is_offered
            and not (space.is_read_only or space.scenario.progress)
            and st.button(
                "Minimise cost instead",
                type="tertiary",
                icon=":material/swap_horiz:",
                help="For this scenario, on every page.",
            )
        ):
            settings = space.scenario.settings.replace(objective="cost")
            space.change(space.scenario.replace(settings=settings))
            solving.start(space, seconds=basis.seconds)
            st.rerun()
    job_progress.watch(solving.job_key(space))
