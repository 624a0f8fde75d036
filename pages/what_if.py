"""Ask what a change would do, and which change would pay."""

from vrptw_ui import header, workspace
from vrptw_ui.what_if import page

space = workspace.current()
header.bar(space)
page.show(space)
