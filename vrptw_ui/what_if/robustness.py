"""How the plan fares when the day is not as planned."""

import streamlit as st

from vrptw_core import Plan
from vrptw_core.model.units import Units, counted
from vrptw_core.studies import findings, what_if
from vrptw_core.studies.robustness import (
    RouteRisk,
    Uncertainty,
    share_on_time,
    simulate,
    with_buffer,
)
from vrptw_core.views import risk_charts

from .. import studying, widgets
from ..workspace import Workspace

_RISKY = 0.9


def show(space: Workspace) -> None:
    plan = space.current_plan
    if plan is None or not plan.routes:
        st.info(
            "This drives the current plan through 1,000 uncertain "
            "days. Solve on the Plan page first."
        )
        return
    uncertainty = _ask()
    risks = simulate(plan, uncertainty)
    studying.answer(f"Over 1,000 simulated days, {_summary(risks)}")
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Stops most often late", anchor=False)
        if share_on_time(risks) < 1:
            widgets.chart(risk_charts.late_chart(plan, risks), "late")
        else:
            st.success("Every stop keeps its window on every day.")
    with right:
        st.subheader("Routes most often overloaded", anchor=False)
        if any(risk.overflow for risk in risks):
            widgets.chart(risk_charts.overflow_chart(plan, risks), "overflow")
        else:
            st.success("Every load fits on every day.")
    with st.expander("Every stop, the riskiest first"):
        _stops(plan, risks)
    _buffer(space, plan, uncertainty)


def _ask() -> Uncertainty:
    labels = {"travel": "travel time", "service": "service time", "demand": "quantities"}
    shares = {}
    for column, (name, label) in zip(st.columns(3, gap="large"), labels.items(), strict=True):
        usual, hint = round(100 * getattr(Uncertainty(), name)), "One standard deviation."
        percent = column.slider(
            f"Uncertainty of {label} (%)", 0, 60, usual, 5, key=f"risk-{name}", help=hint
        )
        shares[name] = percent / 100
    return Uncertainty(**shares)


def _summary(risks: list[RouteRisk]) -> str:
    risky = sum(share < _RISKY for risk in risks for share in risk.on_time)
    overflow = sum(risk.overflow for risk in risks) / max(len(risks), 1)
    return (
        f"{share_on_time(risks):.1%} of stops are on time, {counted(risky, 'stop')} "
        "would be late on more than one day in ten, "
        f"and {overflow:.1%} of routes overflow."
    )


def _stops(plan: Plan, risks: list[RouteRisk]) -> None:
    units = Units(plan.scenario)
    stops = [
        (share, risk, call)
        for risk in risks
        for call, share in zip(risk.calls, risk.on_time, strict=True)
    ]
    widgets.table(
        [
            {
                "Stop": call.subject_with_id,
                "Vehicle": risk.name,
                "Planned": units.clock(call.stop.start),
                "Window": units.window(call.stop.window),
            }
            | {
                "On time (%)": round(100 * share, 1),
                "Its route overflows (%)": round(100 * risk.overflow, 1),
            }
            for share, risk, call in sorted(stops, key=lambda found: found[0])
        ]
    )


def _buffer(space: Workspace, plan: Plan, uncertainty: Uncertainty) -> None:
    st.subheader("Plan again with a buffer", anchor=False)
    with widgets.row():
        minutes = st.number_input("Be early by (min)", 0, 600, 20, 5, width=170)
        spare = st.number_input("Keep spare (% of capacity)", 0, 60, 10, 5, width=200)
        limit = studying.seconds("buffer")
        if studying.run_button(space, "buffer", "Plan with the buffer"):
            base, label = what_if.unchanged(space.scenario), f"Buffer of {minutes} min and {spare}%"
            buffered = with_buffer(space.scenario, minutes=minutes, spare=spare / 100)
            studying.start(
                space,
                "buffer",
                limit,
                lambda terms: what_if.compare(base, buffered, label, terms, plan.sequences),
            )
    study = studying.latest(
        space,
        "buffer",
        "A buffer costs a little, and makes the plan safer. This shows how much of each.",
    )
    if study and len(study.planned) == 2:
        (first, base_plan), (case, safer) = study.planned
        risks = simulate(safer, uncertainty, promised=first.scenario)
        studying.answer(f"With the buffer, {_summary(risks)} {findings.verdict(base_plan, safer)}")
        studying.open_button(space, case, safer, "buffer")
