"""Vehicles, depots, costs and the objective."""

from vrptw_ui import header, session_state
from vrptw_ui.fleet import depots, scope, settings, vehicles

workspace = session_state.current()
header.bar(workspace)
scope.show(workspace)
vehicles.edit(workspace)
depots.edit(workspace)
settings.edit(workspace)
