import csv
import io
import json
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.cases import HOSTILE
from vrptw_core import Scenario, solve
from vrptw_core.files.exports import FORMATS
from vrptw_core.files.scenario_file import read_scenario


@pytest.fixture(scope="module")
def plan():
    orders = [
        {
            "id": text,
            "name": text,
            "notes": text,
            "extra": {"=ref": text},
            "lat": 40 + at / 100,
            "lon": -3,
            "demand": 1,
        }
        for at, text in enumerate(HOSTILE)
    ]
    orders.append({"id": "heavy", "lat": 40, "lon": -3.1, "demand": 99})
    depots, fleet = [{"id": "D", "lat": 40, "lon": -3.05}], [{"id": "=a/[b]", "capacity": 5}]
    return solve(
        Scenario(name="=1+1", depots=depots, vehicle_types=fleet, orders=orders), iterations=200
    )


def test_the_workbook_has_a_sheet_a_driver_and_no_formula(plan):
    book = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"].write(plan)))
    assert book.sheetnames == ["Summary", "=a__b_-1", "=a__b_-2", "Unserved"]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    assert {*HOSTILE, "heavy", "=ref"} <= {cell.value for cell in cells}


def test_csv_lists_every_order_and_defuses_formulas(plan):
    rows = list(csv.reader(io.StringIO(FORMATS[".csv"].write(plan).decode("utf-8-sig"))))
    assert not any(cell.startswith("=") for row in rows for cell in row)
    assert {"'=1+1", "{{7*7}}", "heavy"} <= {row[rows[0].index("Id")] for row in rows}


def test_geojson_is_longitude_first(plan):
    features = json.loads(FORMATS[".geojson"].write(plan))["features"]
    lines = [
        f["geometry"]["coordinates"] for f in features if f["geometry"]["type"] == "LineString"
    ]
    assert [(line[0], line[-1]) for line in lines] == [([-3.05, 40], [-3.05, 40])] * 2
    assert sum(len(line) - 2 for line in lines) == len(HOSTILE)


def test_gpx_and_driver_sheets_escape_text(plan):
    names = [
        name.text
        for name in ElementTree.fromstring(FORMATS[".gpx"].write(plan)).findall(".//{*}name")
    ]
    assert all(any(name.endswith(text) for name in names) for text in HOSTILE)
    sheets = FORMATS[".html"].write(plan).decode()
    assert "<img" not in sheets and "{{7*7}}" in sheets


def test_the_scenario_comes_back_with_its_plan(plan):
    assert read_scenario("f", FORMATS[".json"].write(plan).decode()) == (
        plan.scenario,
        plan.sequences,
    )
