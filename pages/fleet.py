"""Vehicles, depots, costs and the objective."""

from vrptw_ui import header, workspace
from vrptw_ui.fleet import depots, settings, vehicles

space = workspace.current()
header.bar(space)
vehicles.edit(space)
depots.edit(space)
settings.edit(space)
