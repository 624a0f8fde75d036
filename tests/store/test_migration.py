"""A database that the first release's dashboard wrote."""

import datetime
import json
import shutil
import sqlite3
import subprocess
import sys
import zlib
from contextlib import closing
from pathlib import Path

import pytest

from vrptw_core import Order, Scenario, evaluate
from vrptw_core.dispatch.day import plan_day
from vrptw_core.dispatch.plan_history import undo_target
from vrptw_core.store import Database, OrderBook, Scenarios, Studies
from vrptw_core.store.migrations import first_tables
from vrptw_core.store.packing import pack, unpack
from vrptw_core.studies.study import Study

FIXTURE = Path(__file__).parents[1] / "fixtures/dashboard-v1.db"
SATURDAY, MONDAY = datetime.date(2026, 12, 19), datetime.date(2026, 12, 21)


@pytest.fixture
def path(tmp_path):
    return Path(shutil.copyfile(FIXTURE, tmp_path / "planner.db"))


def rows(path, query, *values):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(query, values).fetchall()


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return [*connection.iterdump(), *connection.execute("PRAGMA user_version")]


def test_everything_is_there(path):
    scenarios = {key: unpack(body)[0] for key, body in rows(path, "SELECT id, body FROM scenarios")}
    plans = {key: unpack(body) for key, body in rows(path, "SELECT id, body FROM plans")}
    kept = [rows(path, f"SELECT * FROM {table}") for table in ("studies", "mappings", "settings")]
    store = Scenarios(Database(path))
    assert (len(scenarios), len(plans), len(kept[0])) == (12, 34, 10) and kept[1]
    assert {key: store.open(key).scenario for key in store.names()} == scenarios
    assert {key: (store.plan(key).scenario, store.plan(key).routes) for key in plans} == plans
    assert [rows(path, f"SELECT * FROM {t}") for t in ("studies", "mappings", "settings")] == kept
    assert OrderBook(store.database).dates() == {SATURDAY: 131, MONDAY: 115}
    for key, *_ in kept[0]:
        study = Study.from_json(Studies(store.database).open(key))
        assert study.planned and not any(result.error for result in study.results)
    for key in scenarios:
        newest, *older = store.plan_ids(key)
        assert (store.plans.current(key), undo_target(store, key)) == (
            newest,
            next(iter(older), None),
        )


def test_its_days_are_still_planned_and_its_drivers_have_names(path):
    day = plan_day(OrderBook(Database(path)), MONDAY)
    assert day.was_planned and day.plan.totals.stops == 115
    assert {"Ana", "Diego"} <= {route.name for route in day.plan.routes}
    assert not evaluate(day.plan.scenario, day.plan.sequences).violations


def test_what_only_a_days_scenario_had_is_kept(path):
    ((body,),) = rows(path, "SELECT body FROM scenarios WHERE id = 'day-2026-12-21'")
    fields = json.loads(zlib.decompress(body))
    edited, deleted, *others = fields["orders"]
    late = {"id": "late", "lat": 40.4, "lon": -3.7, "demand": [3.0]}
    fields["orders"] = [edited | {"service_min": 99}, *others, late]
    fields["locks"] = [
        {"vehicle": "Ana-1", "held": ["late"]},
        {"vehicle": "Bruno-1", "closed": True},
    ]
    body = zlib.compress(json.dumps(fields).encode())
    rows(path, "UPDATE scenarios SET body = ? WHERE id = 'day-2026-12-21'", body)
    book = OrderBook(Database(path))
    assert Scenarios(book.database).open("day-2026-12-21").scenario == unpack(body)[0]
    assert [entry.name for entry in book.cancelled_on(MONDAY)] == [deleted["id"]]
    plan = plan_day(book, MONDAY, seconds=0.3).plan
    assert "late" in [stop.id for stop in plan.routes[0].stops]


def test_an_order_booked_after_the_last_plan_stays_booked(path):
    order = json.dumps({"id": "since", "lat": 40.4, "lon": -3.7, "date": str(MONDAY)})
    insert = "INSERT INTO orders (digest, due, date, dimensions, body) VALUES ('x', ?1, ?1, ?2, ?3)"
    rows(path, insert, str(MONDAY), '["kg"]', order)
    assert Scenarios(Database(path)).open("day-2026-12-21").scenario.orders[-1].id == "since"


def test_the_old_file_is_backed_up(path):
    Database(path)
    assert dump(path.with_name("planner.db.schema-1.bak")) == dump(FIXTURE) != dump(path)


def test_a_crash_in_the_middle_leaves_the_old_one(path):
    crash = f"""
import os, pathlib
from vrptw_core.store import Database
from vrptw_core.store.migrations import one_record_per_day as step
merge, calls = step._merge, []
step._merge = lambda *given: (merge(*given), calls.append(1), len(calls) > 1 and os._exit(9))
Database(pathlib.Path({str(path)!r}))
"""
    assert subprocess.run([sys.executable, "-c", crash]).returncode == 9
    assert dump(path) == dump(FIXTURE)
    assert sum(OrderBook(Database(path)).dates().values()) == 246


def first_release(path, book, scenario, planned=None):
    """Monday's scenario and last plan, and a book of (id, kg, due, date) rows."""

    def order(name, kg, due=MONDAY):
        return Order(id=name, lat=40.4, lon=-3.7, demand=kg, date=due)

    def packed(orders):
        return pack(Scenario(dimensions=["kg"], orders=[order(*each) for each in orders]))

    path.unlink()
    with closing(sqlite3.connect(path)) as connection, connection:
        first_tables.migrate(connection)
        connection.execute("PRAGMA user_version = 1")
        for at, (name, kg, due, date) in enumerate(book):
            row = at, str(due), str(date), '["kg"]', order(name, kg, due).model_dump_json()
            columns = "digest, due, date, dimensions, body"
            connection.execute(f"INSERT INTO orders ({columns}) VALUES (?, ?, ?, ?, ?)", row)
        key = f"day-{MONDAY}"
        connection.execute(
            "INSERT INTO scenarios VALUES (?, '', 1, '', ?, NULL)", (key, packed(scenario))
        )
        body = packed(scenario if planned is None else planned)
        connection.execute("INSERT INTO plans VALUES (1, ?, '', 0, NULL, ?)", (key, body))
    return Scenarios(Database(path)).open(key).scenario


@pytest.mark.parametrize(
    ("book", "scenario", "planned", "expected"),
    [
        pytest.param(
            [("C", 40, SATURDAY, MONDAY), ("C", 10, MONDAY, MONDAY)],
            [("C", 10)],
            None,
            {"C (#1)": 40, "C": 10},
            id="another order with its id was postponed to it",
        ),
        pytest.param(
            [("C", 10, MONDAY, MONDAY), ("C", 40, SATURDAY, SATURDAY)],
            [("C", 10), ("C (#2)", 40, SATURDAY)],
            None,
            {"C": 10},
            id="an earlier day took one back",
        ),
        pytest.param(
            [("C", 40, MONDAY, MONDAY + datetime.timedelta(days=1))],
            [("C", 5)],
            [],
            {"C": 5},
            id="a late order has the id of a postponed one",
        ),
        pytest.param(
            [("A", 1, MONDAY, MONDAY), ("N", 2, MONDAY, MONDAY)],
            [],
            [("A", 1)],
            {"N": 2},
            id="one was deleted by hand, and another booked",
        ),
        pytest.param(
            [("A", 1, MONDAY, MONDAY)],
            [("A", 7)],
            [("A", 1)],
            {"A": 7},
            id="one was edited by hand",
        ),
    ],
)
def test_the_two_copies_of_a_day_are_merged(path, book, scenario, planned, expected):
    merged = first_release(path, book, scenario, planned)
    assert {order.id: order.demand[0] for order in merged.orders} == expected


def test_an_order_that_may_have_been_deleted_from_the_book_is_kept_and_named(path):
    merged = first_release(path, [], [("A", 1)])
    assert len(merged.orders) == 1 and merged.notices[0].startswith(
        "Check: This day's plan had 'A'"
    )
