"""The plan at a glance: figures, map, routes and timeline, all following one chosen route."""

import streamlit as st

from vrptw_core import Plan
from vrptw_core.files.exports.calls import vehicle_name
from vrptw_core.files.exports.rows import Rows, goal_of, headers_of
from vrptw_core.model import RoutePlan
from vrptw_core.model.notices import alerts_among
from vrptw_core.model.units import Units, counted
from vrptw_core.solvers import SOLVERS
from vrptw_core.views.style import looks
from vrptw_core.views.timeline import timeline

from .. import jobs, maps, widgets
from ..day import attention
from ..fleet import rates
from ..workspace import Workspace
from . import details, notices, solving

_STOPS_A_PAGE, _ROUTES_A_PAGE = 300, 25
_ALL = "All routes"


def show(space: Workspace, plan: Plan) -> None:
    if doubts := alerts_among(plan.warnings):
        st.warning(
            widgets.listed(doubts),
            title="Check before you use this plan",
            icon=":material/warning:",
        )
        rates.offer_for_all(space)
        if (
            space.saved.upload
            and set(doubts) & set(alerts_among(plan.scenario.notices))
            and st.button(
                "See how the file was read", type="tertiary", icon=":material/table_view:"
            )
        ):
            st.session_state[f"reading-{space.id}"] = True
            st.switch_page("pages/orders.py")
    widgets.figures(plan)
    attention.show(space, plan)
    _alerts(space, plan)
    _routes(space, plan)


@st.fragment
def _routes(space: Workspace, plan: Plan) -> None:
    """A fragment, so that choosing a route does not draw the rest of the page again."""
    left, right = st.columns([11, 9] if len(plan.scenario.depots) == 1 else [9, 11])
    with right:
        routes = {vehicle_name(plan.scenario, route.vehicle): route for route in plan.routes}
        focus = routes.get(
            st.selectbox(
                "Route", [_ALL, *routes], key=f"focus-{space.id}", label_visibility="collapsed"
            )
        )
        _table(plan, focus)
        _standing(space, plan)
    with left:
        maps.show_plan(plan, "plan-map", focus=focus.vehicle if focus else None)
    if plan.routes:
        st.subheader("Timeline", anchor=False)
        _timeline(plan, focus)
    details.show(space, plan, focus)


def _alerts(space: Workspace, plan: Plan) -> None:
    late = "window" if plan.scenario.progress else ""  # those are listed as stops at risk
    if lines := notices.broken_rules(plan, with_remedies=True, other_than=late):
        st.error(widgets.listed(lines, 5), title="This plan breaks a rule", icon=":material/error:")
    if plan.missed:
        lines = notices.missed_orders(plan, with_remedies=True)
        title = f"{len(lines):,} order{'s are' if len(lines) > 1 else ' is'} not served"
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(widgets.listed(lines, 2), title=title, icon=":material/warning:")
            attention.postpone_button(space, plan)
    notices.show_skipped(plan)
    if left_out := sum(notice.startswith("Left out") for notice in plan.scenario.notices):
        st.warning(
            f"{counted(left_out, 'problem')} in the file: those rows are "
            "not in this plan. See the Orders page."
        )


def _table(plan: Plan, focus: RoutePlan | None) -> None:
    table, look = Rows(plan), looks(plan)
    if focus:
        rows = [{**row, "Name": row["Name"] or row["Id"]} for row in table.stops(focus)]
        shown = [
            name
            for name in rows[0]
            if not name.startswith(("Id", "Departure", "Leg", "Traffic", "Trip", "Parking"))
        ]
        vehicles = [focus.vehicle] * len(rows)
    else:
        rows, vehicles = table.routes(), list(look)
        shown = headers_of(rows)
    rows = [{" ": look[vehicle].swatch, **row} for vehicle, row in zip(vehicles, rows, strict=True)]
    widgets.table(
        rows,
        most=9,
        column_order=[" ", *shown],
        column_config={" ": st.column_config.ImageColumn(width=56)},
    )


def _standing(space: Workspace, plan: Plan) -> None:
    units, goal = Units(plan.scenario), goal_of(plan)
    made = f"By {plan.solver}" + (f" in {plan.seconds:.1f} s" if plan.seconds else "")
    st.caption(
        widgets.text(
            f"{made}. Objective, {goal}: {units.objective(plan.objective)}. {units.travel_source}"
        )
    )
    if plan.scenario.progress:
        return
    if plan.status == "optimal":
        st.badge("Proved optimal: no better plan exists", icon=":material/verified:", color="green")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if plan.bound is not None:
            bound = widgets.text(units.objective(plan.bound))
            st.badge(
                f"Within {plan.gap:.1%} of the best possible (lower bound {bound})", color="blue"
            )
        elif plan.solver == "exact":
            st.badge("No bound was found: too large, or not fully served", color="gray")
        why_not = SOLVERS["exact"].refusal(space.scenario)
        is_idle = space.current_plan is not None and not jobs.is_running(solving.job_key(space))
        hint = why_not or (
            "Looks for a proof, or a lower bound, for up to 30 s. It may also find a better plan."
        )
        if st.button(
            "How good is this plan?",
            icon=":material/verified:",
            disabled=bool(why_not) or not is_idle,
            help=hint,
        ):
            solving.start(space, solver="exact", seconds=30)
            st.rerun()


def _timeline(plan: Plan, focus: RoutePlan | None) -> None:
    if focus:
        widgets.chart(timeline(plan, [focus], by_stop=True), "timeline")
        return
    a_page = max(
        1, min(_ROUTES_A_PAGE, _STOPS_A_PAGE * len(plan.routes) // max(plan.totals.stops, 1))
    )
    pages = [plan.routes[first : first + a_page] for first in range(0, len(plan.routes), a_page)]
    page = 0
    if len(pages) > 1:
        names = Rows(plan).names
        labels = [f"{names[routes[0].vehicle]} to {names[routes[-1].vehicle]}" for routes in pages]
        page = labels.index(st.selectbox("Vehicles shown", labels, width=340))
    widgets.chart(timeline(plan, pages[page]), "timeline")
