"""Stops work that Python cannot interrupt, when the time limit is reached or a user stops it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from .interface import SolveOptions

_POLL_SECONDS = 0.02


@contextmanager
def stop_flag(
    run: SolveOptions, interrupt: Callable[[], object] = lambda: None
) -> Iterator[NDArray[np.uint8]]:
    """Yields a stop flag for compiled code to poll. When it is set, `interrupt` is also called."""
    halt, finished = np.zeros(1, np.uint8), threading.Event()

    def poll() -> None:
        while not finished.wait(_POLL_SECONDS):
            if run.is_over:
                halt[0] = 1
                interrupt()

    watcher = threading.Thread(target=poll, name="watch", daemon=True)
    watcher.start()
    try:
        yield halt
    finally:
        finished.set()
        watcher.join()
