"""Ask what a change would do, and which change would pay."""

from vrptw_ui import header, session_state
from vrptw_ui.what_if import page

space = session_state.current()
header.bar(space)
page.show(space)
