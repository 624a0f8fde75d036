"""How an uploaded file was read, for the user to check and correct before planning."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import streamlit as st

from vrptw_core import InputError, Scenario
from vrptw_core.dispatch.rereading import with_new_reading, with_reread_orders
from vrptw_core.files.tables import QuestionError
from vrptw_core.model.notices import alerts_among, is_alert
from vrptw_core.store import Mappings, Upload
from vrptw_core.views.order_summary import order_figures

from .. import widgets
from ..session_state import Workspace
from ..starting import planning_form
from . import columns, flagged_rows, questions


@dataclass(frozen=True)
class Review:
    workspace: Workspace
    upload: Upload
    on_change: Callable[[Upload], None]
    key: str
    is_one_day: bool = True
    """In the order book, each order has its own day."""

    def apply(self, changed: Upload) -> None:
        if changed.reading_or_none:
            Mappings(self.workspace.database).remember(changed)
        self.on_change(changed)

    @property
    def notices(self) -> tuple[str, ...]:
        reading = self.upload.reading_or_none
        if reading is None:
            return ()
        return reading.notices if self.is_one_day else reading.about_the_file

    def show_questions(self) -> None:
        """Shows the errors and warnings about the file, and the questions that resolve them."""
        asked: set[str] = set()
        try:
            asked |= self.upload.reading.questions - (set() if self.is_one_day else {"date"})
            if self.is_one_day:
                self.upload.reading.scenario()  # its rows can contradict each other
        except InputError as error:
            widgets.show_problems(error)
            asked |= {error.option} if isinstance(error, QuestionError) else set()
        if alerts := alerts_among(self.notices):
            st.warning(widgets.listed(alerts), icon=":material/warning:")
        with widgets.problems(), st.container(horizontal=True, gap="medium"):
            questions.show(self.upload, asked, self.apply, self.key)

    def show_rows(self) -> None:
        with widgets.problems():
            for table in self.upload.tables if self.upload.reading_or_none else ():
                flagged_rows.show(self.upload, table, self.on_change, f"{self.key}-{table.name}")

    def show_columns(self) -> None:
        with widgets.problems():
            for table in self.upload.tables:
                if len(self.upload.tables) > 1:
                    st.markdown(f"##### {widgets.text(table.name)} ({table.role})")
                columns.show(
                    table,
                    lambda new: self.apply(self.upload.with_table(new)),
                    f"{self.key}-{table.name}",
                )
        if notes := [notice for notice in self.notices if not is_alert(notice)]:
            st.caption(widgets.listed(notes))


def is_pending(workspace: Workspace) -> bool:
    upload = workspace.saved.upload
    return upload is not None and not upload.is_confirmed


def show(workspace: Workspace) -> None:
    """Shows the review in full until the user has confirmed it, and collapsed after that."""
    if (upload := workspace.saved.upload) is None:
        return

    def read_again(changed: Upload) -> None:
        workspace.change(_read_again(workspace, changed), changed)
        st.rerun()

    has_several_dates = len(reading.dates) > 1 if (reading := upload.reading_or_none) else False
    is_one_day = not (has_several_dates and planning_form.is_for_a_day(workspace))
    review = Review(workspace, upload, read_again, workspace.key("upload"), is_one_day)
    if upload.is_confirmed:
        review.show_rows()
        expander = st.expander(
            "How the file was read", key=f"reading-{workspace.id}", on_change="rerun"
        )
        if expander.open:
            with expander:
                review.show_questions()
                review.show_columns()
        return
    is_read = bool(workspace.scenario.orders and upload.reading_or_none)
    is_guessed = any(c.basis == "values" or c.reason for t in upload.tables for c in t.columns)
    if is_read and not (is_guessed or upload.has_doubts or alerts_among(review.notices)):
        planning_form.ask(workspace, before_planning=_confirm)
        st.subheader("How the file was read", anchor=False)
        review.show_questions()
        review.show_rows()
        review.show_columns()
        return
    left, right = st.columns([3, 2], gap="large")
    with left:
        st.subheader("Check how the file was read", anchor=False)
        if is_read:
            widgets.metrics(order_figures(workspace.scenario))
        review.show_questions()
        review.show_rows()
        review.show_columns()
    if is_read:
        with right:
            planning_form.form(
                workspace, planning_form.pick_depot(workspace, height=290), before_planning=_confirm
            )


def _confirm(workspace: Workspace) -> None:
    assert workspace.saved.upload
    upload = workspace.saved.upload
    confirmed = upload.confirmed()
    Mappings(workspace.database).remember(
        replace(upload, options=confirmed.options, is_confirmed=True)
    )
    workspace.change(_read_again(workspace, confirmed), confirmed)


def _read_again(workspace: Workspace, new: Upload) -> Scenario:
    """If the file cannot be read with these columns, the scenario stays as it is."""
    key = f"last-reading-{workspace.id}"
    if workspace.saved.upload and (old := workspace.saved.upload.reading_or_none):
        st.session_state[key] = old
    if new.reading_or_none is None:
        return workspace.scenario
    reread = with_reread_orders if workspace.date else with_new_reading
    return reread(workspace.scenario, st.session_state.pop(key, None), new.reading)


def hold(state: str, upload: Upload) -> None:
    """Stores an upload of additional orders in the session under this key, for `pending`."""
    is_clean = upload.reading_or_none is not None and not upload.has_doubts
    _keep(state, replace(upload, is_confirmed=is_clean))


def pending(workspace: Workspace, state: str, *, is_one_day: bool) -> Upload | None:
    """Returns the stored upload if it is clean or confirmed. Until then, shows its review."""
    upload: Upload = st.session_state[state]
    if upload.is_confirmed:
        return upload

    def keep(changed: Upload) -> None:
        _keep(state, changed)
        st.rerun()

    review = Review(
        workspace, upload, keep, f"{state}-{st.session_state[f'{state}-changes']}", is_one_day
    )
    review.show_questions()
    review.show_rows()
    review.show_columns()
    reading = upload.reading_or_none
    is_usable = (
        reading and not reading.blocking and (is_one_day or "day_first" not in reading.questions)
    )
    if st.button("Use these orders", type="primary", disabled=not is_usable):
        review.apply(replace(upload, is_confirmed=True))
    return None


def _keep(state: str, upload: Upload) -> None:
    """Counting the changes gives the controls fresh keys."""
    changes = st.session_state.get(f"{state}-changes", 0)
    st.session_state.update({state: upload, f"{state}-changes": changes + 1})
