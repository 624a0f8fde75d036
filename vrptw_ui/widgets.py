"""Shared widgets. Text from a user must be escaped with `text` before it is shown as Markdown."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from vrptw_core import InputError, Plan, Scenario
from vrptw_core.files.exports.rows import Row
from vrptw_core.files.tables.values.times import TimeReader
from vrptw_core.files.tables.writing import clock
from vrptw_core.model import Place
from vrptw_core.model.orders import Window
from vrptw_core.store import StoreError
from vrptw_core.views.columns import columns_of
from vrptw_core.views.headline import Figure, headline_figures

T = TypeVar("T")
P = TypeVar("P", bound=Place)
_MAX_LINES = 12


def text(value: object) -> str:
    """Escapes Markdown."""
    # The invisible joiner keeps addresses from turning into links, and :name: into an emoji.
    plain = re.sub(
        r"(?<=\w):(?=//)|(?<=www)\.|@|:(?=[a-z_+])", "\\g<0>\u2060", " ".join(str(value).split())
    )
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", plain)


def listed(lines: Sequence[object], most: int = _MAX_LINES) -> str:
    """A Markdown list. Hints about command-line flags are removed, since pages have controls."""
    more = [f"and {len(lines) - most:,} more"] if len(lines) > most else []
    shown = [re.sub(r" \(--[a-z-]+( [\w:/=]+)?\)", "", str(line)) for line in lines[:most]]
    if len(lines) == 1:
        return text(shown[0])
    return "\n".join(f"- {text(line)}" for line in (*shown, *more))


def show_problems(error: InputError) -> None:
    st.error(listed(error.problems), icon=":material/error:")
    if len(error.problems) > _MAX_LINES:
        table([{"Problem": problem} for problem in error.problems])


@contextmanager
def problems() -> Iterator[None]:
    """Shows an InputError as a message. The rest of the page is still drawn."""
    try:
        yield
    except InputError as error:
        show_problems(error)
        if isinstance(error, StoreError):  # the message may be out of sight, below a table
            st.toast("The database cannot be used, so nothing was saved.", icon=":material/error:")


def tell(*lines: str, warning: bool = False) -> None:
    """Queues a message, which is shown after the next rerun."""
    st.session_state.setdefault("messages", []).append((lines, warning))


def show_messages() -> None:
    with st.container():
        for lines, is_warning in st.session_state.pop("messages", []):
            if is_warning:
                st.warning(listed(lines, len(lines)), icon=":material/warning:")
            else:
                st.toast(listed(lines), icon=":material/check:")


def day_name(date: datetime.date) -> str:
    days = (date - datetime.date.today()).days
    prefix = {-1: "Yesterday, ", 0: "Today, ", 1: "Tomorrow, "}.get(days, "")
    return f"{prefix}{date:%A} {date.day} {date:%B}" + f" {date.year}" * (abs(days) > 180)


def window_text(scenario: Scenario, window: Window | None) -> str:
    return "-".join(clock(scenario, time) for time in window or ())


def read_windows(scenario: Scenario, typed: str, what: str) -> list[Window]:
    """`what` names the field, at the start of an error message."""
    reader = TimeReader(
        unit="minutes",
        day_first=None,
        first_day=None,
        small_numbers_are_hours=not scenario.unitless,
    )
    try:
        return [found[0] for found in reader.windows(typed.strip())] if typed.strip() else []
    except ValueError as error:
        raise InputError(f"{what} '{typed}' {error}.") from None


def read_window(scenario: Scenario, typed: str, what: str) -> Window | None:
    """None if it is blank."""
    windows = read_windows(scenario, typed, what)
    if len(windows) > 1:
        raise InputError(f"{what} must be a single time range, such as 09:00-17:00.")
    return windows[0] if windows else None


def by_label(places: Sequence[P]) -> dict[str, P]:
    """Places by unique label, for a select box. Places that share a name also show their ids."""
    counts = Counter(place.label for place in places)
    labels = (p.label if counts[p.label] == 1 else f"{p.label} ({p.id})" for p in places)
    found: dict[str, P] = {}
    for label, place in zip(labels, places, strict=True):
        found[f"{label}, at {place.spot}" if label in found else label] = place
    return found


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def sections(key: str, parts: Mapping[str, T]) -> T:
    """Like tabs, but only the chosen one runs, and the choice is kept when the page changes."""
    chosen = st.segmented_control(
        "Section",
        list(parts),
        default=next(iter(parts)),
        required=True,
        key=f"section-{key}",
        label_visibility="collapsed",
        persist_state="session",
    )
    return parts[chosen]


def chart(figure: go.Figure, key: str, **options: Any) -> Any:
    ink = "#e8edf2" if is_dark() else "#17212b"
    figure.update_layout(font={"family": "Source Sans, sans-serif", "size": 13, "color": ink})
    config = {"displayModeBar": False}
    return st.plotly_chart(
        figure, key=key, theme=None, config=config, height=figure.layout.height, **options
    )


def table(rows: Sequence[Row], *, most: int = 12, **options: Any) -> Any:
    frame = pd.DataFrame(rows)
    formats = {
        name: st.column_config.NumberColumn(format=_number_format(frame[name]))
        for name in frame.select_dtypes("number")
    }
    # The grid fits a column to its usual text, which would cut off an unusually long one.
    for name in frame.columns.difference(list(formats)):
        lengths = frame[name].dropna().astype(str).str.len()
        if lengths.max() > max(14, 2 * lengths.median()):
            formats[name] = st.column_config.Column(width=column_width(lengths.max()))
    return st.dataframe(
        frame,
        hide_index=True,
        placeholder="",
        row_height=31,
        height=38 + 31 * min(max(len(rows), 1), most),
        column_config=formats | options.pop("column_config", {}),
        **options,
    )


def measures(rows: Sequence[Row]) -> None:
    """A table with one measure per row, so that each row has its own number format."""
    columns = list(columns_of(rows))
    numeric = st.column_config.TextColumn(alignment="right")
    texts = zip(*(column.cells for column in columns), strict=True)
    table(
        [dict(zip((column.header for column in columns), row, strict=True)) for row in texts],
        most=len(rows),
        column_config={column.header: numeric for column in columns if column.is_numeric},
    )


def column_width(characters: int) -> int:
    """In pixels."""
    return int(min(20 + 6.5 * characters, 420))


def _number_format(column: pd.Series) -> str:
    """The same decimals all the way down, so that digits line up."""
    values = column.dropna().astype(float)
    needed = next((d for d in range(5) if (values.round(d) - values).abs().lt(1e-9).all()), None)
    if needed is None or (needed > 2 and values.abs().max() >= 100):
        return "localized"
    return f"%,.{needed}f"


def cells(frame: pd.DataFrame) -> dict[Any, dict[str, Any]]:
    """An edited table by row label, with None for every kind of blank."""
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    labels = (label if pd.notna(label) else f"new {at}" for at, label in enumerate(frame.index))
    return dict(zip(labels, rows, strict=True))


def figures(plan: Plan) -> None:
    metrics(headline_figures(plan))


def metrics(shown: Sequence[Figure]) -> None:
    with st.container(horizontal=True, key="figures", gap="xsmall"):
        for figure in shown:
            st.metric(
                figure.label,
                text(figure.value),
                text(figure.note),
                delta_color="off",
                delta_arrow="off",
                border=True,
            )


def row() -> Any:
    """Controls side by side, which wrap on a narrow screen."""
    return st.container(horizontal=True, vertical_alignment="bottom")


def download(label: str, make: bytes | Callable[[], bytes], name: str, **options: Any) -> None:
    """Given a function, the file is made only when the button is pressed."""
    safe = re.sub(r"[^\w.-]+", "-", name).strip("-.")[-80:]
    st.download_button(
        label, make, file_name=safe, on_click="ignore", **{"icon": ":material/download:", **options}
    )


@st.dialog("Delete permanently?")
def confirm_delete(what: str, delete: Callable[[], None]) -> None:
    st.write(f"{text(what)} will be deleted. This cannot be undone.")
    with row():
        is_confirmed = st.button("Delete", type="primary")
        is_cancelled = st.button("Cancel")
    with problems():
        if is_confirmed:
            delete()
        if is_confirmed or is_cancelled:
            st.rerun()
