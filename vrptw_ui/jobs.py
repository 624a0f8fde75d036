"""Work that goes on whatever the user clicks, and is found again after a reload."""

import logging
import os
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit import runtime

from vrptw_core import InputError
from vrptw_core.api import available_cores

from . import widgets

_MOST_FAILURES_KEPT = 20
# Lower priority than this would starve a solve that shares its core with the browser.
_BEHIND_THE_PAGES = 5


@dataclass
class Job:
    text: str
    fraction: float = 0
    partial: Any = None
    """What there is to show so far."""
    error: InputError | None = None
    stop: threading.Event = field(default_factory=threading.Event)

    def should_stop(self) -> bool:
        closing = (runtime.RuntimeState.STOPPING, runtime.RuntimeState.STOPPED)
        return self.stop.is_set() or (runtime.exists() and runtime.get_instance().state in closing)


# A job that ends well has saved its result, and leaves. One that fails stays until it is read.
_jobs: dict[str, Job] = {}
_starting = threading.Lock()


def find(key: str) -> Job | None:
    return _jobs.get(key)


def is_running(key: str) -> bool:
    return bool((job := find(key)) and not job.error)


def _running() -> int:
    return max(1, sum(not job.error for job in list(_jobs.values())))


def fair_share_of_cores() -> int:
    return max(1, available_cores() // _running())


def start(key: str, text: str, work: Callable[[Job], None]) -> None:
    job = Job(text)

    def run() -> None:
        if sys.platform == "linux":  # where this affects only the thread, and those that it starts
            os.nice(_BEHIND_THE_PAGES)
        try:
            work(job)
            del _jobs[key]
        except InputError as error:
            job.error = type(error)(*error.problems)  # without the traceback, which holds matrices
        except Exception as error:
            logging.getLogger(__name__).exception("%s failed", text)
            job.error = InputError(
                f"That failed unexpectedly ({type(error).__name__}: "
                f"{error}). Nothing saved was changed."
            )

    with _starting:
        if not is_running(key):
            for old in [name for name, other in list(_jobs.items()) if other.error][
                :-_MOST_FAILURES_KEPT
            ]:
                dismiss(old)
            _jobs[key] = job
            threading.Thread(target=run, name=key, daemon=True).start()


def dismiss(key: str) -> None:
    if not is_running(key):
        _jobs.pop(key, None)


def watch(
    key: str, show_partial: Callable[[Any], None] = lambda _: None, *, stop: str = "Stop"
) -> Job | None:
    """Shows a job's progress until it ends, and then reruns the page; or shows why it failed."""

    # Many tabs that all ask twice a second would leave the server no time to solve.
    @st.fragment(run_every=min(0.5 * _running(), 3))
    def progress() -> None:
        if (job := find(key)) is None or job.error:
            st.rerun()
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(
                    min(max(job.fraction, 0), 1.0),
                    "Stopping" if job.stop.is_set() else widgets.text(job.text),
                )
                st.button(
                    stop,
                    key=f"stop-{key}",
                    icon=":material/stop:",
                    on_click=job.stop.set,
                    help="Keeps what is done so far.",
                )
            if job.partial:
                show_partial(job.partial)

    if (job := find(key)) and job.error:
        widgets.show_problems(job.error)
        st.button("Dismiss", key=f"dismiss-{key}", on_click=dismiss, args=(key,))
    elif job:
        progress()
    return job
