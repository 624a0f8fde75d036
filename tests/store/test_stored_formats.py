"""Frozen files that stand for what users have stored. If a test here fails, fix the code.

tests/fixtures/README.md describes the files. They must never be written again.
"""

import datetime
import json
import shutil
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path

import pytest

from vrptw_core import evaluate, load
from vrptw_core.cli import main
from vrptw_core.dispatch.phones.inbox import apply_waiting
from vrptw_core.dispatch.phones.sending import send_statuses
from vrptw_core.files.exports import plan_as_dict
from vrptw_core.files.loading import find_tables, read_file, read_scenario_or_instance
from vrptw_core.files.scenario_file import scenario_as_dict
from vrptw_core.store import (
    Actor,
    Customers,
    Database,
    Mappings,
    OrderBook,
    Scenarios,
    Setup,
    Studies,
)
from vrptw_core.store.accounts import Tokens, Users
from vrptw_core.store.change_log import changes_to
from vrptw_core.store.driver_links import DriverLinks
from vrptw_core.store.driver_reports import DriverReports
from vrptw_core.studies.study import Study

FIXTURES = Path(__file__).parents[1] / "fixtures"
MONDAY, TUESDAY = datetime.date(2099, 3, 2), datetime.date(2099, 3, 3)
DAY = f"day-{MONDAY}"


def assert_contains(found, stored, path="file"):
    """Every stored value must be there, unchanged. A later release may add keys."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            assert_contains(found[key], value, f"{path}.{key}")
    elif isinstance(stored, list):
        for at, pair in enumerate(zip(found, stored, strict=True)):
            assert_contains(*pair, f"{path}[{at}]")
    else:
        assert found == (pytest.approx(stored) if isinstance(stored, float) else stored), path


def stored_json(name):
    return json.loads((FIXTURES / name).read_text(encoding="utf-8"))


def stored_plan(name):
    return evaluate(*read_scenario_or_instance(*read_file(FIXTURES / name)))


def stored_rows(name, query):
    uri = f"{(FIXTURES / name).as_uri()}?mode=ro"
    with closing(sqlite3.connect(uri, uri=True)) as connection:
        return connection.execute(query).fetchall()


def open_copy(name, folder):
    return Database(Path(shutil.copyfile(FIXTURES / name, folder / name)))


@pytest.fixture
def database(tmp_path):
    return open_copy("dashboard-v3.db", tmp_path)


@pytest.mark.parametrize(
    ("name", "status", "objective"),
    [
        ("scenario-v1.json", "feasible", 318.09),
        ("scenario-v1-all-fields.json", "partial", 288.41),
        ("plan-v1.json", "feasible", 56.67),
    ],
)
def test_a_scenario_file_keeps_every_value_and_its_plan(name, status, objective):
    scenario, routes = read_scenario_or_instance(*read_file(FIXTURES / name))
    assert_contains(scenario_as_dict(scenario, routes), stored_json(name))
    plan = evaluate(scenario, routes)
    assert (plan.status, round(plan.objective, 2), plan.violations) == (status, objective, ())


def test_the_result_has_the_keys_and_values_of_the_first_release():
    released = stored_json("result-v1.json")
    result = json.loads(json.dumps(plan_as_dict(stored_plan("scenario-v1.json"))))
    # Warnings are sentences for people, so their wording may change.
    assert_contains(result, released | {"warnings": result["warnings"]})


def test_the_newer_fields_keep_their_meaning():
    plan = stored_plan("scenario-v1-all-fields.json")
    scenario, tanker = plan.scenario, plan.scenario.vehicle_types[0]
    assert (tanker.profile, tanker.height_m, tanker.weight_t) == ("lorry", 3.8, 18)
    assert [kind.profile for kind in scenario.vehicle_types[1:]] == ["car", "bicycle", "foot"]
    assert scenario.progress.outcomes.items() >= {("first", "done"), ("second", "failed")}
    assert scenario.unavailable == ["van-2", "van-1"]
    assert scenario.handed_over == {"south", "stranded"}
    assert scenario.settings.territories[0].contains(scenario.orders[5])
    reasons = {order.id: order.reason for order in plan.unserved}
    assert reasons == {"optional": "cheaper_to_skip", "off": "left_out"}


def test_replan_reads_the_plan_that_solve_wrote(capsys):
    flags = ["--now", "08:30", "--cancel", "d", "--iterations", "20", "--json"]
    with pytest.raises(SystemExit, match="0"):
        main(["replan", str(FIXTURES / "plan-v1.json"), *flags])
    result = json.loads(capsys.readouterr().out)
    served = {
        route["name"]: sorted(stop["id"] for stop in route["stops"] if stop["kind"] == "order")
        for route in result["routes"]
    }
    assert (served, result["changed"]) == ({"Ana": ["x", "y"], "Luis": ["a", "b", "c"]}, [])


def test_the_database_of_schema_1_opens_whole(tmp_path):
    database = open_copy("planner-v1.db", tmp_path)
    store, book = Scenarios(database), OrderBook(database)
    saved, plan = store.open("kept"), store.current_plan("kept")
    assert saved.scenario == load(FIXTURES / "scenario-v1.json")
    assert evaluate(plan.scenario, plan.routes).objective == pytest.approx(318.09, abs=0.01)
    assert saved.upload.reading.orders[0].demand == (3,)
    upload = Mappings(database).recall(find_tables("f.csv", b"lat,lon,zork\n1,2,5"))
    assert upload.reading.orders[0].demand == (5,)
    assert book.dates() == {datetime.date(2026, 3, 4): 2, datetime.date(2026, 3, 5): 1}
    assert book.setup().vehicle_types[0].capacity == (2,)
    (key,) = Studies(database).titles("kept", "sensitivity")
    study = Study.from_json(Studies(database).open(key))
    assert [case.factor for case, _ in study.planned] == [1, 2]


def test_the_database_of_schema_3_has_rows_in_every_table():
    assert stored_rows("dashboard-v3.db", "PRAGMA user_version") == [(3,)]
    tables = stored_rows("dashboard-v3.db", "SELECT name FROM sqlite_master WHERE type = 'table'")
    assert all(stored_rows("dashboard-v3.db", f"SELECT 1 FROM {table}") for (table,) in tables)


def test_its_scenarios_and_plans_keep_every_value(database):
    store = Scenarios(database)
    for key, body in stored_rows("dashboard-v3.db", "SELECT id, body FROM scenarios"):
        scenario = store.open(key).scenario
        assert_contains(scenario_as_dict(scenario), json.loads(zlib.decompress(body)), key)
    for key, body in stored_rows("dashboard-v3.db", "SELECT id, body FROM plans"):
        plan = store.plan(key)
        fields = scenario_as_dict(plan.scenario, plan.routes)
        assert_contains(fields, json.loads(zlib.decompress(body)), f"plan {key}")


def test_its_setup(database):
    setup = Setup(database).open()
    van, lorry = setup.vehicle_types
    assert (van.names, van.capacity, van.fuel_l_per_100km) == (("Ana", "Luis"), (60,), 9)
    assert (lorry.profile, lorry.height_m, lorry.weight_t) == ("lorry", 3.8, 18)
    assert setup.settings.territories[0].vehicle == "Eva"
    assert Setup(database).assumed() == ["per_km"]


def test_its_day_under_way_and_the_history_of_its_plans(database):
    store = Scenarios(database)
    day, current = store.open(DAY).scenario, store.current_plan(DAY)
    assert day.progress.outcomes == {"a": "done", "x": "failed"}
    assert (day.locks[0].held, day.hand_edits.placed) == (("d",), ("c",))
    assert evaluate(day, current.routes).objective == pytest.approx(199.34, abs=0.01)
    versions, morning = store.plans.versions(DAY), store.plans.morning_plan(DAY)
    assert {key: each.parent for key, each in versions.items()} == {5: 3, 3: 2, 2: 1, 1: None}
    assert (current.id, morning, versions[morning].moved) == (5, 3, ["c"])
    assert (store.plan(morning).bound, store.plans.offer(morning).saving) == (100, 30)


def test_its_order_book_and_customers(database):
    book = OrderBook(database)
    assert book.dates() == {MONDAY: 6, TUESDAY: 3}
    assert [entry.name for entry in book.cancelled_on(MONDAY)] == ["q"]
    monday = {entry.name: entry for entry in book.on(MONDAY)}
    edited = monday["b"]
    assert (edited.is_edited, edited.as_read.service_min, edited.order.service_min) == (
        True,
        10,
        25,
    )
    assert monday["x"].state == "retried"
    postponed, retried, corrected = book.on(TUESDAY)
    assert (postponed.due, postponed.why_moved) == (MONDAY, "The customer asked for Tuesday.")
    assert (retried.moved_by, retried.insisted) == ("failure", True)
    assert (corrected.remembered, corrected.order.lat) == ("position, service time", 40.145)
    (customer,) = Customers(database).all().values()
    assert (customer.name, customer.position) == ("Shop B", (40.145, -3))
    book.add([corrected.as_read.replace(id="new", date=TUESDAY)], ["kg"])
    assert book.on(TUESDAY)[-1].order.service_min == 25


def test_its_upload_and_column_mapping(database):
    draft = Scenarios(database).open("draft")
    (order,) = draft.upload.reading.orders
    assert (draft.is_draft, order.name, order.demand) == (True, "Peña", (7,))
    assert draft.upload.guessed_encoding == "cp1252" and list(draft.upload.files) == ["shops.csv"]
    upload = Mappings(database).open({"next.csv": b"id;name;lat;lon;Zahl\n2;Inn;40;-3;1,250"})
    assert upload.is_familiar and upload.reading.orders[0].demand == (1.25,)


def test_its_users_and_tokens(database):
    users, vera = Users(database), Actor("Vera", "viewer")
    assert users.all() == [Actor("Marta"), vera]
    assert users.of_session("invented-for-tests-0002") == Actor("Marta")
    assert users.of_session(users.sign_in("Vera", "battery staple")) == vera
    assert users.cookie_key() == "invented-for-tests-0001"
    assert Tokens(database).holder("vrptw_invented-for-tests-0003") == Actor("erp")
    assert [database.used_by(vera).may_change(key) for key in ("what-if", "draft")] == [True, False]


def test_its_driver_links_reports_and_change_log(database):
    links, store = DriverLinks(database), Scenarios(database)
    link, current = links.find("invented-for-tests-0004"), store.current_plan(DAY)
    assert (link.driver, link.date, link.seen_version) == ("Ana", MONDAY, 1)
    assert links.find("invented-for-tests-0005") is None and links.withdrawn_on(MONDAY) == {"Luis"}
    # The route that was sent is read again, and still matches the plan.
    phones = send_statuses(database, MONDAY, evaluate(current.scenario, current.routes))
    assert {phone.driver: phone.is_due for phone in phones} == {"Ana": False, "Luis": False}
    reports = [(each.state, each.note) for each in DriverReports(database).of(MONDAY, "Luis")]
    assert reports == [("applied", "Shutters down"), ("refused", "")]
    changes = changes_to(database, MONDAY)
    assert len(changes) == 13
    assert (changes[0].who, changes[0].what) == ("Marta", "Withdrew the link of Luis.")
    apply_waiting(database, MONDAY)
    assert store.open(DAY).scenario.progress.outcomes["b"] == "done"


# For each kind of study, the objective of its last plan.
STUDIES = {
    "compare": 215.84,
    "buffer": 226.05,
    "sensitivity": 215.84,
    "trade-off": 273.11,
    "depot": 197.81,
    "fleet": 201.68,
    "windows": 203.68,
    "customers": 126.58,
    "traffic": 212.08,
    "quality": 203.68,
    "lab": 203.68,
    "bench": 199.6,
}


@pytest.mark.parametrize("kind", STUDIES)
def test_its_studies(database, kind):
    (key,) = Studies(database).titles("what-if", kind)
    text = Studies(database).open(key)
    study = Study.from_json(text)
    assert_contains(json.loads(study.to_json()), json.loads(text))
    assert study.planned[-1][1].objective == pytest.approx(STUDIES[kind], abs=0.01)
