"""Compare solvers."""

from vrptw_ui import header, session_state, widgets
from vrptw_ui.lab import benchmarks, scenario

space = session_state.current()
header.bar(space)
widgets.sections("lab", {"This scenario": scenario.show, "Benchmark instances": benchmarks.show})(
    space
)
