"""What a driver's link shows, and what it takes."""

import datetime

import pytest

from tests.dispatch.firm import DATE, SETUP
from tests.dispatch.road import Road, order
from vrptw_core.dispatch import reports
from vrptw_core.dispatch.phones.inbox import apply_waiting
from vrptw_core.store.accounts import Users
from vrptw_core.store.driver_links import DriverLinks
from vrptw_core.store.driver_reports import DriverReports

from .conftest import client_at


@pytest.fixture
def road():
    return Road()


def url(road, driver="Ana"):
    return f"/d/{road.links[driver].token}"


def report(client, road, name, **fields):
    tap = {"id": name, "stop": f"order:1:{name}", "outcome": "done", **fields}
    return client.post(f"{url(road)}/reports", json=tap)


def shown(client, road, field):
    stops = client.get(f"{url(road)}/route").json()["stops"]
    return {stop["order"]: stop.get(field) for stop in stops if "order" in stop}


def test_the_page_holds_one_drivers_stops_and_is_light_with_150_of_them(client):
    van = SETUP.vehicle_types[0].replace(capacity=9999, shift_end=None)
    more = {"address": "Calle de Bravo Murillo 123, Madrid", "phone": "+34 600 000 000"}
    many = [order(f"SO-{n}", notes="Ring twice", **more) for n in range(150)]
    routes = {"van-1": [[each.id for each in many]], "van-2": ["x"]}
    road = Road(setup=SETUP.replace(vehicle_types=[van]), orders=[*many, order("x")], routes=routes)
    page = client.get(url(road))
    assert "Shop SO-149" in page.text and "Shop X" not in page.text and "Luis" not in page.text
    assert len(page.content) < 100_000 and page.num_bytes_downloaded < 20_000


def test_a_report_has_the_time_of_its_tap_and_its_reason_in_words(client, road):
    for _ in range(2):
        more = {"outcome": "failed", "reason": "absent", "note": "Shutters\ndown", "age": 3600}
        assert report(client, road, "a", **more).status_code == 200
    (stored,) = DriverReports(road.database).of(DATE, "Ana")
    assert (datetime.datetime.now() - stored.made_at).total_seconds() == pytest.approx(3600, abs=60)
    assert stored.note == "Nobody there: Shutters down"


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"", 422),
        (b'{"id": "1", "stop": "order:1:a", "outcome": "lost"}', 422),
        (b'{"id": "1", "stop": "order:1:a", "outcome": "done", "age": NaN}', 422),
        (b'{"id": "1", "stop": "order:1:a", "outcome": "done", "note": "\\ud800"}', 422),
        (b'{"id": "1", "stop": "depot:1:D", "outcome": "done"}', 403),
        (b" " * 20_000, 413),
    ],
    ids=range(6),
)
def test_a_bad_report_is_refused(client, road, body, status):
    assert client.post(f"{url(road)}/reports", content=body).status_code == status
    assert not DriverReports(road.database).of(DATE, "Ana")


def test_a_change_shows_only_once_it_is_sent_and_is_marked_until_it_is_seen(client, road):
    client.post(f"{url(road)}/seen", json={"version": 1})
    road.edit("a", notes="Back door")
    road.arrange({"van-1": ["adcx"], "van-2": ["by"]})
    assert shown(client, road, "mark") == dict.fromkeys("abcd")
    road.send()
    assert shown(client, road, "mark") == {"a": "changed", "d": "moved", "c": None, "x": "new"}
    assert client.get(f"{url(road)}/route").json()["removed"] == [{"name": "Shop B", "order": "b"}]
    client.post(f"{url(road)}/seen", json={"version": 2})
    assert shown(client, road, "mark") == dict.fromkeys("adcx")


def test_a_stop_that_was_taken_off_can_be_reported_until_the_driver_knows(client, road):
    road.arrange({"van-1": ["ad"], "van-2": ["bcxy"]})
    road.send()
    assert report(client, road, "b").status_code == 200
    client.post(f"{url(road)}/seen", json={"version": 2})
    assert [report(client, road, name).status_code for name in "bc"] == [200, 403]


def test_the_phone_shows_the_dispatchers_reports_but_nothing_that_the_clock_assumed(client, road):
    report(client, road, "a", outcome="failed")
    assert shown(client, road, "outcome")["a"] == "failed"
    apply_waiting(road.database, DATE)
    with road.changing() as work:
        reports.report_stops(work, {"a": "done"}, 900)
        work.advance(900)
    assert shown(client, road, "outcome") == {"a": "done", "b": None, "c": None, "d": None}


def test_a_withdrawn_link_stays_invalid_and_the_new_one_shows_the_reports(client, road):
    old = url(road)
    report(client, road, "a")
    DriverLinks(road.database).withdraw(DATE, "Ana")
    assert road.send() == [] and road.send("Ana") == ["Ana"]
    assert shown(client, road, "outcome")["a"] == "done"
    answer = client.get(old, headers={"Accept-Language": "es-ES,es"})
    assert answer.status_code == 404 and "ya no funciona" in answer.text


def test_other_machines_get_a_link_only_once_sign_in_is_on(road):
    phone = client_at("192.0.2.7", is_on_loopback=False)
    assert phone.get(url(road)).status_code == 404
    Users(road.database).add("Marta", "dispatcher", "correct horse")
    assert phone.get(url(road)).status_code == 200
