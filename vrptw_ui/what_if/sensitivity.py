"""Which inputs matter most."""

import streamlit as st

from vrptw_core import InputError, Scenario
from vrptw_core.studies import findings, what_if
from vrptw_core.studies.variations import VARIABLES, applicable
from vrptw_core.views import study_charts

from .. import maps, studying, widgets
from ..workspace import Workspace

_LABELS = {name: variable.label for name, variable in VARIABLES.items()}
_LABELS |= {
    what_if.WINDOW_HOURS: "12-hour windows",
    what_if.ONE_VISIT: "All visits merged into one",
}


def show(space: Workspace) -> None:
    with widgets.problems():
        _ask(space)
    study = studying.latest(
        space,
        "sensitivity",
        "Choose the inputs to vary, and press Run. Each is scaled "
        "by itself, with the others as they are.",
    )
    if not study or len(study.planned) < 2:
        return
    studying.answer(findings.headline(study))
    widgets.chart(study_charts.tornado(study), "tornado")
    columns = st.columns(2, gap="medium")
    for at, (name, chart) in enumerate(study_charts.curves(study).items()):
        with columns[at % 2]:
            widgets.chart(chart, f"curve-{name}")
    st.caption("A cross marks a case that leaves orders unserved, or breaks a rule.")
    widgets.table(findings.case_rows(study), most=20)
    cases = {case.label: (case, plan) for case, plan in study.planned[1:]}
    case, plan = cases[st.selectbox("Routes of a case", cases, width=340)]
    maps.side_by_side([(what_if.UNCHANGED, study.planned[0][1]), (case.label, plan)], "sensitivity")
    studying.open_button(space, case, plan, "sensitivity")


def _applicable(scenario: Scenario) -> list[str]:
    names = [*applicable(scenario), what_if.WINDOW_HOURS]
    return [*names, what_if.ONE_VISIT] if any(o.visits > 1 for o in scenario.orders) else names


def _ask(space: Workspace) -> None:
    offered = _applicable(space.scenario)
    usual = [
        name
        for name in offered
        if name not in ("speed", "vehicles", "service_time", what_if.WINDOW_HOURS)
    ]
    names = st.pills(
        "Inputs to vary",
        offered,
        selection_mode="multi",
        default=usual,
        format_func=_LABELS.__getitem__,
        key=f"vary-{'-'.join(offered)}",
    )
    with widgets.row():
        listed = st.text_input(
            "Factors", "0.5, 2", width=180, key="factors", persist_state="session"
        )
        base, limit = studying.base_case(space, "sensitivity"), studying.seconds("sensitivity")
        if not studying.run_button(space, "sensitivity", "Run", disabled=not names):
            return
    try:
        factors = [float(factor) for factor in listed.replace(",", " ").split()] or [0.5, 2]
    except ValueError:
        raise InputError(
            "Write the factors as numbers with decimal points, such as: 0.5, 2"
        ) from None
    vary = {name: [12.0] if name == what_if.WINDOW_HOURS else factors for name in names}
    start = studying.current_routes(space)
    studying.start(
        space, "sensitivity", limit, lambda terms: what_if.sensitivity(base, vary, terms, start)
    )
