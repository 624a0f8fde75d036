"""The trade-off between cost and an even workload."""

from functools import partial

import streamlit as st

from vrptw_core.studies import answers, what_if
from vrptw_core.views.study_charts import trade_off_chart

from .. import study_controls, widgets
from . import results
from .study_inputs import StudyInputs

_BALANCES = {"Working time": "working_time", "Load": "load"}


def show(inputs: StudyInputs) -> None:
    with widgets.row():
        balance = _BALANCES[st.selectbox("What to balance", _BALANCES, width=220)]
        if study_controls.run_button(inputs.workspace, "trade-off", "Run"):
            inputs.start("trade-off", partial(what_if.balance_front, balance=balance))
    hint = "Press Run to see what it would cost to share the work more evenly."
    study = results.answered(inputs, "trade-off", hint)
    if not study or len(study.outcomes) < 2:
        return
    key = f"front-{study.outcomes[-1][1].objective}"
    clicked = widgets.chart(trade_off_chart(study), key, on_select="rerun", selection_mode="points")
    st.caption("Click a point to see its plan.")
    points = clicked.selection.points
    run = study.outcomes[int(points[0]["customdata"])] if points else answers.featured_case(study)
    results.before_and_after(inputs, study, run, "front")
    results.entries(inputs, study)
