"""Vehicles, depots, costs and the objective."""

from vrptw_ui import header, session_state
from vrptw_ui.fleet import depots, scope, settings, vehicles

space = session_state.current()
header.bar(space)
scope.show(space)
vehicles.edit(space)
depots.edit(space)
settings.edit(space)
