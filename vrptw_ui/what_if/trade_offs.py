"""Cost against fleet size, and against balance."""

import streamlit as st

from vrptw_core.studies import findings, what_if
from vrptw_core.views.study_charts import front

from .. import maps, studying, widgets
from ..workspace import Workspace

_AGAINST = {"Fleet size": "", "Balance of load": "load", "Balance of working time": "working_time"}


def show(space: Workspace) -> None:
    with widgets.row():
        balance = _AGAINST[st.selectbox("Cost against", _AGAINST, width=260)]
        base, limit = studying.base_case(space, "trade-off"), studying.seconds("trade-off")
        if studying.run_button(space, "trade-off", "Run"):
            start = studying.current_routes(space)
            studying.start(
                space,
                "trade-off",
                limit,
                lambda terms: (
                    what_if.balance_front(base, balance, terms, start)
                    if balance
                    else what_if.fleet_front(base, terms, start)
                ),
            )
    study = studying.latest(
        space,
        "trade-off",
        "Press Run to see what a smaller fleet, or a fairer share of the work, would cost.",
    )
    if not study or len(study.planned) < 2:
        return
    studying.answer(findings.headline(study))
    left, right = st.columns(2, gap="medium")
    with left:
        clicked = widgets.chart(
            front(study), f"front-{id(study)}", on_select="rerun", selection_mode="points"
        )
        st.caption("Click a point to see its plan.")
    points = clicked.selection.points
    result = study.results[int(points[0]["customdata"]) if points else 0]
    if result.plan:
        with right:
            st.markdown(f"**{widgets.text(result.case.label)}**")
            maps.show_plan(result.plan, "front-map", height=320)
            studying.open_button(space, result.case, result.plan, "front")
        widgets.figures(result.plan)
    widgets.table(findings.case_rows(study))
