"""The baseline, a few suggested questions, and a section for each kind of study."""

import streamlit as st

from vrptw_core import jobs
from vrptw_core.studies.questions import ready_questions

from .. import studying, widgets
from ..session_state import Workspace
from . import compare, decisions, robustness, sensitivity, trade_offs
from .basis import Basis, ask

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


def show(space: Workspace) -> None:
    with widgets.problems():
        if basis := ask(space):
            _ready_questions(basis)
            widgets.sections("what-if", _SECTIONS)(basis)


def _ready_questions(basis: Basis) -> None:
    with widgets.row():
        for at, question in enumerate(ready_questions(basis.plans) if basis.plans else ()):
            if st.button(
                widgets.text(question.text),
                icon=":material/help:",
                key=f"question-{at}",
                disabled=jobs.is_running(studying.job_key(basis.space, question.kind)),
            ):
                st.session_state["section-what-if"] = _SECTION_OF[question.kind]
                basis.start(question.kind, question.answer)
