"""The baseline, a few suggested questions, and a section for each kind of study."""

import streamlit as st

from vrptw_core import jobs
from vrptw_core.studies.questions import ready_questions

from .. import study_controls, widgets
from ..session_state import Workspace
from . import compare, decisions, robustness, sensitivity, trade_offs
from .study_inputs import StudyInputs, ask

_SECTIONS = {
    "Compare": compare.show,
    "Depot": decisions.depot,
    "Fleet": decisions.fleet,
    "Time windows": decisions.windows,
    "Customers": decisions.customers,
    "Sensitivity": sensitivity.show,
    "Trade-offs": trade_offs.show,
    "Robustness": robustness.show,
}
_SECTION_OF = {
    "compare": "Compare",
    "depot": "Depot",
    "windows": "Time windows",
    "customers": "Customers",
}


def show(workspace: Workspace) -> None:
    with widgets.problems():
        if inputs := ask(workspace):
            _ready_questions(inputs)
            widgets.sections("what-if", _SECTIONS)(inputs)


def _ready_questions(inputs: StudyInputs) -> None:
    with widgets.row():
        for at, question in enumerate(ready_questions(inputs.plans) if inputs.plans else ()):
            if st.button(
                widgets.text(question.text),
                icon=":material/help:",
                key=f"question-{at}",
                disabled=jobs.is_running(study_controls.job_key(inputs.workspace, question.kind)),
            ):
                st.session_state["section-what-if"] = _SECTION_OF[question.kind]
                inputs.start(question.kind, question.answer)
