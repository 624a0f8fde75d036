"""The board on the page, under the plan's figures."""

import gc
from functools import cache
from importlib.resources import files

import plotly.graph_objects as go
import streamlit as st

from vrptw_core.views.scripts import join_modules

from .. import visitor, widgets
from ..session_state import Workspace
from .server import BoardServer, stamp_of

_KEY = "board"
_board = st.components.v2.component(
    "planning_board",
    js=join_modules(__package__, "main.js"),
    css=files(__package__).joinpath("board.css").read_text("utf-8"),
    isolate_styles=False,  # Plotly's styles do not reach into a shadow root
)


@cache
def _freeze_loaded_objects() -> None:
    """Runs once. Garbage collection then skips the libraries' objects, and delays no drag."""
    gc.freeze()


def show(workspace: Workspace) -> None:
    _freeze_loaded_objects()
    # Drawing any chart loads Plotly into the page, where the board's timeline then finds it.
    with st.container(key="loads-plotly"):
        widgets.chart(go.Figure(layout={"template": "none", "height": 10}), "blank")
    server: BoardServer = st.session_state.setdefault("board-server", BoardServer())
    server.page_stamp = stamp_of(workspace, workspace.plan_id)
    _figures_and_board(workspace, server)


@st.fragment
def _figures_and_board(workspace: Workspace, server: BoardServer) -> None:
    """A fragment, so that a gesture does not run the page. The board asks for that when idle."""
    figures, place = st.container(key="board-figures"), st.container(key="board-place")
    with st.container(key="board-work"):
        # A request is state, not a trigger, so a run that is interrupted does not lose it.
        needs_rerun = server.answer(workspace, (st.session_state.get(_KEY) or {}).get("request"))
        plan = server.plan_of(workspace)
    if needs_rerun or plan is None:
        st.rerun()
    with place:
        data = {"stamp": server.stamp, "answered": server.answered, "reply": server.reply}
        data["changesUrl"] = f"{visitor.base_path()}/changes"
        _board(key=_KEY, data=data, on_request_change=lambda: None)
    with figures:
        widgets.figures(plan)
