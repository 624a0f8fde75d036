"""Choosing a date, and booking orders ahead."""

import datetime
from dataclasses import replace

import streamlit as st

from vrptw_core.dispatch.booking import Booking, book_reading
from vrptw_core.store import OrderBook
from vrptw_core.store.order_book import MAX_BOOKED

from .. import widgets
from ..session_state import Workspace
from ..upload import file_picker, review

_PENDING = "to_be_booked"


def choose_date(workspace: Workspace, book: OrderBook) -> datetime.date:
    if "date" not in st.session_state:
        st.session_state["date"] = workspace.date or datetime.date.today()
    if "go_to_date" in st.session_state:
        st.session_state["date"] = st.session_state.pop("go_to_date")
    with widgets.row():
        date = st.date_input(
            "Delivery date", key="date", format="YYYY-MM-DD", width=170, persist_state="session"
        )
        if workspace.is_viewer:
            return date
        with (
            st.popover(
                "Book orders ahead",
                icon=":material/upload:",
                key=f"book-{st.session_state.get('booked', 0)}",
            ),
            widgets.problems(),
        ):
            _add_file(workspace, book)
    if _PENDING in st.session_state:
        _book_or_review(workspace, book, date)
    return date


def _add_file(workspace: Workspace, book: OrderBook) -> None:
    count = st.session_state.get("booked", 0)
    if file := st.file_uploader(
        "Orders without a date are booked on the selected date", key=f"book-file-{count}"
    ):
        upload = file_picker.as_upload(workspace, [file], joining=book.setup())
        review.hold(_PENDING, replace(upload, max_rows=MAX_BOOKED))
        st.session_state["booked"] = count + 1
        st.rerun()


def _book_or_review(workspace: Workspace, book: OrderBook, date: datetime.date) -> None:
    with st.container(border=True), widgets.problems():
        if st.button("Discard this file", icon=":material/close:"):
            del st.session_state[_PENDING]
            st.rerun()
        if upload := review.pending(workspace, _PENDING, is_one_day=False):
            _done(book_reading(book, upload.reading, date))


def _done(booking: Booking) -> None:
    st.session_state.pop(_PENDING, None)
    st.session_state["go_to_date"] = min(booking.dates)
    widgets.tell(str(booking))
    if booking.notices:
        widgets.tell(" ".join(booking.notices), warning=True)
    st.rerun()
