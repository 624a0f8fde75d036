"""Choosing and editing the traffic model."""

import pandas as pd
import streamlit as st

from vrptw_core import DelayFormula, SpeedProfile
from vrptw_core.model import Traffic
from vrptw_core.model.traffic import TRAFFIC_PRESETS
from vrptw_core.views.traffic_charts import delay_chart

from .. import widgets
from ..session_state import Workspace


def show(workspace: Workspace) -> None:
    travel = workspace.scenario.travel
    models = {
        "No traffic": None,
        "Tenerife delay formula": TRAFFIC_PRESETS["tenerife"],
        "Speeds by hour: rush hours": TRAFFIC_PRESETS["rush-hour"],
    }
    in_use = travel.traffic and travel.traffic.replace(worst_case=False)
    if in_use and in_use not in models.values():
        models[f"Your model: {in_use.name}"] = in_use
    left, right = st.columns([2, 3], gap="large")
    with left, widgets.problems():
        model = models[
            st.selectbox(
                "Model", models, list(models.values()).index(in_use), key=workspace.key("traffic")
            )
        ]
        if isinstance(model, SpeedProfile):
            model = _edit_speeds(model, workspace.key(f"speeds-{model.name}"))
        if isinstance(model, DelayFormula):
            st.latex(formula(model))
            st.caption(
                "Minutes of delay for a leg of *d* km that starts *t* minutes after midnight."
            )
        if model:
            is_worst = bool(travel.traffic and travel.traffic.worst_case)
            hint = (
                "Times then stay the same all day. Otherwise each leg gets the delay at the "
                "time when it is driven."
            )
            model = model.replace(
                worst_case=st.toggle(
                    "Give every leg its worst-case delay",
                    is_worst,
                    help=hint,
                    key=workspace.key("worst"),
                )
            )
        if st.button("Use this traffic", type="primary", disabled=model == travel.traffic):
            use(workspace, model)
    with right:
        if model:
            widgets.chart(delay_chart(model, travel.speed_kmh), "delays")
        else:
            st.info(
                "Every leg takes as long as on empty roads. Choose a model "
                "to see its delays through the day."
            )


def use(workspace: Workspace, model: Traffic | None) -> None:
    scenario = workspace.scenario
    workspace.save(
        scenario.replace(travel=scenario.travel.replace(traffic=model)),
        "Saved. Solve again on the Plan page.",
    )


def formula(model: DelayFormula) -> str:
    terms = zip(
        (model.ln_km, model.km2, model.t, model.t_km), (r"\ln d", "d^2", "t", r"t\,d"), strict=True
    )
    first, second, third, fourth = (
        rf"{value:+.6f}".rstrip("0") + rf"\,{term}" for value, term in terms
    )
    return (
        rf"\begin{{aligned}}\max(0,\ &{first.lstrip('+')}{second}\\&{third}{fourth})\end{{aligned}}"
    )


def _edit_speeds(model: SpeedProfile, key: str) -> SpeedProfile:
    shares = [round(100 * speed, 6) for speed in model.speeds]
    edited = st.data_editor(
        pd.DataFrame({"From": [f"{hour:02}:00" for hour in range(24)], "speed": shares}),
        key=key,
        hide_index=True,
        disabled=["From"],
        height=320,
        column_config={
            "speed": st.column_config.NumberColumn(
                "Speed (% of that on empty roads)", min_value=5, max_value=300, required=True
            )
        },
    )["speed"].tolist()
    return (
        model
        if edited == shares
        else model.replace(name="speeds by hour", speeds=[share / 100 for share in edited])
    )
