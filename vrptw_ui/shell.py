"""What surrounds every page: its style, messages from the last click, and errors in plain words."""

from collections.abc import Callable

import streamlit as st

from . import widgets

_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 3.6rem 2rem 3rem; }
[data-testid="stMetric"] { padding: 0.55rem 0.8rem; }
.st-key-figures > div { flex: 1 1 9.5rem; }
.st-key-figures [data-testid="stMetricDelta"] { background: none; padding: 0; }
@media (max-width: 640px) { [data-testid="stMainBlockContainer"] { padding: 3.6rem 0.8rem 2rem; } }
</style>"""


def run(page: Callable[[], None]) -> None:
    st.html(_STYLE)
    widgets.show_messages()
    with widgets.problems():
        page()
