"""How kernels are compiled, and where the machine code is kept."""

import hashlib
import os
import sys
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

from .one_pass import LinkOnly, OnePass

F = TypeVar("F", bound=Callable[..., Any])

# Reference counting on the arrays in a named tuple costs more than the search itself, so it is off.
_OPTIONS: dict[str, Any] = {"_nrt": False, "nogil": True, "error_model": "numpy"}
_INTERNAL: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


ONE_AT_A_TIME = threading.Lock()


class KernelCache:
    """A folder named after all the sources, since Numba notices edits only to an entry's file."""

    def __init__(self, *sources: Path) -> None:
        setup = sources, sys.version, numba.__version__, numba.config.BOUNDSCHECK
        digest = hashlib.sha256(str(setup).encode())
        for source in sorted(file for folder in sources for file in folder.rglob("*.py")):
            digest.update(source.read_bytes() + str(source.stat().st_mtime).encode())
        self.folder = _writable(f"kernels-{digest.hexdigest()[:16]}", sources[0] / "__pycache__")

    def entry(self, function: F) -> F:
        """A kernel that Python calls. It is cached on disk with all that it calls."""
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(self.folder)
        try:
            options = {**_OPTIONS, "no_cfunc_wrapper": True, "pipeline_class": OnePass}
            return cast(F, numba.njit(cache=True, **options)(function))
        finally:
            numba.config.CACHE_DIR = before

    @property
    def is_complete(self) -> bool:
        return (self.folder / "complete").exists()

    def mark_complete(self) -> None:
        (self.folder / "complete").touch()


def _writable(name: str, preferred: Path) -> Path:
    chosen = [Path(folder)] if (folder := os.environ.get("NUMBA_CACHE_DIR")) else []
    for parent in (*chosen, preferred, user_cache_path("vrptw")):
        try:
            (parent / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=parent / name).close()
        except OSError:
            continue  # read-only; try the next place
        return parent / name
    return Path(tempfile.mkdtemp(prefix="vrptw-"))


def _compile_once(function: F, **options: bool) -> F:
    """Compiles one version. Numba would compile one for each integer width and each constant."""
    dispatcher = numba.njit(pipeline_class=LinkOnly, **_INTERNAL, **options)(function)
    template_for = dispatcher.get_call_template

    def widened(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        plain = map(numba.types.unliteral, arguments)
        wide = [numba.int64 if isinstance(kind, numba.types.Integer) else kind for kind in plain]
        return template_for(tuple(wide), keywords)

    dispatcher.get_call_template = widened
    return cast(F, dispatcher)


def kernel(function: F) -> F:
    """Marks a large or seldom-called kernel, which is not inlined."""
    return _compile_once(function, forceinline=False)  # or it would inherit its caller's setting


def inline(function: F) -> F:
    """Marks a small or frequently called kernel, which is inlined."""
    return _compile_once(function, forceinline=True)
