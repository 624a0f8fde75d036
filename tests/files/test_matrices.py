import pytest

from tests.cases import line
from tests.files.test_order_tables import workbook
from vrptw_core import InputError, build_problem
from vrptw_core.files.matrices import read_pair_tables, with_matrix

SCENARIO = line({"007": {"x": 1}})


def problem(data, *units, **options):
    tables = read_pair_tables("m.csv", data.encode() if isinstance(data, str) else data)
    return build_problem(with_matrix(SCENARIO, dict(zip(units, tables, strict=True)), **options))


@pytest.mark.parametrize(
    ("data", "units"),
    [
        (
            "from,to,metres,seconds\nD,007,1500,120\n007,D,2500,180\nD,other,1,1",
            ("metres", "seconds"),
        ),
        ("origen;destino;km;min\n007;D;2,5;3\nD;007;1,5;2", ("km", "minutes")),
        (
            workbook(
                km=[["", "007", "D"], ["007", 0, 2.5], ["D", 1.5, 0]],
                min=[["id", "D", "007"], ["D", "-", 2], ["007", 3, -1]],
            ),
            ("km", "minutes"),
        ),
    ],
)
def test_matrices_are_matched_by_id(data, units):
    found = problem(data, *units)
    assert (found.km.tolist(), found.minutes.tolist()) == ([[0, 1.5], [2.5, 0]], [[0, 2], [3, 0]])


def test_units_are_only_suggested():
    tables = read_pair_tables("m.csv", b"from,to,distance (m),time\nD,007,1,1")
    assert [table.likely_unit for table in tables] == ["metres", None]


def test_missing_values_and_places_are_reported():
    one_way = problem("from,to,km\nD,007,5", "km")
    assert one_way.km[1, 0] == float("inf") and len(one_way.scenario.notices) == 2
    assert problem("from,to,km\nD,007,5", "km", both_ways=True).minutes[1, 0] == 5
    with pytest.raises(InputError, match="'007' is not in"):
        problem("from,to,km\nD,7,5", "km")
    with pytest.raises(InputError, match="row 2, column 'km': 'far'"):
        problem("from,to,km\nD,007,far\n007,D,1", "km")
