"""A delay formula fitted to the user's own trips."""

import streamlit as st

from vrptw_core.examples import data_file
from vrptw_core.files.trips import read_trips
from vrptw_core.model.clock import format_clock
from vrptw_core.travel.fitting import TERMS, fit_delays
from vrptw_core.views.traffic_charts import fit_chart

from .. import widgets
from ..session_state import Workspace
from . import traffic

_SAMPLE = "generated-trips.csv"


def show(workspace: Workspace) -> None:
    file = st.file_uploader(
        "Observed trips, with the columns route, km, departure and "
        "minutes. Time each route at several hours."
    )
    if not file:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(
                "Until you upload your own, this shows a **generated** sample of trips.",
                width="content",
            )
            widgets.download(
                "Download the sample", lambda: data_file(_SAMPLE), _SAMPLE, type="tertiary"
            )
    fit = fit_delays(
        read_trips(file.name, file.getvalue()) if file else read_trips(_SAMPLE, data_file(_SAMPLE))
    )
    dropped = [
        trip for trip, is_outlier in zip(fit.trips, fit.is_outlier, strict=True) if is_outlier
    ]
    left, right = st.columns([2, 3], gap="large")
    with left:
        with widgets.row():
            st.metric("R² (centred)", f"{fit.r_squared:.3f}", border=True)
            st.metric("Trips used", f"{len(fit.trips) - len(dropped):,}", border=True)
            st.metric("Outliers", f"{len(dropped):,}", border=True)
        widgets.table(
            [
                {
                    "Term": label,
                    "Coefficient": f"{getattr(fit.formula, name):.6g}",
                    "Standard error": f"{fit.standard_errors[name]:.2g}",
                }
                for name, label in TERMS.items()
            ]
        )
        if st.button("Use this model", type="primary"):
            traffic.use(
                workspace,
                fit.formula if file else fit.formula.replace(name="fitted to generated trips"),
            )
    with right:
        widgets.chart(fit_chart(fit), "fit")
    if dropped:
        with st.expander("Outliers that were not used"):
            widgets.table(
                [
                    {
                        "Route": t.route,
                        "Km": t.km,
                        "Departure": format_clock(t.departure),
                        "Minutes": t.minutes,
                    }
                    for t in dropped
                ]
            )
