"""Real roads in one step, from a server that imitates Geofabrik's."""

import importlib.util
import time
from types import SimpleNamespace

import numpy as np
import pytest

from tests.map_server import serving_maps, write_extracts
from tests.needs import need
from tests.town import corner
from vrptw_core import InputError, Scenario, build_problem
from vrptw_core.travel import geofabrik, http_client, source_for
from vrptw_core.travel.geofabrik import catalogue
from vrptw_core.travel.geofabrik.catalogue import SOURCE_VARIABLE, Region, regions
from vrptw_core.travel.geofabrik.coverage import smallest_cover
from vrptw_core.travel.roads import preparation
from vrptw_core.travel.roads.downloaded import downloaded_map_of

COLUMN_KM = 0.1707


@pytest.fixture(scope="module")
def extracts(tmp_path_factory):
    need(importlib.util.find_spec("osrm"), "osrm-bindings")
    return write_extracts(tmp_path_factory.mktemp("extracts"))


@pytest.fixture
def server(extracts, monkeypatch):
    no_pauses = SimpleNamespace(monotonic=time.monotonic, sleep=lambda _: None)
    monkeypatch.setattr(http_client, "time", no_pauses)
    monkeypatch.setattr(http_client, "_next_turn", {})
    with serving_maps(extracts) as server:
        monkeypatch.setenv(SOURCE_VARIABLE, server.url)
        yield server


def at(*corners):
    places = [
        dict(zip(("id", "lat", "lon"), (f"p{n}", *corner(*each)), strict=True))
        for n, each in enumerate(corners)
    ]
    return Scenario(depots=places[:1], orders=places[1:])


def names(proposal):
    return sorted(each.download.region.name for each in proposal.extracts)


def download(name="west"):
    [extract] = geofabrik.propose(at((5, 1), (5, 9))).extracts
    assert extract.download.region.id == name
    return extract.download


def test_the_smallest_map_is_named_and_nothing_is_downloaded_unasked(server):
    proposal = geofabrik.propose(at((1, 1), (8, 9)))
    assert proposal.maps == [f"West ({geofabrik.file_size(len(server.extracts['west']))})"]
    assert proposal.bytes_to_download == len(server.extracts["west"])
    assert server.downloads == []


def test_roads_are_ready_after_one_step_and_no_coordinate_is_sent(server):
    scenario, steps = at((5, 1), (5, 9)), []
    source = geofabrik.install(geofabrik.propose(scenario), lambda *step: steps.append(step))
    problem = build_problem(scenario, roads=source)
    assert problem.km[0, 1] == pytest.approx(8 * COLUMN_KM, abs=0.01)
    assert source_for(problem.scenario) is source
    assert [share for share, _ in steps] == sorted(share for share, _ in steps)
    assert [*dict.fromkeys(text.split()[0] for _, text in steps)] == [
        "Downloading",
        "Cutting",
        "Preparing",
    ]
    assert {path for _, path, _ in server.asked} == {
        "/index-v1.json",
        "/west-latest.osm.pbf",
        "/west-latest.osm.pbf.md5",
        "/west-261201.osm.pbf",
    }
    server.asked.clear()
    tomorrow = geofabrik.propose(at((2, 2), (5, 40)))
    assert geofabrik.install(tomorrow) is source
    assert server.asked == []


def test_a_map_that_is_here_is_used_when_the_server_is_down(server, monkeypatch):
    scenario = at((5, 1), (5, 9))
    source = geofabrik.install(geofabrik.propose(scenario))
    monkeypatch.setattr(catalogue, "_INDEX_KEPT_S", 0)
    monkeypatch.setattr(server, "answer", lambda *_: (503, {}, b""))
    assert geofabrik.install(geofabrik.propose(scenario)) is source


def test_orders_in_two_extracts_are_joined_by_road(server):
    scenario = at((5, 1), (5, 151))
    proposal = geofabrik.propose(scenario)
    assert names(proposal) == ["Middle", "West"]
    assert any(line.endswith("needed for p1") for line in proposal.maps)
    problem = build_problem(scenario, roads=geofabrik.install(proposal))
    assert problem.km[0, 1] == pytest.approx(150 * COLUMN_KM, rel=0.01)


def test_the_land_between_two_extracts_is_covered_too(server):
    assert names(geofabrik.propose(at((5, 1), (5, 351)))) == ["East", "Middle", "West"]


def test_one_map_is_taken_where_its_parts_would_be_larger(server):
    assert names(geofabrik.propose(at((5, 1), (5, 151), (5, 351), (90, 1)))) == ["Country"]


def test_a_map_is_cut_to_the_area_and_can_be_extended_without_a_download(server):
    near, far = at((5, 101 + 10), (5, 121)), at((5, 101 + 10), (5, 291))
    first = geofabrik.install(geofabrik.propose(near))
    cut_off = build_problem(far, roads=first)
    assert "km from the nearest road" in cut_off.stranded["p1"]
    in_use = downloaded_map_of(cut_off.scenario)
    assert geofabrik.can_extend(in_use, far)
    assert geofabrik.can_extend(in_use, at((5, 111), (5, 95)))  # in the area, but in West
    assert not geofabrik.can_extend(in_use, at((5, 111), (40, 121), (9000, 9000)))
    extension = geofabrik.propose(cut_off.scenario)
    assert extension.maps == ["Middle (already on this computer)"]
    assert not build_problem(far, roads=geofabrik.install(extension)).stranded
    assert len(server.downloads) == 1


def test_a_place_that_no_map_covers_is_named(server):
    proposal = geofabrik.propose(at((1, 1), (8, 9), (9000, 9000)))
    assert names(proposal) == ["West"]
    assert proposal.warning.startswith("No map covers 1 place: p2.")
    assert proposal.area.north < 41
    with pytest.raises(InputError, match="no map of these places"):
        geofabrik.propose(at((9000, 9000), (9001, 9000)))


def test_a_connection_that_keeps_breaking_is_resumed(server):
    server.breaks_after = 100
    assert download().run(lambda _: None).read_bytes() == server.extracts["west"]
    starts = [f"bytes={start}-" for start in range(100, len(server.extracts["west"]), 100)]
    assert [start for _, start in server.downloads] == [None, *starts]


def stop(_):
    raise InputError("Stopped.")


@pytest.mark.parametrize("has_ranges", [True, False])
def test_a_stopped_download_continues_next_time(server, has_ranges):
    server.breaks_after = 100
    with pytest.raises(InputError, match="Stopped"):
        download().run(stop)
    server.breaks_after, server.has_ranges = None, has_ranges
    assert download().run(lambda _: None).read_bytes() == server.extracts["west"]
    assert [start for _, start in server.downloads] == [None, "bytes=100-"]


def test_a_download_that_gets_no_further_gives_up(server):
    server.breaks_after, server.has_ranges = 100, False
    with pytest.raises(InputError, match="continue from here next time"):
        download().run(lambda _: None)
    assert len(server.downloads) == 3


def test_a_part_of_yesterdays_edition_is_not_continued(server):
    server.breaks_after = 100
    with pytest.raises(InputError, match="Stopped"):
        download().run(stop)
    server.breaks_after, server.extracts["west"] = None, server.extracts["country"]
    file = download().run(lambda _: None)
    assert file.read_bytes() == server.extracts["country"]
    assert server.downloads[-1][1] is None and not list(file.parent.glob("*.part"))


@pytest.mark.parametrize("has_checksums", [True, False])
def test_a_damaged_file_is_never_used(server, has_checksums):
    server.has_checksums, server.damages = has_checksums, 3
    with pytest.raises(InputError, match="arrived damaged"):
        download().run(lambda _: None)
    assert not download().is_done
    assert download().run(lambda _: None).read_bytes() == server.extracts["west"]


def test_a_mirror_is_used_although_its_list_names_geofabrik(server, monkeypatch):
    listed = server.index().replace(server.url.encode(), b"https://download.geofabrik.de")
    monkeypatch.setattr(server, "index", lambda: listed)
    assert all(region.url.startswith(server.url) for region in regions(geofabrik.map_server()))


@pytest.mark.parametrize("index", [b"<html>", b"[]", b'{"features": [{"geometry": 1}]}'])
def test_a_list_that_cannot_be_read_is_named(server, monkeypatch, index):
    monkeypatch.setattr(server, "index", lambda: index)
    with pytest.raises(InputError, match="list of maps that cannot be read"):
        geofabrik.propose(at((1, 1), (8, 9)))


def test_nothing_is_asked_where_maps_are_off_or_cannot_be_prepared(server, monkeypatch):
    with monkeypatch.context() as without_osrm:
        without_osrm.setattr(preparation.importlib.util, "find_spec", lambda _: None)
        with pytest.raises(InputError, match="cannot be prepared on this computer"):
            geofabrik.propose(at((1, 1), (8, 9)))
    monkeypatch.setenv(SOURCE_VARIABLE, "off")
    with pytest.raises(InputError, match="switched off"):
        geofabrik.propose(at((1, 1), (8, 9)))
    assert server.asked == []


def test_a_hole_in_an_outline_is_not_covered():
    def square(low, high):
        return np.array([(low, low), (low, high), (high, high), (high, low)], float)

    around = Region(id="a", name="Around", url="", polygons=[[square(0, 3), square(1, 2)]])
    both = Region(id="b", name="Both", url="", polygons=[[square(0, 4)]])
    assert smallest_cover([both, around], np.array([(0.5, 0.5)])) == [around]
    assert smallest_cover([both, around], np.array([(1.5, 1.5)])) == [both]
