"""Orders that come in after the plan is made: one typed in, or a file of them."""

import itertools

import streamlit as st

from vrptw_core import InputError, Order
from vrptw_core.dispatch.booking import book_orders, book_reading
from vrptw_core.dispatch.late_orders import with_late_orders
from vrptw_core.files import overrides
from vrptw_core.files.tables import Reading
from vrptw_core.model.units import counted

from .. import maps, widgets
from ..plan import solve_job
from ..session_state import Workspace
from ..upload import additions
from . import replanning, time_now

_PENDING = "late_orders"
_SERVICE_MIN = 5.0


def form(workspace: Workspace) -> str | None:
    how = st.segmented_control(
        "How to add",
        ["One order", "A file"],
        default="One order",
        required=True,
        label_visibility="collapsed",
    )
    return _from_a_file(workspace) if how == "A file" else _one_order(workspace)


def _one_order(workspace: Workspace) -> str | None:
    scenario = workspace.scenario
    known = {", ".join(filter(None, (o.name, o.address))) or o.id: o for o in scenario.orders}
    left, right = st.columns(2)
    with right:
        clicked = maps.pick_point(scenario, "late-map", height=300)
    with left:
        usual = known.get(
            st.selectbox("Customer", known, None, placeholder="Choose an existing customer") or ""
        )
        name = "" if usual else st.text_input("Or a new customer's name")
        spot = clicked or (usual and usual.spot)
        position = st.text_input(
            "Position",
            ", ".join(map(str, spot)) if isinstance(spot, tuple) else "",
            placeholder="Click the map, or type coordinates",
        )
        with widgets.row():
            demand = [
                st.number_input(
                    f"Deliver ({widgets.text(unit)})", 0.0, 1e9, 1.0 * (not at), 1.0, "%g"
                )
                for at, unit in enumerate(scenario.dimensions)
            ]
            service = st.number_input(
                "Service time (min)",
                0.0,
                1e4,
                float(usual.service_min if usual else _SERVICE_MIN),
                1.0,
                "%g",
            )
        with widgets.row():
            window = st.text_input(
                "Time window", placeholder="any time", help="Such as 11:00-14:00."
            )
            notes = st.text_input("Notes", usual.notes if usual else "")
    now = time_now.ask(workspace)
    if not st.button("Add and re-plan", type="primary"):
        return None
    if not position.strip():
        raise InputError("The order has no position. Choose a customer, or click the map.")
    taken = {place.id for place in scenario.places}
    taken |= (
        {entry.name for entry in workspace.book.cancelled_on(workspace.date)}
        if workspace.date
        else set()
    )
    order = Order.checked(
        id=next(each for n in itertools.count(1) if (each := f"late {n}") not in taken),
        **(usual.model_dump(include={"name", "address", "phone"}) if usual else {"name": name}),
        **overrides.parse_depot(position, scenario, what="position"),
        demand=demand,
        service_min=service,
        windows=list(filter(None, [widgets.read_window(scenario, window, "The time window")])),
        notes=notes,
    )
    with workspace.database.writing():
        replanning.advance(workspace, now)
        if workspace.date:
            book_orders(workspace.book, [order], scenario.dimensions, workspace.date)
        else:
            workspace.change(workspace.scenario.replace(orders=(*workspace.scenario.orders, order)))
    return _start_replan(workspace, 1)


def _from_a_file(workspace: Workspace) -> str | None:
    file = st.file_uploader("A file of new orders", key=f"late-{workspace.id}")
    upload = additions.reviewed(workspace, file, _PENDING) if file else None
    now = time_now.ask(workspace)
    if upload is None:
        return None
    if not st.button(
        f"Add {counted(len(upload.reading.orders), 'order')} and re-plan", type="primary"
    ):
        return None
    before = len(workspace.scenario.orders)
    with workspace.database.writing():
        replanning.advance(workspace, now)
        _add(workspace, upload.reading)
    return _start_replan(workspace, len(workspace.scenario.orders) - before)


def _add(workspace: Workspace, reading: Reading) -> None:
    if workspace.date is None:
        workspace.change(with_late_orders(workspace.scenario, reading))
        return
    booking = book_reading(workspace.book, reading, workspace.date)
    workspace.open(workspace.id)
    if booking.known or set(booking.dates) != {workspace.date}:
        widgets.tell(str(booking), warning=True)
    if new_notices := [note for note in booking.notices if note not in workspace.scenario.notices]:
        widgets.tell(*new_notices, warning=True)


def _start_replan(workspace: Workspace, count: int) -> str:
    workspace.open(workspace.id)
    solve_job.start(workspace, keep_drivers=True)
    return f"Added {counted(count, 'order')}."
