"""Shows the progress of a background job."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from vrptw_core import jobs

from . import widgets


def watch(
    key: str,
    show_partial: Callable[[Any], None] = lambda _: None,
    *,
    stop: str = "Stop",
    may_stop: bool = True,
) -> jobs.Job | None:
    """Shows a job's progress until it ends, and then reruns the page; or shows why it failed."""

    # If many tabs all polled twice per second, the server would have no time left to solve.
    @st.fragment(run_every=min(0.5 * jobs.running_count(), 3))
    def progress() -> None:
        if (job := jobs.find(key)) is None or job.error:
            st.rerun()
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(
                    min(max(job.fraction, 0), 1.0),
                    "Stopping" if job.stop.is_set() and not job.then else widgets.text(job.text),
                )
                st.button(
                    stop,
                    key=f"stop-{key}",
                    icon=":material/stop:",
                    on_click=job.stop.set,
                    disabled=not may_stop,
                    help="Stops now, and keeps the results so far.",
                )
            if job.partial:
                show_partial(job.partial)

    if (job := jobs.find(key)) and job.error:
        widgets.show_problems(job.error)
        st.button("Dismiss", key=f"dismiss-{key}", on_click=jobs.dismiss, args=(key,))
    elif job:
        progress()
    return job


def watch_quietly(key: str, text: str) -> None:
    """Shows only a caption, for a job that the user does not need to wait for."""

    @st.fragment(run_every=1)
    def waiting() -> None:
        if not jobs.is_running(key):
            st.rerun()
        st.caption(f"{text}…")

    if jobs.is_running(key):
        with st.container(key="in-the-background"):
            waiting()
    else:
        watch(key)
