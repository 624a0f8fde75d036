"""Roads from the real OSRM: in this process, and as a server on loopback."""

import shutil
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path

import httpx
import numpy as np
import pytest

from tests.servers import free_port
from tests.town import AT_SEA, ISLAND, SIDE, corner, grid, street, write_map, write_town
from vrptw_core import (
    InputError,
    OsmExtract,
    OsrmServer,
    Scenario,
    build_problem,
    evaluate,
    load,
    solve,
)
from vrptw_core.travel.roads import road_shapes


def at(*points):
    places = [
        {"id": str(number), "lat": lat, "lon": lon} for number, (lat, lon) in enumerate(points)
    ]
    return Scenario(depots=places[:1], orders=places[1:])


@contextmanager
def routed(extract, *flags):
    import osrm

    port, program = free_port(), Path(osrm.__file__).parent / "bin" / "osrm-routed"
    command = [program, "-i", "127.0.0.1", "-p", str(port), "-t", "1", *flags, extract.prepare()]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            for _ in range(200):
                try:
                    httpx.get(f"http://127.0.0.1:{port}", trust_env=False)
                    break
                except httpx.TransportError:
                    time.sleep(0.05)
            yield OsrmServer(f"http://127.0.0.1:{port}")
        finally:
            process.kill()


@pytest.fixture
def town(tmp_path):
    return OsmExtract(write_town(tmp_path))


@pytest.fixture(params=["file", "server"])
def source(request, town):
    if request.param == "file":
        yield town
    else:
        with routed(town) as server:
            yield server


def test_a_one_way_street_makes_the_way_back_longer(source):
    km = build_problem(at(corner(0, 2), corner(0, 6)), roads=source).km
    assert km[0, 1] == pytest.approx(4 * 0.1707, abs=0.01)
    assert km[1, 0] == pytest.approx(km[0, 1] + 2 * 0.2221, abs=0.01)


def test_places_off_the_roads_are_named_and_the_rest_is_planned(source):
    plan = solve(
        build_problem(at(corner(1, 1), corner(5, 5), ISLAND, AT_SEA), roads=source), iterations=100
    )
    assert [(order.id, order.reason) for order in plan.unserved] == [
        ("2", "unreachable"),
        ("3", "unreachable"),
    ]
    assert "km from the nearest road" in plan.unserved[1].detail
    with pytest.raises(InputError, match=r"Depot '0' is .* km from the nearest road"):
        build_problem(at(AT_SEA, corner(1, 1)), roads=source)


def test_a_saved_plan_reopens_with_its_roads_and_no_source(source):
    plan = solve(
        build_problem(at(corner(1, 1), corner(8, 5), corner(2, 9)), roads=source), iterations=100
    )
    shapes = road_shapes(plan, source)
    assert len(shapes) == 3 and all(len(line) > 5 for line in shapes.values())
    again = evaluate(plan.scenario, plan.sequences)
    assert (again.objective, road_shapes(again)) == (plan.objective, shapes)
    with pytest.raises(InputError, match="not set up here"):
        build_problem(plan.scenario.replace(orders=[{"id": "new", "lat": 40.01, "lon": -2.99}]))


@pytest.mark.parametrize("flags", [(), ("--max-table-size", "30")])
def test_more_than_100_points_come_in_blocks(town, flags):
    scenario, progress = (
        at(*(corner(row, column) for row in range(SIDE) for column in range(SIDE))),
        [],
    )
    with routed(town, *flags) as server:
        fetched = build_problem(scenario, roads=server, on_progress=progress.append)
    assert np.allclose(fetched.km, build_problem(scenario, roads=town).km, atol=1e-3)
    assert len(progress) >= 4 and progress == sorted(progress) and progress[-1] == 1


def test_a_map_is_built_once_and_a_bad_one_is_named(town, tmp_path):
    built = town.prepare()
    assert OsmExtract(Path(shutil.copy(town.path, tmp_path / "same.osm"))).prepare() == built
    (tmp_path / "bad.osm.pbf").write_text("not a map")
    with pytest.raises(InputError, match=r"bad\.osm\.pbf is not a usable map"):
        OsmExtract(tmp_path / "bad.osm.pbf").prepare()


def test_andorra(town, public_instances):
    scenario = load(Path(__file__).parents[1] / "fixtures" / "andorra.csv")
    extract = OsmExtract(public_instances / "osm" / "andorra.osm.pbf")
    with routed(extract) as server:
        for source in (extract, server):
            assert (
                round(solve(build_problem(scenario, roads=source), iterations=2000).objective, 2)
                == 95.43
            )


@pytest.fixture(scope="module")
def coast(tmp_path_factory):
    """A town so large that OSRM moves an island's places to it. The island is 890 m off."""
    island, car_park = street((-4, 0), (-4, 1), (-4, 2)), street((-0.3, 5), (-0.3, 6))
    return write_map(tmp_path_factory.mktemp("coast") / "coast.osm", [*grid(20), island, car_park])


@pytest.mark.parametrize("block_size", [1, 2, 3, 100])
@pytest.mark.parametrize("is_a_server", [False, True])
def test_an_island_is_never_served_whatever_the_block_size(
    coast, monkeypatch, block_size, is_a_server
):
    monkeypatch.setenv("VRPTW_CACHE_DIR", str(coast.parent))  # so that the map is prepared once
    for cached_pairs in coast.parent.glob("roads-*.db"):
        cached_pairs.unlink()
    island = corner(-4, 0.5), corner(-4, 1.5)
    with routed(OsmExtract(coast)) if is_a_server else nullcontext(OsmExtract(coast)) as source:
        moved = source.table([island[0]], [corner(1, 1)])
        assert moved.off_road_km[0] == pytest.approx(0.89, abs=0.01) and moved.km[0, 0] < 1
        source.block_size = block_size
        problem = build_problem(at(corner(1, 1), corner(-0.3, 5.5), *island), roads=source)
        assert list(problem.stranded) == ["2", "3"]
        assert build_problem(at(*island), roads=source).km[0, 1] == pytest.approx(0.171, abs=0.01)


def test_a_plan_reopens_from_the_cache_of_an_earlier_version(town, tmp_path):
    before = build_problem(at(corner(1, 1), corner(8, 5)), roads=town)
    with closing(sqlite3.connect(next(tmp_path.glob("cache/roads-*.db")))) as cache:
        cache.executescript("DROP TABLE origins; ALTER TABLE checked RENAME TO origins")
    assert (build_problem(before.scenario).km == before.km).all()
