"""Installs the project into .venv when needed, and runs a command there.

`run` and `run.cmd` start this file with any Python that they find, so it uses only the standard
library and must stay valid in Python 3.8. Messages about the installation go to standard error.
"""

from __future__ import annotations

import hashlib
import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple, NoReturn

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
IS_WINDOWS = sys.platform == "win32"
# In order of preference. The project is tested on 3.13, and map files need at least 3.12.
PYTHON_VERSIONS = ("3.13", "3.12", "3.14", "3.11")
OLDEST_MACOS = (14,)
OLDEST_GLIBC = (2, 28)

_SCRIPT_FOLDERS = (
    "vrptw_core/views/maps/scripts",
    "vrptw_ui/board/scripts",
    "vrptw_web/phones/scripts",
)
_DESCRIBE_PYTHON = """
import ensurepip, json, platform, sys, sysconfig
machine = sysconfig.get_platform() if sys.platform == "win32" else platform.machine()
release = platform.mac_ver()[0] if sys.platform == "darwin" else platform.libc_ver()[1]
print(json.dumps(["%d.%d" % sys.version_info[:2], sys.platform, machine, release]))
"""
_USE_A_SERVER = "You can run the planner on another computer, and open it here in a browser."


class Interpreter(NamedTuple):
    version: str
    system: str
    machine: str
    """What it was built for, which under emulation is not the computer's own processor."""
    release: str
    """The version of macOS, or of glibc on Linux."""


def why_unsupported(python: Interpreter) -> str | None:
    """Why the packages that the planner needs have no wheels for this Python, if that is known."""
    release = tuple(int(part) for part in python.release.split(".") if part.isdigit())
    if python.system == "darwin" and python.machine != "arm64":
        return (
            "Intel Macs are not supported, because Numba has no build for them. If this Mac has "
            f"Apple silicon, install a Python for Apple silicon. {_USE_A_SERVER}"
        )
    # A Python that was built for an old macOS reports every newer one as 10.16.
    if python.system == "darwin" and (11,) <= release < OLDEST_MACOS:
        return f"macOS 14 or newer is needed, and this is {python.release}. {_USE_A_SERVER}"
    if python.system == "win32" and python.machine != "win-amd64":
        return (
            "On Windows, the 64-bit (x64) build of Python is needed, also on an Arm computer, "
            "because OR-Tools has no other build. Install it from python.org."
        )
    if python.system == "linux" and release < OLDEST_GLIBC:
        return (
            "Linux with glibc 2.28 or newer is needed, such as Debian 10, Ubuntu 20.04 or RHEL 8. "
            f"Alpine Linux is not supported. {_USE_A_SERVER}"
        )
    return None


def describe(command: list[str]) -> Interpreter | None:
    """None if the command does not start a Python that can create a virtual environment."""
    try:
        answer = subprocess.run(
            [*command, "-I", "-c", _DESCRIBE_PYTHON],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=True,
        )
        return Interpreter(*json.loads(answer.stdout))
    except (OSError, subprocess.CalledProcessError, ValueError):
        return None


def candidates(version: str) -> list[list[str]]:
    """The commands that may start this version of Python."""
    if IS_WINDOWS:
        return [["py", f"-{version}-64"], [sys.executable]]
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    installed = sorted(pyenv.glob(f"versions/{version}.*/bin/python"))
    return [[f"python{version}"], *([str(path)] for path in installed), ["python3"]]


def find_python() -> list[str]:
    """The command of the most suitable Python. If there is none, it exits and says why."""
    chosen = os.environ.get("VRPTW_PYTHON")
    reason = None
    for version in PYTHON_VERSIONS:
        for command in [[chosen]] if chosen else candidates(version):
            python = describe(command)
            if python and python.version == version:
                reason = why_unsupported(python)
                if reason is None:
                    return command
    needed = "Python 3.11 to 3.14 is needed, with its venv module (on Debian: python3-venv)."
    sys.exit(reason or (f"VRPTW_PYTHON ({chosen}) cannot be used. {needed}" if chosen else needed))


def program(name: str) -> str:
    return str(VENV / "Scripts" / f"{name}.exe" if IS_WINDOWS else VENV / "bin" / name)


def module(name: str, *arguments: str) -> list[str]:
    """Without -P, a file such as rich.py in the working folder would be imported."""
    return [program("python"), "-P", "-m", name, *arguments]


def vrptw(*arguments: str) -> list[str]:
    return module("vrptw_core.cli", *arguments)


def has_environment() -> bool:
    """False also if its creation was interrupted, or the Python that it came from is gone."""
    try:
        ended = subprocess.run([program("python"), "-I", "-S", "-c", ""], capture_output=True)
    except OSError:
        return False
    return ended.returncode == 0 and Path(program("pip")).exists()


def install(extras: str) -> bool:
    """Installs the project with these extras, unless that is done. True if it was not."""
    if not has_environment():
        run([*find_python(), "-I", "-m", "venv", "--clear", str(VENV)], is_set_up=True)
    stamp, constraints = VENV / f"installed-{extras}", ROOT / "constraints.txt"
    inputs = os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes() + constraints.read_bytes()
    digest = hashlib.sha256(inputs).hexdigest().encode()
    if stamp.exists() and stamp.read_bytes() == digest:
        return False
    print(f"Installing packages ({extras}) into .venv. This happens once.", file=sys.stderr)
    pip = module("pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary=:all:")
    pip += ["--constraint", str(constraints), "--editable", f"{ROOT}[{extras}]"]
    if subprocess.call(pip, stdin=subprocess.DEVNULL, stdout=sys.stderr):
        sys.exit(
            "The packages could not be installed; pip's message is above. Check the internet "
            "connection and try again. docs/running-for-a-team.md lists the supported computers."
        )
    stamp.write_bytes(digest)
    return True


def run(command: list[str], *, is_set_up: bool = False) -> None:
    """Exits if the command fails."""
    if status := subprocess.call(command, stdout=sys.stderr if is_set_up else None):
        sys.exit(status)


def finish_with(command: list[str]) -> NoReturn:
    """Runs the last command, which gets Ctrl-C and decides the exit status."""
    if not IS_WINDOWS:
        os.execv(command[0], command)
    # Windows cannot replace a process. It sends Ctrl-C to both, and this one must keep waiting.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def test(arguments: list[str]) -> NoReturn:
    install("test,cluster")
    os.chdir(ROOT)
    run(vrptw("compile"))
    # One more than the cores, since the browser tests spend some of their time waiting.
    workers = min((os.cpu_count() or 1) + 1, 4)
    finish_with(module("pytest", f"--numprocesses={workers}", "--dist=worksteal", *arguments))


def lint() -> NoReturn:
    install("lint")
    os.chdir(ROOT)
    os.environ["DENO_NO_UPDATE_CHECK"] = "1"
    run([program("ruff"), "check", "."])
    run([program("ruff"), "format", "--check", "."])
    run([program("mypy")])
    for check in (["fmt", "--check"], ["lint"], ["check"]):
        run([program("deno"), *check, "--quiet", *_SCRIPT_FOLDERS])
    finish_with([program("lint-imports")])


def benchmark(name: str, arguments: list[str]) -> NoReturn:
    install("peers" if name == "compare" else "test,cluster")
    os.chdir(ROOT)
    finish_with(module(f"benchmarks.{name}", *arguments))


def main(arguments: list[str]) -> NoReturn:
    command, *rest = arguments or ["app"]
    is_new = install("osm")
    if command == "lint":
        lint()
    if is_new:
        packages = (str(ROOT / name) for name in ("vrptw_core", "vrptw_ui", "vrptw_web"))
        run(module("compileall", "-q", *packages), is_set_up=True)
    if command == "test":
        test(rest)
    if command == "app" or (is_new and command not in ("--version", "--help")):
        run(vrptw("compile"), is_set_up=True)
    if command in ("compare", "speed"):
        benchmark(command, rest)
    finish_with(vrptw(command, *rest))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
