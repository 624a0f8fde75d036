"""The order book: the delivery dates, and the status of each order."""

from vrptw_ui import session_state
from vrptw_ui.today import book, orders, overview

workspace = session_state.current()
date = book.choose_date(workspace, workspace.book)
overview.show(workspace.book, date)
orders.show(workspace, workspace.book, date)
