"""Each move of the search, on a plan that moving one stop at a time cannot improve.

A plan is written as "van-1:ab|cd van-2:e": vehicles, their trips and one-letter orders. Each case
starts from such a plan and accepts no change for the worse. It must reach the goal with the move,
and must not reach it without the move.
"""

from typing import NamedTuple

import numpy as np
import pytest

from tests.cases import line
from vrptw_core import Route, Scenario, build_problem, evaluate
from vrptw_core.solvers.search import SEARCH, encoding
from vrptw_core.solvers.search.kernels.layout import POOL, SETTINGS
from vrptw_core.solvers.search.tours import routes_of, tours_of
from vrptw_core.solvers.search.worker import Worker

# With these settings, an iteration only removes one stop and inserts it where it is cheapest.
NO_MOVES = {name: 0 for name in SETTINGS.names if name.endswith("_rate")}
NO_MOVES |= {"mean_removed": 0, "max_string": 1, "reserve_share": 0}


class Case(NamedTuple):
    scenario: Scenario
    start: str
    objective: float
    move: dict
    other_settings: dict = {}  # noqa: RUF012
    unserved: int = 0


def at(x, names, **fields):
    return {name: {"x": x, "demand": 1, **fields} for name in names}


def size(name, capacity, fixed, per_km=1, **fields):
    costs = {"per_vehicle": fixed, "per_km": per_km}
    return {"id": name, "capacity": capacity, "costs": costs, **fields}


EARLY, LATE = ({"windows": [(opens, opens + 50)]} for opens in (0, 200))
CROSSED = at(10, "abc", **EARLY) | at(-10, "def", **LATE)
CROSSED |= at(-10, "ghi", **EARLY) | at(10, "jkl", **LATE)
TWO_TOWNS = at(10, "abcd") | at(-10, "efgh")
BY_COURIER = line(
    at(1, "abcd"), vehicle_types=[{"id": "courier", "costs": {"per_stop": 3}}, size("van", 4, 8)]
)

CASES = {
    "strings from several routes": Case(
        line(CROSSED, {"capacity": 6, "count": 2}),
        "van-1:abcdef van-2:ghijkl",
        40,
        {"mean_removed": 13, "max_string": 10},
    ),
    "swap tails": Case(
        line(CROSSED, {"capacity": 6, "count": 2}),
        "van-1:abcdef van-2:ghijkl",
        40,
        {"swap_rate": 1},
        {"mean_removed": 2},
    ),
    "split a route": Case(
        line(
            at(10, "abc", **EARLY) | at(-10, "def", **LATE),
            {"costs": {"per_vehicle": 50, "per_working_hour": 60}},
        ),
        "van-1:abcdef",
        140,
        {"split_route_rate": 1},
    ),
    "change the vehicle": Case(
        line(at(10, "abc"), vehicle_types=[size("lorry", 9, 100), size("van", 3, 50)]),
        "lorry-1:abc",
        70,
        {"change_vehicle_rate": 1},
    ),
    "swap vehicles": Case(
        line(
            at(10, "abc") | at(-50, "def"),
            vehicle_types=[size("diesel", 3, 0, 2, count=1), size("electric", 3, 0, 1, count=1)],
        ),
        "electric-1:abc diesel-1:def",
        140,
        {"change_vehicle_rate": 1, "swap_vehicles_rate": 1},
        {"mean_removed": 2},
    ),
    "resize": Case(
        line(at(10, "abc") | at(10, "d"), vehicle_types=[size("lorry", 4, 60), size("van", 3, 50)]),
        "van-1:abc van-2:d",
        80,
        {"resize_rate": 1},
    ),
    "break up": Case(
        line(at(10, "abcdef"), vehicle_types=[size("lorry", 6, 200), size("van", 2, 10)]),
        "lorry-1:abcdef",
        90,
        {"break_up_rate": 1},
        {"resize_rate": 1},
    ),
    "add a vehicle": Case(
        line(at(10, "abcd"), vehicle_types=[size("lorry", 4, 200), size("van", 2, 50)]),
        "lorry-1:abcd",
        140,
        {"add_vehicle_rate": 1, "resize_rate": 1},
        {"max_string": 2},
    ),
    "eject": Case(
        line(at(10, "abcd") | at(10, "e", demand=4, priority=1), {"capacity": 4, "count": 1}),
        "van-1:abcd",
        20,
        {"eject_rate": 1},
        unserved=4,
    ),
    "drop a whole route": Case(
        line(at(50, "abcd", skip_cost=10)), "van-1:abcd", 40, {"whole_route_rate": 1}, unserved=4
    ),
    "open a route at random": Case(
        BY_COURIER, "courier-1:abcd", 10, {"new_route_rate": 1}, {"max_string": 10}
    ),
    "insert several stops at random": Case(
        BY_COURIER, "courier-1:abcd", 10, {"random_insert_rate": 1}, {"max_string": 10}
    ),
    "join two trips": Case(
        line(at(10, "abcdef"), {"capacity": 6, "count": 1, "max_trips": 2}),
        "van-1:abc|def",
        20,
        {"reload_rate": 1},
    ),
    "transfer a trip": Case(
        line(TWO_TOWNS, {"capacity": 4, "max_trips": 2, "costs": {"per_vehicle": 50, "per_km": 1}}),
        "van-1:abcd van-2:efgh",
        90,
        {"transfer_rate": 1},
    ),
    "reverse": Case(
        line(
            at(10, "abc", windows=[(0, 10), (300, 400)]) | at(-10, "def", windows=[(200, 280)]),
            {"count": 1, "costs": {"per_km": 10, "per_working_hour": 60}},
        ),
        "van-1:abcdef",
        440,
        {"reverse_rate": 1},
    ),
}


@pytest.fixture(autouse=True)
def as_in_a_large_problem(monkeypatch):
    monkeypatch.setattr(encoding, "TINY_PROBLEM_TASKS", 0)


class Search:
    def __init__(self, scenario, start, settings):
        encoded = encoding.Encoding(build_problem(scenario), SEARCH.read_parameters({}))
        self.encoding = encoded.changed(**NO_MOVES | settings)
        routes = [
            Route(vehicle=vehicle, trips=[list(trip) for trip in trips.split("|")])
            for vehicle, trips in (route.split(":") for route in start.split())
        ]
        self.start = tours_of(self.encoding, routes)
        self.worker = Worker(self.encoding, seed=0)

    def run(self, iterations, temperature=0):
        """Searches from the starting plan, and returns the final plan."""
        self.worker.load(self.start)
        halt = np.zeros(1, np.uint8)
        self.worker.anneal(iterations, temperature=temperature, pack=False, halt=halt)
        plan = evaluate(self.encoding.problem, routes_of(self.encoding, self.worker.current()))
        assert not plan.violations
        return plan

    def removed(self):
        """The positions in the plan of the stops that one iteration removes."""
        self.run(1)
        pool = self.worker.state.lists[POOL, : self.worker.status["pooled"]]
        return np.flatnonzero(np.isin(self.start["task"], pool))


@pytest.mark.parametrize("name", CASES)
def test_a_move_finds_a_plan_that_the_search_misses_without_it(name):
    case = CASES[name]
    with_it, without_it = (
        Search(case.scenario, case.start, case.other_settings | move).run(1500)
        for move in (case.move, {})
    )
    assert (with_it.objective, len(with_it.unserved)) == (case.objective, case.unserved)
    assert with_it.rank < without_it.rank


@pytest.mark.parametrize(("gap_rate", "most_gaps"), [(0, 0), (1, 1)])
def test_a_string_may_keep_its_middle(gap_rate, most_gaps):
    scenario = line(at(10, "abcdefgh") | at(-10, "i") | at(-20, "j"))
    settings = {"gap_rate": gap_rate, "max_string": 3}
    search = Search(scenario, "van-1:abcdefgh van-2:i van-3:j", settings)
    assert max(sum(np.diff(search.removed()) > 1) for _ in range(50)) == most_gaps


@pytest.mark.parametrize(("other_route_rate", "km"), [(0, 40), (1, 60)])
def test_a_stop_that_is_excluded_from_its_route_goes_to_another(other_route_rate, km):
    search = Search(
        line(TWO_TOWNS, {"count": 2}),
        "van-1:abcd van-2:efgh",
        {"other_route_rate": other_route_rate},
    )
    assert {search.run(1, temperature=1e9).objective for _ in range(10)} == {km}


def test_repeat_visits_change_their_windows_together():
    days = [(day * 1440, day * 1440 + 600) for day in range(4)]
    orders = at(10, "a", windows=days, visits=2) | at(10, "b", windows=days[1:2])
    orders |= at(10, "c", windows=days[3:])
    plan = Search(line(orders, {"max_working_min": 600}), "", {}).run(300)
    assert (plan.objective, plan.unserved) == (40, ())
