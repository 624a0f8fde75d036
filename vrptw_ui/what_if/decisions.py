"""Where the depot should be, which vehicles to own, and which windows and customers cost most."""

from functools import partial

import streamlit as st

from vrptw_core.files.overrides import parse_site
from vrptw_core.studies import answers
from vrptw_core.studies.decisions.customers import customers_study
from vrptw_core.studies.decisions.depot import depot_study
from vrptw_core.studies.decisions.fleet import fleet_study
from vrptw_core.studies.decisions.windows import DEFAULT_MINUTES, windows_study
from vrptw_core.views.decision_charts import decision_chart
from vrptw_core.views.maps import shading_of

from .. import maps, study_controls, widgets
from . import results
from .study_inputs import StudyInputs

_ADD = "Add a depot"


def depot(inputs: StudyInputs) -> None:
    with widgets.problems():
        _ask_about_the_depot(inputs)
    _show(inputs, "depot", "Plans the day from many depot sites, and shows their costs on a map.")


def _ask_about_the_depot(inputs: StudyInputs) -> None:
    scenario = inputs.scenario
    moves = {
        f"Move {label}": depot.id for label, depot in widgets.by_label(scenario.depots).items()
    }
    with widgets.row():
        question = st.selectbox("Question", [*moves, _ADD], width=280)
        with st.popover("My own sites", icon=":material/add_location:"):
            example = "Old mill=28.39,-16.52" if maps.is_geographic(scenario) else "Old mill=40,50"
            typed = st.text_area(
                "One site per line",
                placeholder="The id of a place in the matrix"
                if scenario.travel.matrix
                else example,
                key="sites",
                width=340,
            )
            only = st.checkbox("Try only these", disabled=not typed.strip())
        if not study_controls.run_button(inputs.workspace, "depot", "Find the best site"):
            return
    sites = [parse_site(line, scenario) for line in typed.splitlines() if line.strip()]
    study = partial(depot_study, candidates=sites, only_candidates=only and bool(sites))
    inputs.start("depot", partial(study, move=moves.get(question), add=question == _ADD))


def fleet(inputs: StudyInputs) -> None:
    if study_controls.run_button(inputs.workspace, "fleet", "Find the cheapest fleet"):
        inputs.start("fleet", fleet_study)
    hint = "Tries combinations of your vehicle types. Every vehicle is paid for, even if unused."
    _show(inputs, "fleet", hint)


def windows(inputs: StudyInputs) -> None:
    with widgets.row():
        minutes = st.number_input("Widen by (min)", 5, 1440, int(DEFAULT_MINUTES), 15, width=150)
        if study_controls.run_button(inputs.workspace, "windows", "Find the costly windows"):
            inputs.start("windows", partial(windows_study, minutes=minutes))
    _show(inputs, "windows", "Shows what you would save by widening each customer's time window.")


def customers(inputs: StudyInputs) -> None:
    if study_controls.run_button(inputs.workspace, "customers", "Find the cost to serve"):
        inputs.start("customers", customers_study)
    _show(inputs, "customers", "Divides the total cost of the baseline among the customers.")


def _show(inputs: StudyInputs, kind: str, hint: str) -> None:
    if (study := results.answered(inputs, kind, hint)) is None:
        return
    shading, chart = shading_of(study), decision_chart(study)
    left, right = st.columns([3, 2], gap="medium") if shading and chart else [st.container()] * 2
    if shading:
        with left:
            maps.show_costs(shading, f"{kind}-costs")
    if chart:
        with right:
            widgets.chart(chart, f"{kind}-chart")
    results.entries(inputs, study, most=8)
    results.before_and_after(inputs, study, answers.featured_case(study), kind)
