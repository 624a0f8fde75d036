"""Which inputs matter most."""

from functools import partial

import streamlit as st

from vrptw_core import InputError, Scenario
from vrptw_core.studies import answers, what_if
from vrptw_core.studies.variations import VARIABLES, applicable
from vrptw_core.views import study_charts

from .. import study_controls, widgets
from . import results
from .study_inputs import StudyInputs

_LABELS = {name: variable.label for name, variable in VARIABLES.items()}
_LABELS |= {
    what_if.WINDOW_HOURS: "12-hour windows",
    what_if.ONE_VISIT: "All visits merged into one",
}


def show(inputs: StudyInputs) -> None:
    with widgets.problems():
        _ask(inputs)
    hint = "Choose the inputs, and press Run. The inputs are changed one at a time."
    study = results.answered(inputs, "sensitivity", hint)
    if not study or len(study.outcomes) < 2:
        return
    widgets.chart(study_charts.tornado_chart(study), "tornado")
    columns = st.columns(2, gap="medium")
    for at, (name, chart) in enumerate(study_charts.sensitivity_charts(study).items()):
        with columns[at % 2]:
            widgets.chart(chart, f"curve-{name}")
    st.caption("A cross marks a case that leaves orders unserved, or breaks a rule.")
    results.entries(inputs, study, most=20)
    runs = {run[0].label: run for run in study.outcomes[1:]}
    largest = answers.featured_case(study)
    first = list(runs).index(largest[0].label) if largest else 0
    chosen = st.selectbox("Show one case", runs, first, width=340)
    results.before_and_after(inputs, study, runs[chosen], "sensitivity")


def _applicable(scenario: Scenario) -> list[str]:
    names = [*applicable(scenario), what_if.WINDOW_HOURS]
    return [*names, what_if.ONE_VISIT] if any(o.visits > 1 for o in scenario.orders) else names


def _ask(inputs: StudyInputs) -> None:
    offered = _applicable(inputs.scenario)
    usual = [
        name
        for name in offered
        if name not in ("speed", "vehicles", "service_time", what_if.WINDOW_HOURS)
        and (inputs.scenario.objective == "cost" or not name.startswith("cost"))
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
            "Changes (%)", "-20, +20", width=180, key="changes", persist_state="session"
        )
        if not study_controls.run_button(
            inputs.workspace, "sensitivity", "Run", disabled=not names
        ):
            return
    try:
        parts = listed.replace(",", " ").replace("%", " ").replace("−", "-").split()
        factors = [round(1 + float(part) / 100, 9) for part in parts]
    except ValueError:
        factors = []
    if not factors or not all(0 < factor <= 100 for factor in factors):
        raise InputError("Write the changes as percentages above -100, such as: -20, +20")
    vary = {name: [12.0] if name == what_if.WINDOW_HOURS else factors for name in names}
    inputs.start("sensitivity", partial(what_if.sensitivity, vary=vary))
