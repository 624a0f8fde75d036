"""Vehicles, depots, costs and the objective."""

from vrptw_ui import header, workspace
from vrptw_ui.fleet import depots, scope, settings, vehicles

space = workspace.current()
header.bar(space)
if not space.is_read_only:
    scope.show(space)
vehicles.edit(space)
depots.edit(space)
settings.edit(space)
