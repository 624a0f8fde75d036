"""Output on a console with a code page, and files that must not depend on the printed output."""

import io
import json
import sys
from pathlib import Path

import pytest

from vrptw_core.cli import main

from .conftest import FLAGS

POLISH = "id,name,lat,lon,demand\nŁódź,Łódź,40.1,-3,6\n"
DATE = ["--date", "2026-03-04"]
WRITING_COMMANDS = {
    "solve": ["solve", "orders.csv", *FLAGS],
    "replan": ["replan", "plan.json", "--iterations", "50"],
    "plan-day": ["plan-day", *DATE, "--setup", "plan.json", "--seconds", "0.1"],
    "empty day": ["plan-day", "--date", "2026-01-01", "--setup", "plan.json"],
    "sweep": ["sweep", "orders.csv", *FLAGS, "--vary", "capacity=2"],
    "study": ["study", "customers", "orders.csv", *FLAGS],
    "bench": ["bench", "random", "--size", "5", "--solver", "savings"],
}


class Terminal(io.BytesIO):
    def isatty(self):
        return True


class ClosedPipe(io.StringIO):
    def write(self, text):
        raise OSError("The reader is gone.")


@pytest.fixture
def in_cp1252(vrptw, monkeypatch):
    """Runs a command with streams that start as cp1252, and returns the bytes written to them."""
    Path("polish.csv").write_text(POLISH, encoding="utf-8")

    def run(*arguments, device=io.BytesIO):
        streams = [io.TextIOWrapper(device(), "cp1252", write_through=True) for _ in range(2)]
        with monkeypatch.context() as patch, pytest.raises(SystemExit):
            patch.setattr(sys, "stdout", streams[0])
            patch.setattr(sys, "stderr", streams[1])
            main(list(arguments))
        return [stream.buffer.getvalue() for stream in streams]

    return run


def test_pipes_and_files_get_utf_8(in_cp1252):
    output, errors = in_cp1252("solve", "polish.csv", *FLAGS, "--out", "Łódź.csv")
    assert "Łódź" in output.decode() and "Wrote Łódź.csv" in errors.decode()
    assert "Łódź" in Path("Łódź.csv").read_text(encoding="utf-8")
    assert "Łódź.txt" in in_cp1252("read", "Łódź.txt")[1].decode()
    assert "Plan routes" in in_cp1252("solve", "--help")[0].decode()


def test_a_terminal_shows_escapes_for_the_letters_that_it_lacks(in_cp1252):
    output, _ = in_cp1252("solve", "polish.csv", *FLAGS, device=Terminal)
    assert r"\u0141ód\u017a" in output.decode("cp1252")
    assert "Plan routes" in in_cp1252("solve", "--help", device=Terminal)[0].decode("cp1252")


@pytest.mark.parametrize("device", [io.BytesIO, Terminal])
def test_json_is_valid_in_any_encoding(in_cp1252, device):
    output, _ = in_cp1252("solve", "polish.csv", *FLAGS, "--json", device=device)
    assert json.loads(output.decode("ascii"))["routes"][0]["stops"][1]["id"] == "Łódź"


@pytest.mark.parametrize("command", WRITING_COMMANDS)
def test_the_file_is_written_even_if_nothing_can_be_printed(vrptw, monkeypatch, command):
    vrptw("solve", "orders.csv", *FLAGS, "--out", "plan.json")
    vrptw("book", "orders.csv", *DATE)
    report = ["--report", "report.html"] if command == "solve" else []
    with monkeypatch.context() as patch, pytest.raises(OSError, match="reader is gone"):
        patch.setattr(sys, "stdout", ClosedPipe())
        patch.setattr(sys, "stderr", ClosedPipe())
        patch.setattr("vrptw_core.cli.output.prepare", lambda *_: None)
        main([*WRITING_COMMANDS[command], "--out", "result.json", *report])
    assert json.loads(Path("result.json").read_bytes())
    assert Path("report.html").exists() == bool(report)


def test_the_result_is_printed_even_if_the_file_cannot_be_written(vrptw, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fail)
    status, output, errors = vrptw("solve", "orders.csv", *FLAGS, "--out", "plan.csv")
    assert status == 2 and "2 of 3" in output and "plan.csv cannot be written: No space" in errors


def test_a_file_that_cannot_be_written_is_refused_before_solving(vrptw):
    Path("plan.csv").mkdir()
    status, output, errors = vrptw("solve", "orders.csv", *FLAGS, "--out", "plan.csv")
    assert (status, output) == (2, "") and "plan.csv cannot be written" in errors
