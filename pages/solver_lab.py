"""Compare solvers."""

from vrptw_ui import header, session_state, widgets
from vrptw_ui.lab import benchmarks, scenario

workspace = session_state.current()
header.bar(workspace)
widgets.sections("lab", {"This scenario": scenario.show, "Benchmark instances": benchmarks.show})(
    workspace
)
