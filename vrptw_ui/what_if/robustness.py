"""How well the plan holds up when travel times, service times and quantities vary."""

from functools import partial

import streamlit as st

from vrptw_core.studies import answers, what_if
from vrptw_core.studies.risks import buffered_risks, risk_summary, risks_of, stop_rows
from vrptw_core.studies.robustness import Uncertainty, share_on_time, with_buffer
from vrptw_core.studies.study import Study
from vrptw_core.views import risk_charts
from vrptw_core.views.report import buffer_report, robustness_report

from .. import study_controls, widgets
from . import results
from .study_inputs import StudyInputs


def show(inputs: StudyInputs) -> None:
    if not any(plan.routes for plan in inputs.plans):
        st.info("This simulates the plan on 1,000 days. Press Solve on the Plan page first.")
        return
    plans, uncertainty = inputs.plans, _ask()
    risks = risks_of(plans, uncertainty)
    study_controls.answer(f"Over 1,000 simulated days, {risk_summary(risks)}")
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Stops most often late", anchor=False)
        if share_on_time(risks) < 1:
            widgets.chart(risk_charts.late_chart(risks), "late")
        else:
            st.success("Every stop is on time on every simulated day.")
    with right:
        st.subheader("Routes most often overloaded", anchor=False)
        if any(risk.overflow for risk in risks):
            widgets.chart(risk_charts.overflow_chart(risks), "overflow")
        else:
            st.success("Every load fits on every simulated day.")
    with st.expander("All stops, highest risk first"):
        widgets.table(stop_rows(risks))
    report = partial(robustness_report, plans, uncertainty)
    widgets.download("Robustness report", report, "Robustness.html")
    _buffer(inputs, uncertainty)


def _ask() -> Uncertainty:
    labels = {"travel": "travel time", "service": "service time", "demand": "quantities"}
    shares = {}
    for column, (name, label) in zip(st.columns(3, gap="large"), labels.items(), strict=True):
        usual, hint = (
            round(100 * getattr(Uncertainty(), name)),
            "The typical variation (one standard deviation).",
        )
        percent = column.slider(
            f"Uncertainty of {label} (%)", 0, 60, usual, 5, key=f"risk-{name}", help=hint
        )
        shares[name] = percent / 100
    return Uncertainty(**shares)


def _buffer(inputs: StudyInputs, uncertainty: Uncertainty) -> None:
    st.subheader("Plan again with a buffer", anchor=False)
    with widgets.row():
        minutes = st.number_input("Time buffer (min)", 0, 600, 20, 5, width=170)
        spare = st.number_input("Spare capacity (%)", 0, 60, 10, 5, width=200)
        if study_controls.run_button(inputs.workspace, "buffer", "Plan with the buffer"):
            change = what_if.make_change(
                f"A buffer of {minutes} min and {spare}% of capacity",
                partial(with_buffer, minutes=minutes, spare=spare / 100),
            )
            inputs.start("buffer", partial(what_if.compare, changes=[change]))

    def chances(study: Study) -> list[str]:
        risks = buffered_risks(study, uncertainty)
        return [f"With the buffer, {risk_summary(risks)}"] if risks else []

    study = results.answered(
        inputs,
        "buffer",
        "Shows what a buffer costs, and how much more reliable it makes the plan.",
        report=partial(buffer_report, uncertainty=uncertainty, working_days=inputs.working_days),
        lead=chances,
    )
    if study:
        results.before_and_after(inputs, study, answers.featured_case(study), "buffer")
