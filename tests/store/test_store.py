import datetime
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from tests.cases import drive, line
from vrptw_core import InputError, load
from vrptw_core.files.loading import find_tables
from vrptw_core.files.tables import Column, Options
from vrptw_core.store import (
    Conflict,
    Database,
    Mappings,
    Scenarios,
    StoreError,
    Upload,
)

SCENARIO = line({"a": {"x": 5}}, name="'; DROP TABLE scenarios; --")


def test_a_scenario_and_its_plan_outlive_the_connection():
    saved = Scenarios(Database()).create(SCENARIO)
    Scenarios(Database()).add_plan(saved.id, drive(SCENARIO, "a"))
    store = Scenarios(Database())
    assert store.open(saved.id).scenario == SCENARIO
    assert store.plan(store.plan_ids(saved.id)[0]).routes == drive(SCENARIO, "a").sequences
    store.delete(saved.id)
    assert (store.names(), store.plan_ids(saved.id)) == ({}, [])


def test_the_second_of_two_writers_gets_a_conflict():
    store = Scenarios(Database())
    saved = store.create(SCENARIO)
    store.save(saved, SCENARIO.replace(name="first"))
    with pytest.raises(Conflict):
        store.save(saved, SCENARIO.replace(name="second"))
    assert store.open(saved.id).scenario.name == "first"


def test_a_crash_in_the_middle_of_a_save_leaves_the_earlier_state():
    saved = Scenarios(Database()).create(SCENARIO)
    crash = f"""
import os
from vrptw_core.store import Database, Scenarios
store = Scenarios(Database())
saved = store.open("{saved.id}")
with store.database.writing():
    store.save(saved, saved.scenario.replace(description=os.urandom(5_000_000).hex()))
    os._exit(9)
"""
    assert subprocess.run([sys.executable, "-c", crash]).returncode == 9
    assert Scenarios(Database()).open(saved.id) == saved


@pytest.mark.parametrize(
    ("pragma", "cause"), [("max_page_count = 1", "full"), ("query_only = ON", "readonly")]
)
def test_a_full_or_read_only_folder_is_named_and_loses_nothing(pragma, cause):
    store = Scenarios(Database())
    saved = store.create(SCENARIO)
    with pytest.raises(StoreError, match=cause), store.database.writing() as connection:
        connection.execute(f"PRAGMA {pragma}")
        store.save(saved, SCENARIO.replace(description=str(list(range(99_999)))))
    assert store.open(saved.id) == saved


def test_files_from_a_newer_release_are_refused(tmp_path):
    with closing(sqlite3.connect(Database().path)) as connection:
        connection.execute("PRAGMA user_version = 99")
    with pytest.raises(StoreError, match="newer release"):
        Database()
    (tmp_path / "new.json").write_text('{"format_version": 99}')
    with pytest.raises(InputError, match="newer release"):
        load(tmp_path / "new.json")


def test_chosen_columns_are_remembered_for_the_same_headers():
    (table,) = find_tables("monday.csv", b"lat,lon,zork\n1,2,3")
    chosen = replace(
        table, columns=(*table.columns[:2], Column(header="zork", field="demand", unit="kg"))
    )
    Mappings(Database()).remember(Upload(tables=(chosen,)))
    reading = (
        Mappings(Database()).recall(find_tables("tuesday.csv", b"zork,lat,lon\n7,1,2")).reading
    )
    assert (reading.orders[0].demand, reading.dimensions) == ((7,), ("kg",))


def test_a_confirmed_guess_is_trusted_only_while_it_is_made_again():
    mappings, header = Mappings(Database()), "id,lat,lon,Load\n"
    codes = {"a.csv": f"{header}a,40,3,88012\nb,41,3,88012".encode()}
    first = mappings.open(codes)
    assert first.needs_review
    mappings.remember(replace(first, is_confirmed=True))
    assert not mappings.open(codes).needs_review
    assert mappings.open({"b.csv": f"{header}a,40,3,7".encode()}).reading.orders[0].demand == (7,)


def test_a_stored_upload_can_change_its_encoding_and_keeps_its_corrections():
    files = {"a.csv": "name,lat,lon,zork\nPeña,40,3,lots".encode("cp1252")}
    upload = Upload.of(files, Options(date=datetime.date(2026, 3, 4)), {"zork": "demand"})
    upload = upload.with_table(upload.tables[0].with_cells({2: {3: "7"}}))
    assert Upload.from_json(upload.to_json()) == upload
    (order,) = upload.with_options(replace(upload.options, encoding="cp1250")).reading.orders
    assert (order.name, order.demand) == ("Peńa", (7,))
