"""The order book: the delivery dates, and the status of each order."""

from vrptw_ui import session_state
from vrptw_ui.today import book, orders, overview

space = session_state.current()
date = book.choose_date(space, space.book)
overview.show(space.book, date)
orders.show(space, space.book, date)
