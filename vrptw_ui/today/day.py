"""One date: its plan, its drivers' lists, and what was postponed."""

import datetime

import streamlit as st

from vrptw_core import Plan, Progress, Scenario
from vrptw_core.dispatch import day
from vrptw_core.files.exports.rows import Row, Rows
from vrptw_core.model.orders import amount
from vrptw_core.model.units import Units, counted
from vrptw_core.store import Booked, OrderBook
from vrptw_core.travel import source_for
from vrptw_core.travel.roads import road_shapes

from .. import jobs, maps, plans, widgets
from ..plan import notices
from ..plan.downloads import downloads
from ..workspace import Workspace

_SHOWN = ["Stop", "Start", "Name", "Id", "Task", "Window", "Address", "Phone", "Notes"]


def show(space: Workspace, book: OrderBook, date: datetime.date) -> None:
    booked, postponed, key = book.on(date), book.postponed_from(date), day.scenario_id(date)
    if not booked and not postponed:
        if book.dates():
            st.info(f"There are no orders for {date}. Choose another date, or add a file.")
        return
    ids = space.store.plan_ids(key)
    plan = plans.saved(space.store, ids[0]) if ids else None
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(
            f"{date:%A} {date.day} {date:%B}: {counted(len(booked), 'order')}", anchor=False
        )
        if st.button(
            "Plan this date",
            type="primary",
            icon=":material/play_arrow:",
            disabled=jobs.is_running(key),
        ):
            _start(book, date)
        if plan:
            with st.popover("Download", icon=":material/download:"):
                downloads(plan, "day")
            if st.button("Edit on the Plan page") and space.open(key):
                st.switch_page("pages/plan.py")
    jobs.watch(key)
    if plan and not jobs.is_running(key) and not day.is_up_to_date(book, date):
        st.warning(
            "The orders or the set-up have changed since this date was planned. Plan it again.",
            icon=":material/history:",
        )
    if postponed:
        _postponed(book, date, postponed)
    if plan:
        _drivers(plan)
    with st.expander("The orders of this date", expanded=plan is None):
        _orders(book, booked)


def _start(book: OrderBook, date: datetime.date) -> None:
    def work(job: jobs.Job) -> None:
        def note(progress: Progress) -> None:
            job.fraction = progress.fraction

        plan = day.plan_day(
            book, date, again=True, on_progress=note, should_stop=job.should_stop
        ).plan
        road_shapes(plan, source_for(plan.scenario))

    jobs.start(day.scenario_id(date), f"Planning {date}", work)
    st.rerun()


def _postponed(book: OrderBook, date: datetime.date, postponed: list[Booked]) -> None:
    st.warning(
        f"{counted(len(postponed), 'order')} did not fit, and moved to a later "
        "day: lowest priority and latest placed first."
    )
    rows: list[Row] = [
        {"Id": b.order.id, "Name": b.order.name, "Now on": str(b.date), "Why": b.why_moved}
        for b in postponed
    ]
    widgets.table(rows, most=5)
    with widgets.row():
        keys = {f"{b.order.label} (#{b.key})": b.key for b in postponed}
        chosen = st.multiselect("Orders to bring back", keys, help="Others then give way to them.")
        if st.button("Bring back, and plan again", disabled=not chosen):
            day.bring_back(book, [keys[label] for label in chosen], date)
            _start(book, date)


def _drivers(plan: Plan) -> None:
    table = Rows(plan)
    widgets.figures(plan)
    notices.show_skipped(plan)
    if plan.missed:
        lines = notices.missed_orders(plan, with_remedies=True)
        st.warning(widgets.listed(lines), title="Not served, and not postponed")
    routes = {route.vehicle: route for route in plan.routes}
    left, right = st.columns([11, 9])
    with left:
        vehicle = st.selectbox(
            "Driver",
            routes,
            format_func=table.names.__getitem__,
            label_visibility="collapsed",
            placeholder="No driver has work",
        )
        if vehicle:
            stops = table.stops(routes[vehicle], in_full=True)
            for row in stops:
                if tanks := row.get("Compartments"):
                    row["Task"] = f"Fill compartment {tanks}"
            widgets.table(
                [
                    {name: row.get(name) for name in _SHOWN if any(r.get(name) for r in stops)}
                    for row in stops
                ],
                most=11,
            )
    with right:
        maps.show_plan(plan, "day-map", focus=vehicle, height=430)
    if plan.scenario.notices:
        st.caption(widgets.listed(plan.scenario.notices))


def _loads(entry: Booked) -> Row:
    order = entry.order
    return {
        f"Load ({unit})": max(amount(order.demand, at), amount(order.pickup, at))
        for at, unit in enumerate(entry.dimensions)
    }


def _orders(book: OrderBook, booked: list[Booked]) -> None:
    units = Units(Scenario())
    rows: list[Row] = [
        {
            "Id": b.order.id,
            "Name": b.order.name,
            "Window": "; ".join(map(units.window, b.order.windows)),
            "Priority": b.order.priority,
            **_loads(b),
            "Postponed from": str(b.due) if b.due != b.date else "",
        }
        for b in booked
    ]
    picked = widgets.table(
        rows, on_select="rerun", selection_mode="multi-row", key=f"booked-{len(rows)}"
    ).selection.rows
    keys = [booked[at].key for at in picked] or [entry.key for entry in booked]
    if st.button(
        f"Delete {'the ticked' if picked else 'all these'} orders",
        icon=":material/delete:",
        disabled=not keys,
    ):
        widgets.confirm_delete(
            f"{counted(len(keys), 'order')} in the book", lambda: book.delete(keys)
        )
