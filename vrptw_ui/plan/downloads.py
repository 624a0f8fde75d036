"""A button for each format that a plan can be saved in."""

from functools import partial

from vrptw_core import Plan
from vrptw_core.files.exports import FORMATS, NEED_COORDINATES
from vrptw_core.views.report import plan_report

from .. import widgets


def downloads(plan: Plan, key: str = "plan") -> None:
    name = plan.scenario.name or "plan"
    for suffix, form in FORMATS.items():
        if plan.scenario.on_globe or suffix not in NEED_COORDINATES:
            file = f"{name}-drivers.html" if suffix == ".html" else name + suffix
            widgets.download(
                form.label,
                partial(form.write, plan),
                file,
                mime=form.mime,
                type="tertiary",
                key=key + suffix,
            )
    widgets.download(
        "Report for stakeholders",
        partial(plan_report, plan),
        f"{name}-report.html",
        type="tertiary",
        key=f"{key}-report",
    )
