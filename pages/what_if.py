"""Change something, and see what it does to the plan."""

from vrptw_ui import header, studying, widgets, workspace
from vrptw_ui.what_if import compare, robustness, sensitivity, trade_offs

space = workspace.current()
header.bar(space)
if studying.can_study(space):
    widgets.sections(
        "what-if",
        {
            "Compare": compare.show,
            "Sensitivity": sensitivity.show,
            "Trade-offs": trade_offs.show,
            "Robustness": robustness.show,
        },
    )(space)
