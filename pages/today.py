"""The firm's dates, and where each order stands."""

from vrptw_ui import workspace
from vrptw_ui.today import book, orders, overview

space = workspace.current()
date = book.choose_date(space, space.book)
overview.show(space.book, date)
orders.show(space, space.book, date)
