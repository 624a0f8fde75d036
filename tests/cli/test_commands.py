import io
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.dispatch.firm import DATE, NEXT, SETUP, Firm
from vrptw_core import Order
from vrptw_core.examples import DATA_FOLDER
from vrptw_core.store import Database
from vrptw_core.store.accounts import Tokens, Users

from .conftest import FLAGS, ORDERS


def test_the_version_is_that_of_the_project(vrptw):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    assert vrptw("--version") == (0, f"vrptw {project['project']['version']}\n", "")


def test_the_result_format(vrptw):
    status, output, _ = vrptw("solve", "orders.csv", *FLAGS, "--json")
    result = json.loads(output)
    assert (
        status,
        result["format_version"],
        result["solver"],
        result["status"],
        result["bound"],
    ) == (0, 1, "search", "partial", None)
    assert {"objective", "totals", "cost", "routes", "unserved", "violations", "warnings"} <= set(
        result
    )
    assert {"distance", "driving_min", "waiting_min", "vehicles", "trips"} <= set(result["totals"])
    assert result["cost"]["total"] == 0 and result["routes"][0]["vehicle"] == "vehicle-1"
    assert [(s["id"], s["kind"]) for s in result["routes"][0]["stops"]] == [
        ("depot", "depot"),
        ("a", "order"),
        ("depot", "depot"),
    ]
    assert [result["routes"][0]["stops"][1][key] for key in ("arrival", "start", "departure")] == [
        540
    ] * 3
    assert [(o["id"], o["reason"], bool(o["detail"])) for o in result["unserved"]] == [
        ("heavy", "capacity", True)
    ]


def test_the_summary_says_what_is_unlimited_and_estimated(vrptw):
    output = vrptw("solve", "orders.csv", *FLAGS)[1]
    assert all(
        words in output
        for words in ("2 of 3", "number of vehicles is unlimited", "estimate", "Unserved heavy")
    )


def test_read_needs_no_depot_and_prints_a_scenario_file(vrptw, tmp_path):
    output = vrptw("read", "orders.csv")[1]
    first = json.loads(output)["orders"][0]
    assert [first[key] for key in ("id", "lat", "lon", "service_min", "windows")] == [
        "a",
        40.1,
        -3,
        0,
        [[540, 720]],
    ]
    (tmp_path / "again.json").write_text(output)
    assert vrptw("read", "again.json")[1] == output


@pytest.mark.parametrize(
    ("suffix", "start"),
    [
        ("xlsx", b"PK"),
        ("csv", b"\xef\xbb"),
        ("html", b"<!"),
        ("geojson", b"{"),
        ("gpx", b"<?"),
        ("json", b"{"),
    ],
)
def test_out_chooses_the_format_by_extension(vrptw, tmp_path, suffix, start):
    assert vrptw("solve", "orders.csv", *FLAGS, "--out", f"plan.{suffix}")[0] == 0
    assert (tmp_path / f"plan.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "orders.csv"], "no depot"),
        (["solve", "absent.csv"], "cannot be read"),
        (["solve", "orders.csv", "--depot", "here"], "LAT,LON"),
        (["solve", "orders.csv", *FLAGS, "--out", "plan.doc"], "must end in"),
        (["solve", "orders.csv", *FLAGS, "--traffic", "jam"], "choose from none"),
        (["solve", "orders.csv", *FLAGS, "--osrm", "nonsense"], "must look like"),
        (["solve", "orders.csv", *FLAGS, "--osm", "absent.osm.pbf"], "cannot be read"),
        (["solve", "orders.csv", *FLAGS, "--solver", "dp"], "several vehicles"),
        (["solve", "orders.csv", *FLAGS, "--param", "x"], "KEY=VALUE"),
        (["sweep", "orders.csv", *FLAGS, "--vary", "demand=lots"], "demand=0.5,2"),
        (["sweep", "orders.csv", "--vary", "demand"], "no depot"),
        (["solve", "orders.csv", *FLAGS, "--out", "orders.csv"], "overwrite the input"),
        (["study", "fleet"], "either files, or booked dates"),
        (["study", "fleet", "--from", "2031-01-01"], "No orders are booked"),
        (["study", "fleet", "orders.csv", "gone.csv", *FLAGS], "gone.csv"),
        (["study", "depot", "orders.csv", *FLAGS, "--candidate", "here"], "LAT,LON"),
        (["study", "depot", "orders.csv", *FLAGS, "--move", "x"], "no depot 'x'"),
        (["study", "windows", "orders.csv", *FLAGS, "--out", "orders.csv"], "overwrite the input"),
        (["solve", "orders.csv", *FLAGS, "--out", "a.html", "--report", "a.html"], "same file"),
        (["bench", "orders.csv", "--out", "orders.csv"], "overwrite the input"),
        (["plan-day", "--setup", "orders.csv", "--out", "orders.csv"], "overwrite the input"),
        (["bench", "R999"], "neither a file nor"),
        (["plan-day", "--date", "soon"], "not a date"),
    ],
)
def test_bad_input_is_status_2_with_a_message(vrptw, arguments, message):
    status, output, errors = vrptw(*arguments)
    assert (status, output) == (2, "") and message in errors


def test_sweep(vrptw, tmp_path):
    output = vrptw(
        "sweep", "orders.csv", *FLAGS, "--vary", "capacity=0.5,2", "--json", "--out", "study.html"
    )[1]
    runs = [
        (run["parameter"], run["factor"], run["totals"]["vehicles"])
        for run in json.loads(output)["runs"]
    ]
    assert runs == [("capacity", 1, 2), ("capacity", 0.5, 0), ("capacity", 2, 1)]
    assert "What matters most" in (tmp_path / "study.html").read_text("utf-8")


def test_the_four_studies_share_one_baseline_and_several_files_add_up(vrptw, tmp_path):
    (tmp_path / "monday.csv").write_text(ORDERS.replace(",99,", ",3,"))

    def study(kind, *more):
        status, output, _ = vrptw("study", kind, "monday.csv", *more, *FLAGS, "--json")
        assert status == 0
        return json.loads(output)

    found = {kind: study(kind) for kind in ("depot", "fleet", "windows", "customers")}
    plan = json.loads(vrptw("solve", "monday.csv", *FLAGS, "--json")[1])
    assert {each["baseline"]["objective"] for each in found.values()} == {plan["objective"]}
    best = found["depot"]["best"]
    assert 40.09 < best["lat"] < 40.21 and best["objective"] < plan["objective"] / 1.5
    assert list(found["fleet"]["best"]["counts"].values()) == [2]
    assert [(o["id"], o["saving"]) for o in found["windows"]["orders"]] == [("a", 0)]
    shares = [order["cost_to_serve"] for order in found["customers"]["orders"]]
    assert len(shares) == 3 and sum(shares) == pytest.approx(plan["objective"])
    twice = study("fleet", "monday.csv")
    assert twice["best"]["objective"] == pytest.approx(2 * plan["objective"])
    named = study("depot", "--candidate", "Old mill=40.1,-3", "--only-candidates")
    assert (named["best"]["name"], len(named["sites"])) == ("Old mill", 1)


def test_a_study_of_booked_dates(vrptw):
    for date, count in ((DATE, 1), (NEXT, 2)):
        firm = Firm(date)
        firm.book.set_setup(SETUP)
        firm.add(*(Order(id=f"{date} {n}", lat=40.1, lon=-3, demand=50) for n in range(count)))
    dates = ["--from", DATE, "--to", NEXT, "--iterations", 100]
    output = vrptw("study", "customers", *dates, "--working-days", 100)[1]
    assert "over 2 days" in output and "per year of 100 working days" in output
    runs = json.loads(vrptw("sweep", *dates, "--vary", "capacity=2", "--json")[1])["runs"]
    assert [(run["day"], run["totals"]["trips"]) for run in runs[2:]] == [
        (str(DATE), 1),
        (str(NEXT), 1),
    ]


def test_bench(vrptw):
    output = vrptw(
        "bench",
        "random",
        "mixed",
        "--size",
        20,
        "--solver",
        "search",
        "--solver",
        "i1:lambda=2",
        "--iterations",
        500,
    )[1]
    assert output.count("i1 lambda=2") == 3 and "2 of 2" in output


def test_booking_and_planning_a_day(vrptw, tmp_path):
    (tmp_path / "setup.json").write_text(
        vrptw("read", "orders.csv", "--depot", "40,-3", "--capacity", 10, "--vehicles", 1)[1]
    )
    assert "Added 3" in vrptw("book", "orders.csv", "--date", "2026-03-04")[1]
    command = ["plan-day", "--date", "2026-03-04", "--seconds", 0.1]
    assert "Postponed b to 2026-03-05" in vrptw(*command, "--setup", "setup.json")[1]
    assert "already planned" in vrptw(*command, "--out", "drivers.html")[1]
    vrptw("plan-day", "--date", "2026-03-09", "--out", "drivers.html")
    assert "there are no routes" in (tmp_path / "drivers.html").read_text("utf-8")


def test_examples_are_printed_as_scenario_files(vrptw):
    assert json.loads(vrptw("example", "tenerife")[1]) == json.loads(
        (DATA_FOLDER / "tenerife.json").read_bytes()
    )


def test_users_tokens_and_a_backup(vrptw, monkeypatch):
    assert "nothing to back up" in vrptw("backup", "copy.db")[2]
    monkeypatch.setattr("sys.stdin", io.StringIO("short\ncorrect horse\n"))
    assert "8 to 1,000 characters" in vrptw("user", "add", "Marta")[2]
    assert vrptw("user", "add", "Marta")[:2] == (0, "")
    generated = vrptw("user", "add", "Vera", "--role", "viewer")[1].strip()
    assert vrptw("user", "add", "vera")[0] == 2
    assert vrptw("user", "list")[1] == "Marta (dispatcher)\nVera (viewer)\n"
    (token,) = vrptw("token", "add", "erp")[1].splitlines()

    assert vrptw("backup", "copy.db")[0] == 0
    copy = Database(Path("copy.db"))
    assert Users(copy).sign_in("Marta", "correct horse") and Users(copy).sign_in("Vera", generated)
    assert Tokens(copy).holder(token).name == "erp"

    vrptw("token", "remove", "erp")
    assert Tokens(Database()).holder(token) is None
    assert "sign-in is off" not in vrptw("user", "remove", "Vera")[2]
    assert "sign-in is off" in vrptw("user", "remove", "Marta")[2]


CTRL_C_AFTER_CP_SAT = """
import os, signal
from vrptw_core import solve
from vrptw_core.cli.output import stop_on_interrupt
from vrptw_core.examples.planes import plane

with stop_on_interrupt() as should_stop:
    solve(plane("random", 3), solver="exact", parameters={"method": "compact"}, seconds=20)
    interrupt = lambda _: should_stop() or os.kill(os.getpid(), signal.SIGINT)
    plan = solve(plane("random", 60), seconds=60, on_progress=interrupt, should_stop=should_stop)
    print(plan.status, should_stop())
"""


def test_ctrl_c_keeps_the_best_plan_after_cp_sat_has_run():
    command = [sys.executable, "-c", CTRL_C_AFTER_CP_SAT]
    assert (
        subprocess.run(command, capture_output=True, text=True, check=True).stdout
        == "feasible True\n"
    )
