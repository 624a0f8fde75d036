"""`vrptw roads`, against a server that imitates Geofabrik's."""

import io
import json

import pytest

from tests.map_server import serving_maps, write_extracts
from tests.town import corner
from vrptw_core.cli import main
from vrptw_core.travel.roads import preparation


@pytest.fixture
def server(tmp_path, monkeypatch):
    with serving_maps(write_extracts(tmp_path)) as server:
        monkeypatch.setenv("VRPTW_MAP_SOURCE", server.url)
        yield server


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The shop is three blocks east of the depot, and four north: 1.4 km by road."""
    file = tmp_path / "orders.csv"
    file.write_text("id,lat,lon\nShop,{},{}\n".format(*corner(5, 4)))

    def run(command, *flags, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        depot = "{},{}".format(*corner(1, 1))
        with pytest.raises(SystemExit) as ended:
            main([command, str(file), "--depot", depot, "--iterations", "10", "--json", *flags])
        return ended.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize("typed", ["", "\n", "no\n"])
def test_nothing_is_downloaded_unless_the_user_agrees(server, run, typed):
    status, printed, said = run("roads", typed=typed)
    assert (status, printed, server.downloads) == (2, "", [])
    assert "Map: West (1 kB)" in said and "--yes" in said


def test_a_map_is_downloaded_once_and_the_orders_are_planned_on_it(server, run):
    _, printed, said = run("roads", typed="y\n")
    km = json.loads(printed)["objective"]
    assert km == pytest.approx(2 * 1.4, abs=0.01)
    assert json.loads(run("roads")[1])["objective"] == km
    assert (
        json.loads(run("solve", "--osm", said.split("--osm ")[1].splitlines()[0])[1])["objective"]
        == km
    )
    assert len(server.downloads) == 1


def test_an_osrm_server_is_offered_where_maps_cannot_be_prepared(run, monkeypatch):
    monkeypatch.setattr(preparation, "can_prepare_maps", lambda: False)
    status, _, said = run("roads", "--yes")
    assert status == 2 and "Use an OSRM server instead, with --osrm" in said
