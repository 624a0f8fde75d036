"""The orders of one date, with their status and the actions for them."""

import datetime

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.dispatch import day
from vrptw_core.dispatch.states import State, order_states
from vrptw_core.files.exports.calls import drivers_by_order
from vrptw_core.files.exports.rows import Row, headers_of
from vrptw_core.model.orders import amount
from vrptw_core.model.units import Units, counted
from vrptw_core.store import Booked, OrderBook, day_key

from .. import widgets
from ..session_state import Workspace

# Orders that need a decision are listed first.
_SEQUENCE = ("failed", "postponed", "booked", "cancelled", "planned", "done")


def show(workspace: Workspace, book: OrderBook, date: datetime.date) -> None:
    orders = sorted(order_states(book, date), key=lambda pair: _SEQUENCE.index(pair[1]))
    if not orders:
        if book.dates():
            st.info(f"There are no orders for {date}. Choose another date, or add a file.")
        return
    own = [entry for entry, state in orders if state not in ("postponed", "cancelled")]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(f"{widgets.day_name(date)}: {counted(len(own), 'order')}", anchor=False)
        if st.button("Open on the Plan page", type="primary", icon=":material/route:"):
            workspace.open(day_key(date))
            st.switch_page("pages/plan.py")
    plan = workspace.store.current_plan(day_key(date))
    drivers = drivers_by_order(plan.scenario, plan.routes) if plan else {}
    rows = [_row(entry, state, drivers) for entry, state in orders]
    used = [name for name in headers_of(rows) if any(row.get(name) for row in rows)]
    selected = widgets.table(
        rows,
        most=9,
        column_order=used,
        on_select="rerun",
        selection_mode="multi-row",
        key=f"booked-{date}-{workspace.store.revision(day_key(date))}",
    ).selection.rows
    if not workspace.is_viewer:
        chosen = [orders[at] for at in selected] or orders
        _actions(book, date, chosen, "the selected" if selected else "all")


def _actions(
    book: OrderBook, date: datetime.date, orders: list[tuple[Booked, State]], which: str
) -> None:
    def in_state(wanted: State) -> list[Booked]:
        return [entry for entry, state in orders if state == wanted and entry.state != "retried"]

    def button(label: str, entries: list[Booked]) -> bool:
        return bool(entries) and st.button(label.format(counted(len(entries), "order")))

    with st.container(horizontal=True):
        if button("Try {} again the next day", failed := in_state("failed")):
            day.retry_failed(book, date, [entry.name for entry in failed])
            st.rerun()
        if button("Bring back {}", postponed := in_state("postponed")):
            day.bring_back(book, [entry.key for entry in postponed], date)
            widgets.tell(
                "Brought back. Plan the day again. These orders now get priority over the others."
            )
            st.rerun()
        if button("Restore {}", cancelled := in_state("cancelled")):
            book.move({entry.key: "" for entry in cancelled}, date)
            widgets.tell("Restored. Plan the day again.")
            st.rerun()
        here = [entry for entry, state in orders if state != "postponed"]
        if here and st.button(f"Delete {which} orders", icon=":material/delete:", type="tertiary"):
            widgets.confirm_delete(
                f"{counted(len(here), 'order')} of {date}", lambda: day.delete_orders(book, here)
            )


def _row(entry: Booked, state: State, drivers: dict[str, str]) -> Row:
    order = entry.order
    note = entry.why_moved
    if entry.state == "retried":
        note = "It is booked again for the next day."
    elif state == "postponed":
        note = f"Now on {entry.date}. {note}"
    elif entry.due != entry.date:
        note = f"Postponed from {entry.due}."
    return {
        "Status": state.capitalize(),
        "Id": entry.name,
        "Name": order.name,
        "Driver": drivers.get(entry.name, "") if state in ("planned", "done", "failed") else "",
        "Time window": "; ".join(map(Units(Scenario()).window, order.windows)),
        "Priority": order.priority,
        **{
            f"Load ({unit})": max(amount(order.demand, at), amount(order.pickup, at))
            for at, unit in enumerate(entry.dimensions)
        },
        "Remembered": entry.remembered,
        "Note": note,
    }
