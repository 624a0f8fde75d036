"""Find out what a change would do, and which change would save the most."""

from vrptw_ui import header, session_state
from vrptw_ui.what_if import page

workspace = session_state.current()
header.bar(workspace)
page.show(workspace)
