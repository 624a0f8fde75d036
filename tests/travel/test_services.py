"""Servers that misbehave, played by a small one on loopback."""

import os
import re
import time
from email.utils import formatdate
from itertools import pairwise
from types import SimpleNamespace
from urllib.parse import unquote

import pytest

from tests.servers import free_port, serving
from vrptw_core import InputError, OsrmServer, Scenario, build_problem
from vrptw_core.travel import addresses, http_client
from vrptw_core.travel.roads import ServiceError


def places(count):
    points = [{"id": str(number), "lat": 40 + number / 100, "lon": -3} for number in range(count)]
    return Scenario(depots=points[:1], orders=points[1:])


def table(path):
    rows, columns = (
        len(re.search(rf"{side}=([^&]*)", unquote(path))[1].split(";"))
        for side in ("sources", "destinations")
    )
    cells = [[600] * columns] * rows
    return 200, {
        "code": "Ok",
        "durations": cells,
        "distances": cells,
        "sources": [{"distance": 1}] * rows,
    }


def server(url):
    return OsrmServer(url, timeout=0.3, first_pause=0.01)


def test_tomorrows_file_asks_only_for_new_places():
    with serving(table) as (url, asked):
        build_problem(places(5), roads=server(url))
        asked.clear()
        build_problem(places(5), roads=server(url))
        assert not asked
        assert build_problem(places(6), roads=server(url)).minutes[0, 5] == 10
    sizes = [
        [len(part.split(";")) for part in unquote(path).split("?")[1].split("&")[:2]]
        for path in asked
    ]
    assert sum(rows * columns for rows, columns in sizes) == 6**2 - 5**2


def test_a_busy_server_is_tried_again():
    with serving(lambda path: (429, b"") if len(asked) < 3 else table(path)) as (url, asked):
        assert build_problem(places(3), roads=server(url)).km[0, 1] == 0.6


@pytest.mark.parametrize(
    "refusal", [(414, b"<html>Too long</html>"), (400, {"code": "TooBig"}), None]
)
def test_blocks_shrink_until_they_pass(refusal):
    with serving(lambda path: refusal if len(path) > 3000 else table(path)) as (url, _):
        assert build_problem(places(90), roads=server(url)).km.sum() == pytest.approx(90 * 89 * 0.6)


@pytest.mark.parametrize(
    ("answer", "message", "requests"),
    [
        (lambda _: (429, b""), "too busy", 3),
        (lambda _: (503, b""), "HTTP 503", 3),
        (lambda _: time.sleep(0.6), "did not answer", 3),
        (lambda _: (200, b"<html>"), "not OSRM's", 1),
        (lambda _: (200, {"code": "Ok", "durations": [[1]]}), "not an OSRM table", 1),
        (lambda _: (400, {"code": "InvalidQuery", "message": "no"}), "InvalidQuery", 1),
    ],
)
def test_a_failure_is_named_after_bounded_retries(answer, message, requests):
    with serving(answer) as (url, asked), pytest.raises(ServiceError, match=message):
        build_problem(places(3), roads=server(url))
    assert len(asked) == requests


def test_what_came_before_a_failure_is_kept():
    with serving(lambda path: (500, b"") if 2 < len(asked) < 6 else table(path)) as (url, asked):
        with pytest.raises(ServiceError):
            build_problem(places(4), roads=OsrmServer(url, first_pause=0, block_size=2))
        build_problem(places(4), roads=server(url))
    assert len(asked) == 6


def test_a_file_cannot_name_a_server():
    with pytest.raises(InputError, match="roads id"):
        places(2).replace(travel={"roads": {"id": f"http://127.0.0.1:{free_port()}"}})


def test_requests_to_a_host_take_turns(monkeypatch):
    pauses = []
    monkeypatch.setattr(http_client.time, "sleep", pauses.append)
    for _ in range(3):
        http_client.wait_for_turn("a host of this test", 100)
    assert [round(pause, -1) for pause in pauses] == [0, 100, 200]


def test_addresses_are_cached_and_an_outage_is_not_a_miss(monkeypatch):
    def nominatim(path):
        if "Mayor" in path:
            return 200, [{"lat": "40.41", "lon": "-3.71", "display_name": "Calle Mayor, Madrid"}]
        return (200, []) if "Nowhere" in path else (503, b"down", {"Retry-After": "0"})

    with serving(nominatim) as (url, asked):
        monkeypatch.setenv(addresses.SERVER_VARIABLE, url)
        assert (
            addresses.look_up("Calle Mayor 1").lat
            == addresses.look_up("calle  mayor 1").lat
            == 40.41
        )
        assert addresses.look_up("Nowhere") is None
        with pytest.raises(ServiceError, match="says nothing about the address"):
            addresses.look_up("Gran Vía 2")
        assert len(asked) == 4  # the outage was tried twice
        assert list(addresses.remembered(["Nowhere", "Gran Vía 2"])) == ["Nowhere"]


@pytest.fixture
def pauses(monkeypatch):
    """Time passes only by sleeping."""
    slept = []
    clock = SimpleNamespace(sleep=slept.append, monotonic=lambda: sum(slept), time=time.time)
    monkeypatch.setattr(http_client, "time", clock)
    monkeypatch.setattr(http_client, "_next_turn", {})
    monkeypatch.setattr(http_client, "_retry_at", {})
    return slept


@pytest.mark.parametrize("as_a_date", [False, True])
def test_retry_after_is_waited_out_in_full(pauses, as_a_date):
    wait = {"Retry-After": formatdate(time.time() + 25, usegmt=True) if as_a_date else "25"}
    with serving(lambda path: (429, b"", wait) if len(asked) < 2 else table(path)) as (url, asked):
        build_problem(places(3), roads=server(url))
    assert sum(pauses) == pytest.approx(25, abs=3)


def test_a_server_that_asks_for_a_long_wait_is_left_alone(pauses, monkeypatch):
    with serving(lambda _: (429, b"", {"Retry-After": "600"})) as (url, asked):
        monkeypatch.setenv(addresses.SERVER_VARIABLE, url)
        with pytest.raises(ServiceError, match="Try again in 10 min"):
            build_problem(places(3), roads=server(url))
        with pytest.raises(ServiceError, match="Try again in 10 min"):
            addresses.look_up("Calle Mayor 1")
    assert len(asked) == 1


def test_a_long_list_of_addresses_keeps_the_public_servers_bulk_limit(pauses, monkeypatch):
    sent_at = []
    with serving(lambda _: sent_at.append(sum(pauses)) or (200, [])) as (url, _):
        monkeypatch.setattr(addresses, "PUBLIC_URL", url)
        assert addresses.seconds_to_look_up(23) == 20 + 3 * 15
        for number in range(23):
            addresses.look_up(f"Calle Mayor {number}")
    assert [b - a for a, b in pairwise(sent_at)] == [1] * 19 + [15] * 3


@pytest.mark.parametrize("scheme", ["socks5", "socks5h", "socks4", "socks", "http"])
def test_a_proxy_that_does_not_work_is_named(pauses, monkeypatch, scheme):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("ALL_PROXY", f"{scheme}://127.0.0.1:{free_port()}")
    with serving(table) as (url, _):
        assert build_problem(places(2), roads=server(url)).km[0, 1] == 0.6  # it needs no proxy
        monkeypatch.setattr(http_client, "_THIS_MACHINE", ())
        with pytest.raises(ServiceError, match="proxy"):
            build_problem(places(3), roads=server(url))
