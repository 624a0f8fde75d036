"""Choosing a date, adding to the order book, and the set-up that every day is planned with."""

import datetime
from dataclasses import replace

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.dispatch.booking import Booking, book_orders, book_reading
from vrptw_core.examples import example
from vrptw_core.files.exports.calls import vehicles_label
from vrptw_core.store import OrderBook
from vrptw_core.store.order_book import MAX_BOOKED

from .. import widgets
from ..upload import choosing, review
from ..workspace import Workspace

_PENDING = "to_be_booked"


def choose_date(space: Workspace, book: OrderBook) -> datetime.date:
    if "go_to_date" in st.session_state:
        st.session_state["date"] = st.session_state.pop("go_to_date")
    with widgets.row():
        date = st.date_input(
            "Delivery date", key="date", format="YYYY-MM-DD", width=170, persist_state="session"
        )
        with (
            st.popover(
                "Add orders",
                icon=":material/upload:",
                key=f"book-{st.session_state.get('booked', 0)}",
            ),
            widgets.problems(),
        ):
            _add_file(space, book)
        with st.popover("Depot and fleet", icon=":material/local_shipping:"), widgets.problems():
            _set_up(space, book)
    if _PENDING in st.session_state:
        _book_or_review(space, book, date)
    if dates := book.dates():
        near = sorted(sorted(dates, key=lambda day: abs(day - date))[:8])
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("In the book:", width="content")
            for day in near:
                st.button(
                    f"{day:%a %d %b} ({dates[day]:,})",
                    key=f"go-{day}",
                    type="tertiary",
                    on_click=st.session_state.update,
                    args=({"date": day},),
                )
    else:
        st.info(
            "The order book is empty. Add an order file, and its orders are kept by delivery date."
        )
        if st.button("Try it with the generated Seville example"):
            seville = example("seville-supermarket")
            if book.setup() is None:
                book.set_setup(seville)
            _done(book_orders(book, seville.orders, seville.dimensions, date))
    return date


def _add_file(space: Workspace, book: OrderBook) -> None:
    count = st.session_state.get("booked", 0)
    if file := st.file_uploader(
        "Orders with no date of their own get the chosen one", key=f"book-file-{count}"
    ):
        upload = choosing.as_upload(space, [file], joining=book.setup())
        review.hold(_PENDING, replace(upload, max_rows=MAX_BOOKED))
        st.session_state["booked"] = count + 1
        st.rerun()


def _book_or_review(space: Workspace, book: OrderBook, date: datetime.date) -> None:
    with st.container(border=True), widgets.problems():
        if st.button("Leave this file out", icon=":material/close:"):
            del st.session_state[_PENDING]
            st.rerun()
        if upload := review.pending(space, _PENDING, is_one_day=False):
            _done(book_reading(book, upload.reading, date))


def _done(booking: Booking) -> None:
    st.session_state.pop(_PENDING, None)
    st.session_state["go_to_date"] = min(booking.dates)
    widgets.tell(str(booking))
    if booking.notices:
        widgets.tell(" ".join(booking.notices), warning=True)
    st.rerun()


def _set_up(space: Workspace, book: OrderBook) -> None:
    setup = book.setup()
    st.write(
        widgets.text(
            f"Days are planned with {_about(setup)}."
            if setup
            else "No depot and fleet are set yet."
        )
    )
    st.caption("Edit a scenario on the Fleet and Travel pages, then take it over here.")
    if st.button(f"Use those of '{widgets.text(space.scenario.name)}'"):
        book.set_setup(space.scenario)
        widgets.tell("The daily set-up was saved.")
        st.rerun()


def _about(setup: Scenario) -> str:
    fleet = ", ".join(vehicles_label(kind, kind.count) for kind in setup.vehicle_types)
    return f"{fleet}, from {', '.join(depot.label for depot in setup.depots)}"
