"""Running a study in the background, and opening a saved one."""

import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial

import streamlit as st

from vrptw_core import Plan, jobs
from vrptw_core.model.units import counted
from vrptw_core.store import Studies
from vrptw_core.studies import answers, lab, tables
from vrptw_core.studies.decisions.time_limits import DEFAULT_SECONDS
from vrptw_core.studies.drawing import with_roads_drawn
from vrptw_core.studies.runner import StudyOptions
from vrptw_core.studies.study import Study
from vrptw_core.views.report import study_report

from . import job_progress, widgets
from .session_state import Workspace

_SAVE_EVERY_SECONDS = 10


def can_study(workspace: Workspace) -> bool:
    """If the scenario cannot be studied, this also shows the reason."""
    if not (workspace.scenario.orders and workspace.scenario.depots):
        st.info(
            "A study needs orders and a depot. Add them on the Orders page, or choose an example."
        )
        return False
    if workspace.scenario.progress is None:
        return True
    st.info("This day has already started. A study plans whole days, so it needs a copy.")
    if st.button("Copy the whole day as a what-if", type="primary"):
        workspace.copy()
        st.rerun()
    return False


def seconds(key: str) -> float:
    return st.number_input(
        "Time limit per run (s)",
        0.1,
        3600.0,
        float(DEFAULT_SECONDS),
        1.0,
        "%g",
        key=f"seconds-{key}",
        help="A study runs the planner several times. Each run gets at most this much time.",
        width=180,
        persist_state="session",
    )


def job_key(workspace: Workspace, kind: str) -> str:
    return f"{kind}-{workspace.id}"


def run_button(workspace: Workspace, kind: str, label: str, *, disabled: bool = False) -> bool:
    is_busy = jobs.is_running(job_key(workspace, kind))
    return st.button(
        label,
        type="primary",
        icon=":material/play_arrow:",
        disabled=disabled or is_busy,
        key=f"run-{kind}",
    )


def start(
    workspace: Workspace, kind: str, limit: float, run: Callable[[StudyOptions], Study]
) -> None:
    if workspace.is_example:  # a study changes no scenario, so a viewer may run one on any other
        workspace.own()
    store, scenario_id, roads = (
        Studies(workspace.database),
        workspace.id,
        workspace.roads(workspace.scenario),
    )

    def work(job: jobs.Job) -> None:
        saved, saved_at = None, time.monotonic()

        def save(study: Study, state: str = "") -> None:
            nonlocal saved, saved_at
            days = f", {counted(len(study.days), 'day')}" * (len(study.days) > 1)
            title, text = study.title + days + state, study.to_json()
            saved = store.add(scenario_id, kind=kind, title=title, text=text, replacing=saved)
            saved_at, job.has_saved = time.monotonic(), True

        def on_progress(done: float, study: Study) -> None:
            job.fraction, job.partial = done, study
            if time.monotonic() > saved_at + _SAVE_EVERY_SECONDS:
                details = study.details.replace(interruption="It had not finished.")
                save(replace(study, details=details), " (unfinished)")

        options = StudyOptions(
            seconds=limit,
            workers=jobs.fair_share_of_cores(),
            roads=roads,
            should_stop=job.should_stop,
            on_progress=on_progress,
        )
        study = run(options)
        save(study, " (cancelled)" * job.should_stop())  # first, since a road server can be slow
        if not job.should_stop() and (drawn := with_roads_drawn(study, roads)) is not study:
            save(drawn)

    jobs.start(job_key(workspace, kind), "Running the study", work)
    st.rerun()


def _show_partial_results(study: Study) -> None:
    if study.kind in ("lab", "bench"):
        widgets.table(lab.run_rows(study))
    elif len(study.by_change) > 2:
        widgets.table(tables.case_rows(study))


def latest(
    workspace: Workspace, kind: str, hint: str, report: Callable[[Study], bytes] = study_report
) -> Study | None:
    """Shows the progress of a running study, or else returns the saved one that the user picks."""
    key, store = job_key(workspace, kind), Studies(workspace.database)
    job_progress.watch(key, _show_partial_results, stop="Cancel")
    if jobs.is_running(key):
        return None
    if not (titles := store.titles(workspace.id, kind)):
        st.info(hint)
        return None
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
        study = opened(workspace, chosen)
        widgets.download("Report", partial(report, study), f"{study.title}.html")
        if not workspace.is_read_only and st.button(
            "Delete", icon=":material/delete:", key=f"delete-{kind}"
        ):
            widgets.confirm_delete(f"The study '{study.title}'", partial(store.delete, chosen))
    if problems := answers.problems(study):
        st.warning(widgets.listed(problems, 5), title="This study is not complete")
    return study if study.planned else None


def opened(workspace: Workspace, key: int) -> Study:
    """Loads a saved study, and applies the scenario's current fuel rates to it."""
    study = _opened(Studies(workspace.database), str(workspace.database.path), key)
    if all(
        p.scenario.with_fuel_rates_of(workspace.scenario) is p.scenario for _, p in study.planned
    ):
        return study
    return study.with_plans(
        lambda plan: replace(plan, scenario=plan.scenario.with_fuel_rates_of(workspace.scenario))
    )


@st.cache_resource(max_entries=4, show_spinner="Opening the study")
def _opened(_store: Studies, database: str, key: int) -> Study:
    text = _store.open(key)
    return Study.from_json(text) if text else Study(kind="", title="Deleted", results=())


def answer(sentence: str, *details: str) -> None:
    lines = [f"**{widgets.text(sentence)}**", *map(widgets.text, details)]
    st.info("  \n".join(lines), icon=":material/lightbulb:")


def apply_button(workspace: Workspace, label: str, plan: Plan, key: str) -> None:
    hint = "Opens a copy with this change and its plan. The original is not changed."
    if st.button("Apply as a what-if", icon=":material/call_split:", key=f"apply-{key}", help=hint):
        name = f"{plan.scenario.name or workspace.scenario.name}: {label}"
        workspace.create(plan.scenario.replace(name=name), plan=plan)
        st.switch_page("pages/plan.py")
