"""The dates at a glance: how many orders are booked, planned, done, failed and postponed."""

import datetime
from collections import Counter

import streamlit as st

from vrptw_core.dispatch.states import STATES, order_states
from vrptw_core.files.exports.rows import Row
from vrptw_core.store import OrderBook

from .. import widgets

_DATES_SHOWN = 10


def show(book: OrderBook, chosen: datetime.date) -> None:
    dates = {*book.dates(), *book.due_dates()}
    if not dates:
        st.info(
            "There are no orders yet. Upload a day's file on the Plan page, or book orders ahead."
        )
        return
    near = sorted(sorted(dates, key=lambda date: abs(date - chosen))[:_DATES_SHOWN])
    rows: list[Row] = []
    for date in near:
        counts = Counter(state for _, state in order_states(book, date))
        rows.append({"Date": widgets.day_name(date), **{s.capitalize(): counts[s] for s in STATES}})
    key = f"dates-{chosen}"

    def go() -> None:
        for row, _ in st.session_state[key].selection.cells:
            st.session_state["go_to_date"] = near[row]

    widgets.table(rows, most=_DATES_SHOWN, key=key, on_select=go, selection_mode="single-cell")
    st.caption("Click a date to see its orders. Booked means that an order is not on a route yet.")
