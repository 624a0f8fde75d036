"""The trade-off between cost and an even workload."""

from functools import partial

import streamlit as st

from vrptw_core.studies import answers, what_if
from vrptw_core.views.study_charts import front

from .. import studying, widgets
from . import results
from .basis import Basis

_BALANCES = {"Working time": "working_time", "Load": "load"}


def show(basis: Basis) -> None:
    with widgets.row():
        balance = _BALANCES[st.selectbox("What to balance", _BALANCES, width=220)]
        if studying.run_button(basis.space, "trade-off", "Run"):
            basis.start("trade-off", partial(what_if.balance_front, balance=balance))
    hint = "Press Run to see what it would cost to share the work more evenly."
    study = results.answered(basis, "trade-off", hint)
    if not study or len(study.outcomes) < 2:
        return
    key = f"front-{study.outcomes[-1][1].objective}"
    clicked = widgets.chart(front(study), key, on_select="rerun", selection_mode="points")
    st.caption("Click a point to see its plan.")
    points = clicked.selection.points
    run = study.outcomes[int(points[0]["customdata"])] if points else answers.featured(study)
    results.before_and_after(basis, study, run, "front")
    results.entries(basis, study)
