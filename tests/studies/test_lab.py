import pytest

from tests.servers import serving
from vrptw_core import InputError
from vrptw_core.examples.planes import plane
from vrptw_core.studies import instances, lab
from vrptw_core.studies.runner import StudyOptions

INSTANCE = b"""NAME : made up
DIMENSION : 2
CAPACITY : 5
NODE_COORD_SECTION
1 0 0
2 3 4
DEMAND_SECTION
1 0
2 1
DEPOT_SECTION
1
-1
EOF
"""


def test_solvers_side_by_side():
    entrants = [
        lab.parse_solver_choice(text) for text in ("search", "i1:lambda=2,first=deadline", "dp")
    ]
    rows = lab.run_rows(
        lab.side_by_side(
            [(plane("random", 30), None)], entrants, StudyOptions(seconds=None, iterations=3000)
        )
    )
    assert [row["Solver"] for row in rows] == ["search", "i1 lambda=2 first=deadline", "dp"]
    assert rows[0]["Gap (%)"] == 0 < rows[1]["Gap (%)"]
    assert "does not support several vehicles" in rows[2]["Status"]


def test_instances_are_downloaded_only_on_request_and_once(monkeypatch):
    with serving(
        lambda path: (200, INSTANCE if path.endswith(".vrp") else b"Route #1: 1\nCost 10.0")
    ) as (url, asked):
        monkeypatch.setenv(instances.URL_VARIABLE, url)
        with pytest.raises(InputError, match="not on this machine"):
            instances.instance("R101")
        for name in ("R101", "R101", "C1_2_1", "C1_10_1"):
            scenario, best = instances.instance(name, download=True)
            assert (len(scenario.orders), best) == (1, 10)
    assert [path[:8] + path[41:] for path in asked[1::2]] == [
        "/fbc893d/VRPTW/Solomon/R101.vrp",
        "/fbc893d/VRPTW/GH200/C1_2_1.vrp",
        "/1445e12/VRPTW/C1_10_1.vrp",
    ]


@pytest.mark.parametrize("reply", [(404, b""), (200, b"<html>Sign in</html>")])
def test_a_bad_download_is_not_kept(monkeypatch, reply):
    with (
        serving(lambda _: reply) as (url, _),
        pytest.raises(InputError, match="could not be downloaded"),
    ):
        monkeypatch.setenv(instances.URL_VARIABLE, url)
        instances.instance("R101", download=True)
    assert instances.find("R101") is None
