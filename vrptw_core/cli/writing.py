"""The files that commands write: checked before the work, and written before the output."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..files.exports import format_for
from ..model import InputError, Plan
from .output import say

OutputFile = tuple[Path | None, Callable[[Path], bytes]]
"""The path, or None if the file was not asked for, and the function that makes its content."""


def check_not_an_input(path: Path | None, inputs: Iterable[Path | None]) -> None:
    if path and path.resolve() in {each.resolve() for each in inputs if each}:
        raise InputError(f"Writing {path} would overwrite the input; choose another name.")


def check_plan_file(path: Path | None, *, on_globe: bool = True) -> None:
    if path is not None:
        format_for(path.name, on_globe=on_globe)
    check_writable(path)


def check_writable(path: Path | None) -> None:
    """Called before solving, so that the user does not wait for a result that cannot be saved."""
    if path is None:
        return
    try:
        if not path.parent.is_dir():
            raise InputError(f"{path} cannot be written: there is no folder {path.parent}.")
        if path.is_file() or path.is_dir():  # on Windows, Excel locks a file that it has open
            os.close(os.open(path, os.O_WRONLY))
    except OSError as error:
        raise InputError(_failure(path, error)) from error


def plan_file(path: Path | None, plan: Plan) -> OutputFile:
    return path, lambda path: format_for(path.name).write(plan)


@contextmanager
def files_first(*files: OutputFile) -> Iterator[None]:
    """Writes the files, and then runs the block that prints the result.

    A closed pipe therefore cannot lose a file, and a full disk cannot lose the printed result.
    """
    written, failures = [], []
    for path, make in files:
        if path is not None:
            content = make(path)
            try:
                path.write_bytes(content)
                written.append(path)
            except OSError as error:
                failures.append(_failure(path, error))
    yield
    for path in written:
        say(f"Wrote {path}", error=True)
    if failures:
        raise InputError(*failures)


def _failure(path: Path, error: OSError) -> str:
    advice = " If it is open in another program, close it." * isinstance(error, PermissionError)
    return f"{path} cannot be written: {error.strerror}.{advice}"
