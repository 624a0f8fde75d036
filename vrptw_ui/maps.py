"""Maps on a page: Folium where places have coordinates, and a plain plot elsewhere."""

from collections.abc import Sequence

import streamlit as st
from streamlit_folium import st_folium

from vrptw_core import Plan, Scenario
from vrptw_core.views.maps import cost_map, cost_plot, places_map, plan_map, plane_plot
from vrptw_core.views.maps.shading import Shading

from . import widgets


def show_plan(plan: Plan, key: str, *, height: int = 440, beside: Sequence[Plan] = ()) -> None:
    if plan.scenario.on_globe:
        view = plan_map(plan, dark=widgets.is_dark(), beside=beside)
        st_folium(view, key=key, height=height, use_container_width=True, returned_objects=[])
        return
    widgets.chart(plane_plot(plan.scenario, plan, height=height), key)
    if not plan.scenario.on_plane:
        st.caption("There are no coordinates, so the positions are estimated from the matrix.")


def show_costs(shading: Shading, key: str, *, height: int = 460) -> None:
    if shading.scenario.on_globe:
        view = cost_map(shading, dark=widgets.is_dark())
        st_folium(view, key=key, height=height, use_container_width=True, returned_objects=[])
    else:
        widgets.chart(cost_plot(shading, height=height), key)


def side_by_side(plans: list[tuple[str, Plan]], key: str) -> None:
    for at, (column, (label, plan)) in enumerate(zip(st.columns(len(plans)), plans, strict=True)):
        with column:
            st.markdown(f"**{widgets.text(label)}**")
            show_plan(plan, f"{key}-{at}", height=380, beside=[other for _, other in plans])


def is_geographic(scenario: Scenario) -> bool:
    has_only_a_matrix = scenario.travel.matrix and not scenario.on_globe
    return not (has_only_a_matrix or any(place.x is not None for place in scenario.places))


def coordinate_names(scenario: Scenario) -> str:
    return "latitude, longitude" if is_geographic(scenario) else "x, y"


def pick_point(
    scenario: Scenario, key: str, *, height: int = 440, disabled: bool = False
) -> tuple[float, float] | None:
    """Shows the places, and returns where the user last clicked."""
    if not is_geographic(scenario):
        widgets.chart(plane_plot(scenario, height=height), key)
        return None
    view = places_map(scenario, dark=widgets.is_dark(), pin_clicks=not disabled)
    events = [] if disabled else ["last_clicked"]
    state = st_folium(
        view, key=key, height=height, use_container_width=True, returned_objects=events
    )
    click = (state or {}).get("last_clicked")
    return (round(click["lat"], 5), round((click["lng"] + 180) % 360 - 180, 5)) if click else None
