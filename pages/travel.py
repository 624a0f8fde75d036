"""Where distances and times come from."""

from vrptw_ui import header, session_state, widgets
from vrptw_ui.fleet import scope
from vrptw_ui.travel import addresses, fitting, sources, traffic, traffic_study

workspace = session_state.current()
header.bar(workspace)
scope.show(workspace)
widgets.sections(
    "travel",
    {
        "Distances": sources.show,
        "Traffic": traffic.show,
        "Traffic study": traffic_study.show,
        "Fit a delay model": fitting.show,
        "Addresses": addresses.show,
    },
)(workspace)
