"""Solvers side by side."""

from vrptw_ui import header, widgets, workspace
from vrptw_ui.lab import benchmarks, scenario

space = workspace.current()
header.bar(space)
widgets.sections("lab", {"This scenario": scenario.show, "Benchmark instances": benchmarks.show})(
    space
)
