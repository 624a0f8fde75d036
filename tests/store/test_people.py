"""Users, tokens, what a viewer may change, the log and backups."""

import datetime
import sqlite3
import threading
from contextlib import closing

import pytest

from tests.dispatch.firm import DATE, NEXT, SETUP
from tests.dispatch.road import Road, order
from vrptw_core import InputError
from vrptw_core.dispatch import day, plan_history
from vrptw_core.dispatch.phones.sending import send
from vrptw_core.store import Actor, Customers, Database, NotAllowed, OrderBook, Scenarios, Setup
from vrptw_core.store import accounts as accounts_module
from vrptw_core.store.accounts import Tokens, Users
from vrptw_core.store.backup import back_up
from vrptw_core.store.change_log import changes_to
from vrptw_core.store.driver_links import DriverLinks


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return list(connection.iterdump())


def test_no_secret_is_stored():
    database = Database()
    Users(database).add("Marta", "dispatcher", "correct horse")
    session, token = Users(database).sign_in("marta", "correct horse"), Tokens(database).add("erp")
    assert Users(database).of_session(session) == Actor("Marta")
    assert Tokens(database).holder(token) == Actor("erp")
    stored = database.path.read_bytes()
    assert b"$argon2id$" in stored
    assert not any(secret.encode() in stored for secret in ("correct horse", session, token))


@pytest.mark.parametrize(
    "end",
    [
        lambda users, session: users.sign_out(session),
        lambda users, _: users.set_password("MARTA", "another horse"),
        lambda users, _: users.remove("marta"),
    ],
)
def test_a_session_ends(end):
    users = Users(Database())
    users.add("Marta", "viewer", "correct horse")
    end(users, session := users.sign_in("Marta", "correct horse"))
    assert users.of_session(session) is None


def test_a_session_expires(monkeypatch):
    monkeypatch.setattr(accounts_module, "SESSION_LASTS", datetime.timedelta(0))
    users = Users(Database())
    users.add("Marta", "viewer", "correct horse")
    assert users.of_session(users.sign_in("Marta", "correct horse")) is None


CHANGES = {
    "book": lambda db, road: OrderBook(db).add([order("n", date=NEXT)], ["kg"]),
    "edit": lambda db, road: Scenarios(db).save(road.saved, road.scenario.replace(orders=())),
    "lock": lambda db, road: Scenarios(db).save(
        road.saved, road.scenario.replace(locks=[{"vehicle": "van-3", "closed": True}])
    ),
    "add a plan": lambda db, road: Scenarios(db).add_plan(road.key, road.plan),
    "go back": lambda db, road: plan_history.go_to_plan(Scenarios(db), road.key, 1),
    "plan": lambda db, road: day.plan_day(OrderBook(db), DATE, again=True, seconds=0.05),
    "postpone": lambda db, road: day.postpone(OrderBook(db), DATE, {"a": "by hand"}),
    "delete orders": lambda db, road: day.delete_orders(OrderBook(db), road.book.on(DATE)[:1]),
    "delete the day": lambda db, road: Scenarios(db).delete(road.key),
    "set up": lambda db, road: Setup(db).save(SETUP.replace(dimensions=["boxes"])),
    "send": lambda db, road: send(db, DATE, road.plan, "Ana"),
    "withdraw": lambda db, road: DriverLinks(db).withdraw(DATE, "Ana"),
}
OF_THE_FIRM = {
    "forget a customer": lambda db, road: Customers(db).forget("x"),
    "add a token": lambda db, road: Tokens(db).add("x"),
    "see links": lambda db, road: DriverLinks(db).on(DATE),
}


@pytest.mark.parametrize("name", CHANGES | OF_THE_FIRM)
def test_a_viewer_cannot_change_the_firms_data(name):
    road = Road()
    before = dump(road.database.path)
    with pytest.raises(NotAllowed):
        (CHANGES | OF_THE_FIRM)[name](road.database.used_by(Actor("Vera", "viewer")), road)
    assert dump(road.database.path) == before


def test_a_viewer_works_on_a_copy_but_not_on_another_users():
    road = Road()
    store = Scenarios(road.database.used_by(Actor("Vera", "viewer")))
    copy = store.save(store.create(road.scenario), road.scenario.replace(name="Mine"))
    store.add_plan(copy.id, road.plan)
    assert store.open(copy.id).scenario.name == "Mine"
    store.delete(copy.id)
    assert list(store.names()) == [road.key]
    others = road.store.create(SETUP)
    for change in (
        lambda: store.save(others, road.scenario),
        lambda: store.add_plan(others.id, road.plan),
        lambda: store.delete(others.id),
    ):
        with pytest.raises(NotAllowed):
            change()


@pytest.mark.parametrize("name", CHANGES)
def test_every_change_is_logged_once_under_its_author(name):
    road, began = Road(), datetime.datetime.now()
    CHANGES[name](road.database.used_by(Actor("Marta")), road)
    new = [c for c in changes_to(road.database, NEXT if name == "book" else DATE) if c.at > began]
    assert [change.who for change in new] == ["Marta"]


def test_a_backup_is_consistent_while_others_write(tmp_path):
    """Each transaction changes both settings, so a torn copy would have two values."""
    database, stop, target = Database(), threading.Event(), tmp_path / "copy.db"

    def write(count=0):
        with database.writing():
            for name in "ab":
                database.set_setting(name, f"{count}" * 20_000)

    def keep_writing():
        count = 0
        while not stop.wait(0.002):
            write(count := count + 1)

    write()
    (writer := threading.Thread(target=keep_writing)).start()
    try:
        for _ in range(15):
            back_up(database.path, target)
            assert Database(target).setting("a") == Database(target).setting("b") is not None
    finally:
        stop.set()
        writer.join()


def test_a_backup_overwrites_nothing_but_a_backup(tmp_path):
    source, orders = Database().path, tmp_path / "orders.csv"
    orders.write_text("id\n")
    refusals = {source: "itself", orders: "not a backup", tmp_path / "no/copy.db": "No such file"}
    for target, why in refusals.items():
        with pytest.raises(InputError, match=why):
            back_up(source, target)
    assert orders.read_text() == "id\n"
