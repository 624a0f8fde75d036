import pytest

from tests.cases import line
from vrptw_core import InputError, Order
from vrptw_core.model.clock import format_clock, parse_clock

FOUR = [(0, 10), (20, 30), (40, 50), (60, 70)]


@pytest.mark.parametrize(
    ("visits", "pinned", "patterns"),
    [
        (2, [], [(1, 3), (2, 4)]),
        (2, [4], [(2, 4)]),
        (1, [], [(1,), (2,), (3,), (4,)]),
        (4, [], [(1, 2, 3, 4)]),
        (0, [], []),
    ],
)
def test_visits_are_evenly_spaced(visits, pinned, patterns):
    assert Order(id="a", windows=FOUR, visits=visits, pinned_windows=pinned).patterns == patterns


@pytest.mark.parametrize(
    ("order", "vehicle", "fields", "named"),
    [
        ({"windows": FOUR, "visits": 5}, {}, {}, "'a'.*5 visits"),
        ({"windows": FOUR, "visits": 2, "pinned_windows": [1, 2]}, {}, {}, "'a'.*window 1 and 2"),
        ({"windows": [(600, 540)]}, {}, {}, "'a'.*closes at 09:00"),
        ({"demand": -1}, {}, {}, "'a' demand"),
        ({"demand": float("nan")}, {}, {}, "'a' demand"),
        ({"allowed_vehicles": ["lorry"]}, {}, {}, "'a' allows vehicle 'lorry'"),
        ({"demnad": 1}, {}, {}, "demnad: is not a known field"),
        ({}, {"depot": "X"}, {}, "'van' is based at 'X'"),
        ({}, {"shift_start": 600, "shift_end": 500}, {}, "'van'.*ends before"),
        (
            {},
            {"shift_end": 100, "driver_break": {"minutes": 30, "earliest": 90, "latest": 95}},
            {},
            "'van'.*break",
        ),
        ({}, {}, {"settings": {"objective": "cost"}}, "no vehicle has a cost rate"),
        ({}, {"count": 1}, {"locks": [{"vehicle": "van-2"}]}, "'van-2'.*not in the fleet"),
    ],
)
def test_contradictions_are_refused_by_name(order, vehicle, fields, named):
    with pytest.raises(InputError, match=named):
        line({"a": {"x": 1, **order}}, vehicle, **fields)


def test_all_problems_come_together():
    with pytest.raises(InputError) as refused:
        line({"a": {"x": 1, "demand": -1}, "b": {"x": 1, "service_min": -1}})
    assert len(refused.value.problems) == 2


@pytest.mark.parametrize(("minutes", "text"), [(845, "14:05"), (1830, "+1 06:30"), (0, "00:00")])
def test_clock_times(minutes, text):
    assert (format_clock(minutes), parse_clock(text)) == (text, minutes)
