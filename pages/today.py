"""The order book, and one day's routes."""

from vrptw_core.store import OrderBook
from vrptw_ui import workspace
from vrptw_ui.today import book, day

space = workspace.current()
order_book = OrderBook(space.database)
date = book.choose_date(space, order_book)
day.show(space, order_book, date)
