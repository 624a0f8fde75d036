"""Servers that misbehave, played by a small one on loopback."""

import re
import time
from urllib.parse import unquote

import pytest

from tests.servers import free_port, serving
from vrptw_core import InputError, OsrmServer, Scenario, build_problem
from vrptw_core.travel import addresses, services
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
    monkeypatch.setattr(services.time, "sleep", pauses.append)
    for _ in range(3):
        services.wait_for_turn("a host of this test", 100)
    assert [round(pause, -1) for pause in pauses] == [0, 100, 200]


def test_addresses_are_cached_and_an_outage_is_not_a_miss(monkeypatch):
    def nominatim(path):
        if "Mayor" in path:
            return 200, [{"lat": "40.41", "lon": "-3.71", "display_name": "Calle Mayor, Madrid"}]
        return (200, []) if "Nowhere" in path else (503, b"down")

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
        assert len(asked) == 3
        assert list(addresses.remembered(["Nowhere", "Gran Vía 2"])) == ["Nowhere"]
