"""Ends work that Python cannot interrupt, when its time is up or a user stops it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from .interface import SolveOptions

_LOOK_EVERY_SECONDS = 0.02


@contextmanager
def halting(
    run: SolveOptions, interrupt: Callable[[], object] = lambda: None
) -> Iterator[NDArray[np.uint8]]:
    """Yields a flag for compiled code to poll. Once it is raised, `interrupt` is called too."""
    halt, finished = np.zeros(1, np.uint8), threading.Event()

    def look() -> None:
        while not finished.wait(_LOOK_EVERY_SECONDS):
            if run.is_over:
                halt[0] = 1
                interrupt()

    watcher = threading.Thread(target=look, name="watch", daemon=True)
    watcher.start()
    try:
        yield halt
    finally:
        finished.set()
        watcher.join()
