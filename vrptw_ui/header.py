"""The bar at the top of a page: choose a scenario, upload one, and manage it."""

import datetime
from typing import Any

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.dispatch.day import started_afresh
from vrptw_core.examples import EXAMPLES, example
from vrptw_core.files.scenario_file import write_scenario
from vrptw_core.store import date_of, day_key
from vrptw_core.store.setup import can_stand

from . import widgets
from .session_state import Workspace, ask_to_open
from .upload import choosing

_DAYS_LISTED = 5
_CLOSINGS = "manage-closings"


def bar(space: Workspace) -> Any:
    """Returns the bar, for a page to add its own controls to."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        _choose(space)
        with st.popover("Upload orders", icon=":material/upload:", key=f"upload-{space.id}"):
            choosing.offer(space, "header")
        with st.popover("Manage", key=space.key(f"manage-{st.session_state.get(_CLOSINGS)}")):
            _manage(space)
        if space.is_read_only:
            st.caption("A viewer cannot change this.", width="content")
            if st.button("Try changes in a copy", icon=":material/content_copy:"):
                space.copy()
                st.rerun()
    if space.is_behind and not space.date:
        _catch_up(space)
    return row


def description(space: Workspace) -> None:
    if space.scenario.description:
        st.caption(widgets.text(space.scenario.description))


def _choose(space: Workspace) -> None:
    names, today = space.store.names(), datetime.date.today()
    dates = {date for key in names if (date := date_of(key))}
    dates |= {today} if space.setup.open() else set()
    near = sorted(dates, key=lambda date: abs(date - today))[:_DAYS_LISTED]
    labels = {day_key(d): widgets.day_name(d) for d in sorted({*near, *filter(None, [space.date])})}
    for key, (name, saved_at) in names.items():
        if not date_of(key):
            kind = (
                "Upload: "
                if key == space.id and space.saved.is_draft
                else "What-if: " * bool(dates)
            )
            when = datetime.datetime.fromisoformat(saved_at)
            labels[key] = f"{kind}{name or 'Untitled'} · {when:%d %b %H:%M}"
    labels |= {name: f"Example: {example(name).name}" for name in EXAMPLES}
    labels.setdefault(space.id, f"{space.scenario.name} (deleted)")
    ids = list(labels)
    key, shown = space.key("scenario"), space.id

    def open_the_choice() -> None:
        # Streamlit may also call this for a list that has just been replaced, with its first value.
        if (chosen := st.session_state.get(key, shown)) != shown:
            ask_to_open(chosen)

    # A callback also hears of a choice in a list that an edit on the board has just outdated.
    st.selectbox(
        "Scenario",
        ids,
        ids.index(space.id),
        format_func=_told_apart(labels).__getitem__,
        key=key,
        on_change=open_the_choice,
        label_visibility="collapsed",
        width=340,
    )


def _told_apart(labels: dict[str, str]) -> dict[str, str]:
    taken = list(labels.values())
    return {
        key: f"{label} ({key[:4]})" if taken.count(label) > 1 else label
        for key, label in labels.items()
    }


def _manage(space: Workspace) -> None:
    scenario = space.scenario
    with widgets.problems():
        if not (space.date or space.is_read_only):
            name = st.text_input(
                "Name", scenario.name, key=f"name-{space.id}-{scenario.name}", max_chars=120
            )
            if name != scenario.name:
                space.save(scenario.replace(name=name), "Renamed.")
        label = "Copy as a what-if" if space.date else "Make a copy"
        if st.button(label, icon=":material/content_copy:", type="tertiary"):
            space.copy()
            st.rerun()
        is_the_setup = space.date and space.setup.is_followed_by(space.date)
        if can_stand(scenario) and not (is_the_setup or space.is_viewer):
            hint = "Your days are then planned with its depots, fleet, settings and roads."
            if st.button("Use as our set-up", icon=":material/home:", type="tertiary", help=hint):
                space.setup.save(scenario)
                space.setup.set_assumed(())
                widgets.tell("The set-up was saved. Days that have not begun now use it.")
                st.rerun()
        if st.button("Start an empty scenario", icon=":material/add:", type="tertiary"):
            space.create(Scenario(name="New scenario"))
            st.switch_page("pages/orders.py")
    widgets.download(
        "Download as a scenario file",
        lambda: write_scenario(scenario).encode(),
        f"{scenario.name}.json",
        type="tertiary",
    )

    def delete() -> None:
        space.store.delete(space.id)
        space.open_home()

    if (
        scenario.progress
        and not space.is_read_only
        and _asks("Clear the day's progress", "restart_alt")
    ):
        widgets.confirm_delete(
            "Every report, and the record of what is done,",
            lambda: space.change(started_afresh(space.book, scenario, space.date)),
        )
    is_fixed = space.is_example or space.is_read_only
    if not space.date and _asks("Delete this scenario", "delete", disabled=is_fixed):
        widgets.confirm_delete(f"'{scenario.name}', with its plans and studies,", delete)
    st.caption("Everything is saved as you go. The address in the browser reopens this scenario.")


def _asks(label: str, icon: str, *, disabled: bool = False) -> bool:
    """A button that opens a dialog. A new key closes the menu, which would cover that dialog."""

    def close() -> None:
        st.session_state[_CLOSINGS] = st.session_state.get(_CLOSINGS, 0) + 1

    return st.button(
        label, icon=f":material/{icon}:", type="tertiary", disabled=disabled, on_click=close
    )


def _catch_up(space: Workspace) -> None:
    st.warning(
        "This scenario was changed or deleted in another tab. You "
        "are looking at the earlier version.",
        icon=":material/sync_problem:",
    )
    with widgets.row():
        if st.button("Load the latest"):
            if not space.open(space.id):
                space.open_home()
            st.rerun()
        if st.button("Keep mine as a copy"):
            space.copy()
            st.rerun()
