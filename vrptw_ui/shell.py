"""What surrounds every page: its style, messages from the last action, and error handling."""

from collections.abc import Callable

import streamlit as st
from streamlit.runtime.pages_manager import PagesManager

from . import visitor, widgets

_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 4.1rem 2rem 3rem; }
[data-testid="stMetric"] > div { padding: 0.5rem 0.8rem; }
[data-testid="stToastContainer"] { top: auto; bottom: 0; }
.st-key-figures > div { flex: 1 1 9.5rem; }
.st-key-figures [data-testid="stMetricDelta"] { background: none; padding: 0; }
/* Above the board, each figure takes two lines, so that all of it fits on a laptop's screen. */
.st-key-board-figures [data-testid="stMetric"] > div {
  display: flex; flex-wrap: wrap; align-items: baseline; column-gap: 0.5rem; padding: 0.2rem 0.6rem;
}
.st-key-board-figures [data-testid="stMetric"] > div > * { min-width: 0; }
.st-key-board-figures [data-testid="stMetric"] > div > :nth-child(3) { flex-basis: 100%; }
.st-key-board-figures [data-testid="stMetricValue"] { font-size: 1.2rem; line-height: 1.3; }
.st-key-board-figures [data-testid="stMetricDelta"] p { font-size: 0.8rem; line-height: 1.25; }
:has(> .st-key-board-figures) { margin: -0.4rem 0 -0.5rem; }
.st-key-status-line button { min-height: 0; padding-block: 0.1rem; }
.st-key-board-place [data-stale], .st-key-board-figures [data-stale] { opacity: 1; }
:has(> .st-key-loads-plotly), :has(> .st-key-board-work) { display: none; }
.visitor {
  position: fixed; z-index: 999991; top: 1.15rem; right: 4rem; max-width: 40vw; font-size: 0.875rem;
  overflow: hidden; white-space: nowrap; text-overflow: ellipsis; color: inherit; opacity: 0.75;
}
[data-testid="stElementContainer"]:has(.corner) { position: absolute; }
/* One button in two parts. The second shows only its arrow. */
.st-key-print [data-testid="stButton"] button { border-radius: 0.5rem 0 0 0.5rem; }
.st-key-print [data-testid="stMenuButton"] button {
  border-radius: 0 0.5rem 0.5rem 0; margin-left: -1px; padding-inline: 0.4rem; min-width: 0;
}
.st-key-print [data-testid="stMenuButton"] p { font-size: 0; }
.st-key-printing { position: absolute; visibility: hidden; }
[data-testid="stExpandSidebarButton"] { width: auto; }
[data-testid="stExpandSidebarButton"]::after { content: "Pages"; padding: 0 0.3rem; }
/* Without a pointer a table's toolbar always shows, and would cover what is above it. */
@media (hover: none) { [data-testid="stDataFrame"] { margin-top: 1.6rem; } }
@media (max-width: 640px) { [data-testid="stMainBlockContainer"] { padding: 4.1rem 0.8rem 2rem; } }
</style>"""


def require() -> None:
    """If a server's first visit is a link to a page, Streamlit runs that page without app.py."""
    if PagesManager.uses_pages_directory:
        PagesManager.uses_pages_directory = False
        st.rerun()


def run(page: Callable[[], None]) -> None:
    st.html(_STYLE + visitor.corner(), unsafe_allow_javascript=True)
    widgets.show_messages()
    with widgets.problems():
        page()
