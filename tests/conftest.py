import os
from pathlib import Path

import pytest

_FOLDERS = {name: os.environ.get(name) for name in ("VRPTW_BENCHMARKS", "VRPTW_ORDER_FILES")}


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="Also run the tests marked as slow.")


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not item.config.getoption("--all"):
        pytest.skip("It is slow. Add --all to run it, as .ci/run does.")


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """No test touches the user's data, cache or settings."""
    for name in ("VRPTW_OSRM_URL", "VRPTW_OSM", "VRPTW_NOMINATIM_URL", "VRPTW_BENCHMARKS"):
        monkeypatch.setenv(name, "")
    monkeypatch.setenv("VRPTW_MAP_SOURCE", "off")
    monkeypatch.setenv("VRPTW_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("VRPTW_CACHE_DIR", str(tmp_path / "cache"))


def _folder(variable):
    if not _FOLDERS[variable]:
        pytest.skip(f"{variable} does not name a folder of public data")
    return Path(_FOLDERS[variable])


@pytest.fixture
def public_instances():
    return _folder("VRPTW_BENCHMARKS")


@pytest.fixture
def public_orders():
    return _folder("VRPTW_ORDER_FILES")
