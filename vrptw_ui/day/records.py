"""What happened on a day: planned against actual times, and who changed what."""

import streamlit as st

from vrptw_core import Plan
from vrptw_core.dispatch import plan_cache
from vrptw_core.files.exports.actual_times import planned_and_actual
from vrptw_core.files.exports.rows import Row
from vrptw_core.files.exports.spreadsheets import as_csv
from vrptw_core.store.change_log import changes_to

from .. import widgets
from ..session_state import Workspace


def actual_times(workspace: Workspace, plan: Plan) -> None:
    morning_id = workspace.store.plans.morning_plan(workspace.id)
    morning = plan_cache.saved(workspace.store, morning_id) if morning_id else None
    rows = planned_and_actual(morning, plan)
    widgets.table(rows, most=16)
    st.caption("Planned times are those of the last plan before the day started.")
    name = f"{plan.scenario.name}-planned-and-actual.csv"
    # The file is made now. A driver's report can rerun the page, which drops a deferred download.
    widgets.download("Download these times", as_csv(rows), name, mime="text/csv")


def log(workspace: Workspace) -> None:
    assert workspace.date
    rows: list[Row] = [
        {"When": f"{change.at:%Y-%m-%d %H:%M:%S}", "Who": change.who, "What": change.what}
        for change in changes_to(workspace.database, workspace.date)
    ]
    if rows:
        widgets.table(rows, most=16)
    else:
        st.info("No change to this day has been logged.")
