"""Questions about what is ambiguous in a file. Each is shown only if the file needs it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any
from zoneinfo import available_timezones

import streamlit as st

from vrptw_core.files.projection import systems
from vrptw_core.files.sheets.decoding import ENCODINGS
from vrptw_core.files.tables.rows.coordinate_systems import DEGREES, KM, METRES
from vrptw_core.model.units import counted
from vrptw_core.store import Upload

_TWO_WAY_QUESTIONS: dict[str, tuple[str, dict[Any, str]]] = {
    "decimal": (
        "What does 1,234 mean in this file?",
        {",": "1.234 (a decimal)", ".": "1234 (thousands)"},
    ),
    "day_first": ("What is 03/04 in this file?", {True: "3 April", False: "4 March"}),
    "first_row_is_depot": ("One row looks like the depot. Is it?", {True: "Yes", False: "No"}),
    "starts_are_depots": (
        "Where do the vehicles load?",
        {False: "At the depot", True: "Where each one starts"},
    ),
    "merge_lines": (
        "Some rows have the same id and place. What are they?",
        {True: "Lines of one order", False: "Separate orders"},
    ),
    "skip_hidden_rows": ("Plan the hidden rows too?", {False: "Plan them", True: "Leave them out"}),
}
_PLANES = {DEGREES: "Degrees", METRES: "Metres on a flat plane", KM: "Km on a flat plane"}
_EVERY_DATE = "all"


def show(upload: Upload, asked: set[str], on_change: Callable[[Upload], None], key: str) -> None:
    """`asked` are fields of Options. The date format question stays visible once answered."""
    given = vars(upload.options)
    answers = {
        name: _ask(upload, name, f"{key}-{name}")
        for name, value in given.items()
        if name in asked or (name == "day_first" and value is not None)
    }
    if upload.sheet_titles:
        read = [upload.sheet_titles[t.name] for t in upload.tables if t.name in upload.sheet_titles]
        titles = list(dict.fromkeys(upload.sheet_titles.values()))
        chosen = st.multiselect("Sheets to read", titles, read, key=f"{key}-sheets", width=340)
        answers |= {"sheets": tuple(chosen)} if chosen != read else {}
    if upload.guessed_encoding:
        current = upload.options.encoding or upload.guessed_encoding
        names = {current: current} | ENCODINGS
        chosen_one = _select("Text encoding", names, current, f"{key}-encoding")
        answers |= {"encoding": chosen_one} if chosen_one != current else {}
    if any(answer != given[name] for name, answer in answers.items()):
        on_change(upload.with_options(replace(upload.options, **answers)))


def _ask(upload: Upload, name: str, key: str) -> Any:
    given = getattr(upload.options, name)
    if name == "crs":
        names = ({given: given} if given else {}) | _PLANES | systems()
        return _select("What are X and Y?", names, given, key, "Type a name or an EPSG code")
    if name == "timezone":
        return _select("Time zone of the routes", _zones(), given, key, "Type a city")
    if name == "date":
        return _ask_date(upload, key)
    question, labels = _TWO_WAY_QUESTIONS[name]
    index = None if given is None else list(labels).index(given)
    return st.radio(question, labels, index, labels.__getitem__, horizontal=True, key=key)


def _ask_date(upload: Upload, key: str) -> Any:
    given, label = upload.options.date, "Date to plan"
    dates = reading.dates if (reading := upload.reading_or_none) else {}
    if len(dates) < 2:
        return st.date_input(label, given, format="YYYY-MM-DD", key=key, width=200)
    names: dict[Any, str] = {_EVERY_DATE: "All dates together"}
    names |= {date: f"{date:%a %d %b %Y} ({counted(n, 'order')})" for date, n in dates.items()}
    chosen = _select(label, names, given if given in dates else _EVERY_DATE, key)
    return None if chosen == _EVERY_DATE else chosen


def _select(label: str, names: Mapping[Any, str], given: Any, key: str, hint: str = "") -> Any:
    index = list(names).index(given) if given in names else None
    return st.selectbox(
        label, list(names), index, names.__getitem__, key, placeholder=hint, width=340
    )


@cache
def _zones() -> dict[str, str]:
    return {name: name.replace("_", " ") for name in sorted(available_timezones())}
