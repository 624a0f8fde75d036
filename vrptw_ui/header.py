"""The bar at the top of a page: choose a scenario, upload one, and manage it."""

import datetime
from typing import Any

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.dispatch.day import with_progress_cleared
from vrptw_core.examples import EXAMPLES, example
from vrptw_core.files.scenario_file import write_scenario
from vrptw_core.store import date_of, day_key
from vrptw_core.store.setup import can_be_setup

from . import widgets
from .session_state import Workspace, ask_to_open
from .upload import file_picker

_DAYS_LISTED = 5
_MENU_VERSION = "manage-menu-version"


def bar(workspace: Workspace) -> Any:
    """Returns the bar, so that a page can add its own controls."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        _choose(workspace)
        with st.popover("Upload orders", icon=":material/upload:", key=f"upload-{workspace.id}"):
            file_picker.show(workspace, "header")
        with st.popover(
            "Manage", key=workspace.key(f"manage-{st.session_state.get(_MENU_VERSION)}")
        ):
            _manage(workspace)
        if workspace.is_read_only:
            st.caption("A viewer cannot change this.", width="content")
            if st.button("Try changes in a copy", icon=":material/content_copy:"):
                workspace.copy()
                st.rerun()
    if workspace.is_behind and not workspace.date:
        _warn_about_newer_version(workspace)
    return row


def description(workspace: Workspace) -> None:
    if workspace.scenario.description:
        st.caption(widgets.text(workspace.scenario.description))


def _choose(workspace: Workspace) -> None:
    names, today = workspace.store.names(), datetime.date.today()
    dates = {date for key in names if (date := date_of(key))}
    dates |= {today} if workspace.setup.open() else set()
    near = sorted(dates, key=lambda date: abs(date - today))[:_DAYS_LISTED]
    labels = {
        day_key(d): widgets.day_name(d) for d in sorted({*near, *filter(None, [workspace.date])})
    }
    for key, (name, saved_at) in names.items():
        if not date_of(key):
            kind = (
                "Upload: "
                if key == workspace.id and workspace.saved.is_draft
                else "What-if: " * bool(dates)
            )
            when = datetime.datetime.fromisoformat(saved_at)
            labels[key] = f"{kind}{name or 'Untitled'} · {when:%d %b %H:%M}"
    labels |= {name: f"Example: {example(name).name}" for name in EXAMPLES}
    labels.setdefault(workspace.id, f"{workspace.scenario.name} (deleted)")
    ids = list(labels)
    key, shown = workspace.key("scenario"), workspace.id

    def open_the_choice() -> None:
        # Streamlit may also call this for a list that has just been replaced, with its first value.
        if (chosen := st.session_state.get(key, shown)) != shown:
            ask_to_open(chosen)

    # A callback receives the choice even if an edit on the board has just changed the list's key.
    st.selectbox(
        "Scenario",
        ids,
        ids.index(workspace.id),
        format_func=_unique_labels(labels).__getitem__,
        key=key,
        on_change=open_the_choice,
        label_visibility="collapsed",
        width=340,
    )


def _unique_labels(labels: dict[str, str]) -> dict[str, str]:
    taken = list(labels.values())
    return {
        key: f"{label} ({key[:4]})" if taken.count(label) > 1 else label
        for key, label in labels.items()
    }


def _manage(workspace: Workspace) -> None:
    scenario = workspace.scenario
    with widgets.problems():
        if not (workspace.date or workspace.is_read_only):
            name = st.text_input(
                "Name", scenario.name, key=f"name-{workspace.id}-{scenario.name}", max_chars=120
            )
            if name != scenario.name:
                workspace.save(scenario.replace(name=name), "Renamed.")
        label = "Copy as a what-if" if workspace.date else "Make a copy"
        if st.button(label, icon=":material/content_copy:", type="tertiary"):
            workspace.copy()
            st.rerun()
        is_the_setup = workspace.date and workspace.setup.is_followed_by(workspace.date)
        if can_be_setup(scenario) and not (is_the_setup or workspace.is_viewer):
            hint = "Use this scenario's depots, fleet, settings and roads for your daily plans."
            if st.button("Use as our set-up", icon=":material/home:", type="tertiary", help=hint):
                workspace.setup.save(scenario)
                workspace.setup.set_assumed(())
                widgets.tell("The set-up was saved. It applies to all days that have not started.")
                st.rerun()
        if st.button("Start an empty scenario", icon=":material/add:", type="tertiary"):
            workspace.create(Scenario(name="New scenario"))
            st.switch_page("pages/orders.py")
    widgets.download(
        "Download as a scenario file",
        lambda: write_scenario(scenario).encode(),
        f"{scenario.name}.json",
        type="tertiary",
    )

    def delete() -> None:
        workspace.store.delete(workspace.id)
        workspace.open_home()

    if (
        scenario.progress
        and not workspace.is_read_only
        and _dialog_button("Clear the day's progress", "restart_alt")
    ):
        widgets.confirm_delete(
            "All drivers' reports, and the record of completed stops,",
            lambda: workspace.change(
                with_progress_cleared(workspace.book, scenario, workspace.date)
            ),
        )
    is_protected = workspace.is_example or workspace.is_read_only
    if not workspace.date and _dialog_button(
        "Delete this scenario", "delete", disabled=is_protected
    ):
        widgets.confirm_delete(f"'{scenario.name}', with its plans and studies,", delete)
    st.caption("Changes are saved automatically. Bookmark this page to return to this scenario.")


def _dialog_button(label: str, icon: str, *, disabled: bool = False) -> bool:
    """A button that opens a dialog. A new key closes the menu, which would cover that dialog."""

    def close() -> None:
        st.session_state[_MENU_VERSION] = st.session_state.get(_MENU_VERSION, 0) + 1

    return st.button(
        label, icon=f":material/{icon}:", type="tertiary", disabled=disabled, on_click=close
    )


def _warn_about_newer_version(workspace: Workspace) -> None:
    st.warning(
        "This scenario was changed or deleted in another tab. You "
        "are looking at the earlier version.",
        icon=":material/sync_problem:",
    )
    with widgets.row():
        if st.button("Load the latest version"):
            if not workspace.open(workspace.id):
                workspace.open_home()
            st.rerun()
        if st.button("Save my version as a copy"):
            workspace.copy()
            st.rerun()
