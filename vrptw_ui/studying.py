"""Running a study in the background, and opening a saved one."""

import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial

import streamlit as st

from vrptw_core import Plan, Route, jobs
from vrptw_core.model.units import OBJECTIVE_LABELS
from vrptw_core.store import Studies
from vrptw_core.studies import findings, lab, what_if
from vrptw_core.studies.runner import Terms
from vrptw_core.studies.study import Case, Study
from vrptw_core.views.report import study_report

from . import job_progress, widgets
from .workspace import Workspace

_SAVE_EVERY_SECONDS = 10


def can_study(space: Workspace) -> bool:
    """Says why not."""
    if not (space.scenario.orders and space.scenario.depots):
        st.info("This needs orders and a depot. Add them on the Orders page, or choose an example.")
        return False
    if space.scenario.progress is None:
        return True
    st.info("This day is under way. A study plans whole days, so it needs a copy to work on.")
    if st.button("Copy the whole day as a what-if", type="primary"):
        space.copy()
        st.rerun()
    return False


def seconds(key: str) -> float:
    return st.number_input(
        "Seconds a run", 1, 3600, 3, key=f"seconds-{key}", width=130, persist_state="session"
    )


def base_case(space: Workspace, key: str) -> Case:
    """With cost rates, a study minimises cost unless told otherwise: that is what rates change."""
    scenario = space.scenario
    if not scenario.has_cost_rates or scenario.objective == "cost":
        return what_if.unchanged(scenario)
    chosen = st.selectbox(
        "Minimise",
        ["cost", scenario.objective],
        format_func=OBJECTIVE_LABELS.__getitem__,
        key=f"goal-{key}",
        width=160,
    )
    return what_if.unchanged(scenario.replace(settings=scenario.settings.replace(objective=chosen)))


def current_routes(space: Workspace) -> tuple[Route, ...]:
    return plan.sequences if (plan := space.current_plan) else ()


def run_button(space: Workspace, kind: str, label: str, *, disabled: bool = False) -> bool:
    is_busy = jobs.is_running(f"{kind}-{space.id}")
    return st.button(
        label,
        type="primary",
        icon=":material/play_arrow:",
        disabled=disabled or is_busy,
        key=f"run-{kind}",
    )


def start(space: Workspace, kind: str, limit: float, run: Callable[[Terms], Study]) -> None:
    if space.is_example:  # a study changes no scenario, so a viewer may run one on any other
        space.own()
    store, scenario_id = Studies(space.database), space.id

    def work(job: jobs.Job) -> None:
        saved, saved_at = None, time.monotonic()

        def save(study: Study) -> None:
            nonlocal saved, saved_at
            saved = store.add(
                scenario_id, kind=kind, title=study.title, text=study.to_json(), replacing=saved
            )
            saved_at, job.has_saved = time.monotonic(), True

        def note(done: float, study: Study) -> None:
            job.fraction, job.partial = done, study
            job.text = (
                f"{len(study.planned)} of {len(study.results)} cases have a plan"
                if len(study.results) > 1
                else job.text
            )
            if time.monotonic() > saved_at + _SAVE_EVERY_SECONDS:
                save(replace(study, title=f"{study.title} (unfinished)"))

        study = run(
            Terms(
                seconds=limit,
                workers=jobs.fair_share_of_cores(),
                should_stop=job.should_stop,
                on_progress=note,
            )
        )
        save(replace(study, title=f"{study.title} (cancelled)") if job.should_stop() else study)

    jobs.start(f"{kind}-{scenario_id}", "Solving", work)
    st.rerun()


def latest(space: Workspace, kind: str, hint: str) -> Study | None:
    """The progress of a running study; else the saved one that the user picks, with its report."""
    key, store = f"{kind}-{space.id}", Studies(space.database)
    rows = lab.run_rows if kind in ("lab", "bench") else findings.case_rows
    job_progress.watch(key, lambda study: widgets.table(rows(study)), stop="Cancel")
    if jobs.is_running(key):
        return None
    if not (titles := store.titles(space.id, kind)):
        st.info(hint)
        return None
    st.space("xxsmall")
    with st.container(horizontal=True, vertical_alignment="center"):
        labels = {
            f"{title} · {datetime.fromisoformat(at):%d %b %H:%M:%S}": number
            for number, (title, at) in titles.items()
        }
        chosen = labels[
            st.selectbox(
                "Saved studies", labels, label_visibility="collapsed", key=f"{key}-{max(titles)}"
            )
        ]
        study = _opened(store, str(space.database.path), chosen)
        widgets.download("Report", partial(study_report, study), f"{study.title}.html")
        if not space.is_read_only and st.button(
            "Delete", icon=":material/delete:", key=f"delete-{kind}"
        ):
            widgets.confirm_delete(f"The study '{study.title}'", partial(store.delete, chosen))
    if failed := [
        f"{result.case.label}: {result.error}" for result in study.results if result.error
    ]:
        st.warning(widgets.listed(failed, 5), title="Some runs gave no plan")
    return study if study.planned else None


@st.cache_resource(max_entries=4, show_spinner="Opening the study")
def _opened(_store: Studies, database: str, key: int) -> Study:
    text = _store.open(key)
    return Study.from_json(text) if text else Study(kind="", title="Deleted", results=())


def answer(sentence: str) -> None:
    st.info(f"**{widgets.text(sentence)}**", icon=":material/lightbulb:")


def open_button(space: Workspace, case: Case, plan: Plan, key: str) -> None:
    if st.button("Open as a scenario", icon=":material/open_in_new:", key=f"open-{key}"):
        space.create(plan.scenario.replace(name=f"{space.scenario.name}: {case.label}"), plan=plan)
        st.switch_page("pages/plan.py")
