"""Runs a long step on a map in a process of its own, which frees its memory and can be stopped."""

import os
import subprocess
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from .services import ServiceError

_POLL_S = 0.2


def run_step(
    command: Sequence[str | Path],
    *,
    folder: Path,
    failure: str,
    while_waiting: Callable[[], None],
    variables: Mapping[str, str] | None = None,
) -> None:
    """`failure` begins the message if it fails. `while_waiting` may raise to end the process."""
    environment = {**os.environ, **(variables or {})}
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log) as process,
    ):
        try:
            while not _has_ended(process):
                while_waiting()
        finally:
            process.kill()
        if process.returncode < 0:
            raise ServiceError(
                f"{failure}: the program that reads it was ended, perhaps for lack of memory."
            )
        if process.returncode:
            log.seek(0)
            lines = log.read().decode(errors="replace").strip().splitlines() or ["no message"]
            raise ServiceError(f"{failure}: {lines[-1]:.300}")


def _has_ended(process: "subprocess.Popen[bytes]") -> bool:
    try:
        process.wait(_POLL_S)
    except subprocess.TimeoutExpired:
        return False
    return True
