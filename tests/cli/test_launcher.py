"""launcher.py, which `run` and `run.cmd` start. Nothing here installs a package."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import launcher
from launcher import Interpreter

from .conftest import FLAGS, ORDERS

LINUX = Interpreter("3.13", "linux", "x86_64", "2.36")


@pytest.mark.parametrize(
    ("system", "machine", "release", "reason"),
    [
        ("linux", "x86_64", "2.28", None),
        ("linux", "aarch64", "2.41", None),
        ("linux", "x86_64", "2.17", "glibc 2.28"),
        ("linux", "x86_64", "", "Alpine"),
        ("darwin", "arm64", "14.0", None),
        ("darwin", "arm64", "26.1", None),
        ("darwin", "arm64", "10.16", None),
        ("darwin", "arm64", "13.7.1", "macOS 14 or newer"),
        ("darwin", "x86_64", "15.1", "Intel Macs"),
        ("win32", "win-amd64", "", None),
        ("win32", "win-arm64", "", "x64"),
        ("win32", "win32", "", "64-bit"),
    ],
)
def test_an_unsupported_computer_is_explained(system, machine, release, reason):
    found = launcher.why_unsupported(Interpreter("3.13", system, machine, release))
    assert reason in found if reason else found is None


@pytest.fixture
def installed_pythons(monkeypatch):
    """A dict from a command to the Python that it starts."""
    pythons = {}
    monkeypatch.delenv("VRPTW_PYTHON", raising=False)
    monkeypatch.setattr(launcher, "IS_WINDOWS", False)
    monkeypatch.setattr(launcher, "describe", lambda command: pythons.get(" ".join(command)))
    return pythons


def test_the_best_python_is_chosen_unless_the_user_names_one(installed_pythons, monkeypatch):
    installed_pythons["python3"] = LINUX._replace(version="3.9")
    with pytest.raises(SystemExit, match=r"Python 3\.11 to 3\.14 is needed"):
        launcher.find_python()
    installed_pythons["python3.11"] = LINUX._replace(version="3.11")
    installed_pythons["python3.13"] = LINUX
    assert launcher.find_python() == ["python3.13"]
    monkeypatch.setenv("VRPTW_PYTHON", "python3.11")
    assert launcher.find_python() == ["python3.11"]
    monkeypatch.setenv("VRPTW_PYTHON", "python3")
    with pytest.raises(SystemExit, match=r"VRPTW_PYTHON \(python3\) cannot be used"):
        launcher.find_python()


def test_windows_on_arm_uses_the_x64_build_or_asks_for_it(installed_pythons, monkeypatch):
    monkeypatch.setattr(launcher, "IS_WINDOWS", True)
    installed_pythons[sys.executable] = Interpreter("3.13", "win32", "win-arm64", "")
    with pytest.raises(SystemExit, match="x64"):
        launcher.find_python()
    installed_pythons["py -3.12-64"] = Interpreter("3.12", "win32", "win-amd64", "")
    assert launcher.find_python() == ["py", "-3.12-64"]


@pytest.fixture
def users_folder(tmp_path, monkeypatch):
    """The working folder. Its files are named after modules that the programs import."""
    for name in ("rich", "json", "platform", "ensurepip", "vrptw_core", "numpy", "openpyxl"):
        (tmp_path / f"{name}.py").write_text(f"raise SystemExit('{name}.py was imported')")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_a_real_python_is_described_and_a_missing_one_is_not(users_folder):
    python = launcher.describe([sys.executable])
    assert python.version == "{}.{}".format(*sys.version_info)
    assert launcher.why_unsupported(python) is None
    assert launcher.describe([str(users_folder / "missing")]) is None


@pytest.mark.parametrize("is_windows", [False, True])
def test_a_command_reads_relative_files_but_imports_nothing_from_there(users_folder, is_windows):
    (users_folder / "my orders.csv").write_text(ORDERS)
    script = (
        "import launcher, sys; launcher.install = lambda _: False; "
        f"launcher.program = lambda _: sys.executable; launcher.IS_WINDOWS = {is_windows}; "
        "launcher.main(sys.argv[1:])"
    )
    ended = subprocess.run(
        [sys.executable, "-P", "-c", script, "solve", "my orders.csv", *FLAGS[2:]],
        env=os.environ | {"PYTHONPATH": str(launcher.ROOT)},
        capture_output=True,
        encoding="utf-8",
    )
    assert ended.returncode == 2 and "no depot" in ended.stderr


def test_packages_are_installed_once_from_wheels_and_again_after_a_change(tmp_path, monkeypatch):
    for name in ("pyproject.toml", "constraints.txt"):
        shutil.copy(launcher.ROOT / name, tmp_path)
    commands, statuses = [], iter([1, 0, 0])
    monkeypatch.setattr(launcher, "ROOT", tmp_path)
    monkeypatch.setattr(launcher, "VENV", tmp_path)
    monkeypatch.setattr(launcher, "has_environment", lambda: True)
    monkeypatch.setattr(
        subprocess, "call", lambda command, **_: commands.append(command) or next(statuses)
    )
    with pytest.raises(SystemExit, match="could not be installed"):
        launcher.install("osm")
    assert launcher.install("osm") and not launcher.install("osm")
    (tmp_path / "constraints.txt").write_text("rich==1")
    assert launcher.install("osm")
    assert len(commands) == 3 and {"-P", "--only-binary=:all:"} <= set(commands[0])


def test_an_old_python_can_start_it_and_windows_can_read_its_script():
    ast.parse(Path(launcher.__file__).read_bytes(), feature_version=(3, 8))
    script = (launcher.ROOT / "run.cmd").read_bytes()
    assert script.isascii() and script.count(b"\n") == script.count(b"\r\n")
