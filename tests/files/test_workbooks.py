"""Hidden parts of workbooks, and files that could crash or freeze the server."""

import datetime
import io
import json
from pathlib import Path

import openpyxl
import pytest

from tests.files.test_order_tables import workbook
from vrptw_core import InputError, Scenario, load, solve
from vrptw_core.files.sheets import workbooks

SAVED = sorted((Path(__file__).parents[1] / "fixtures" / "workbooks").iterdir())
ORDERS = [["id", "lat", "lon", "kg"], ["a", 40.41, -3.7, 5]]


@pytest.mark.parametrize("file", SAVED, ids=lambda file: file.suffix)
def test_formulas_errors_and_hidden_parts_in_every_format(file):
    with pytest.raises(InputError, match=r"^[^\n]*row 4, column 'Weight \(kg\)': '#DIV/0!'[^\n]*$"):
        load(file)
    scenario = load(file, skip_bad_rows=True)
    assert [(o.id, o.name, o.demand, o.windows, o.date) for o in scenario.orders] == [
        ("007", "Peña", (1234.5,), ((540, 750),), datetime.date(2026, 3, 4)),
        ("b", "Hidden Inn", (12,), ((840, 1080),), datetime.date(2026, 3, 4)),
    ]
    assert "hidden in saved" in scenario.notices[0] and "is hidden" in scenario.notices[1]
    assert len(load(file, skip_bad_rows=True, skip_hidden_rows=True).orders) == 1
    assert [order.id for order in load(file, sheets=["last week"]).orders] == ["old"]


def test_an_unknown_sheet_is_answered_with_the_known_ones():
    with pytest.raises(
        InputError, match="no sheet 'Monday'; the sheets are 'Orders' and 'Last week'"
    ):
        load(SAVED[0], sheets=["Monday"])


def test_a_list_of_drivers_adds_no_vehicles_and_a_choice_of_sheets_names_the_rest(read):
    drivers, vans = [["Driver", "Phone"], ["Ann", "1"]], [["Vehicle", "Capacity"], ["V1", 50]]
    data = workbook(Orders=ORDERS, Drivers=drivers, Vehicles=vans)
    assert [kind.id for kind in read(data).vehicle_types] == ["V1"]
    assert "not 'Drivers' and 'Vehicles'" in read(data, sheets=["Orders"]).notices[0]


def test_a_broken_formula_in_an_unused_column_blocks_nothing(read):
    data = workbook(Orders=[[*ORDERS[0], "Price"], [*ORDERS[1], "=D2*3"]])
    assert read(data).orders[0].demand == (5,)


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Column", "Meaning"],
            ["address", "Street and number"],
            ["lat", "Degrees"],
            ["kg", "Load"],
        ],
        [["Vehicle capacity", 30], ["Speed", 40]],
        [["Field", "Example"], ["address", "4 Oak Row"], ["weight", "5 kg"]],
        [["Town", "Zone"], ["Northby", "A"], ["Southam", "B"]],
        [["Write the address of each customer on the next sheet."], ["Then save the file."]],
    ],
)
def test_other_sheets_are_skipped_whatever_they_are_called(read, rows):
    scenario = read(workbook(Sheet1=rows, Sheet2=ORDERS))
    assert [order.id for order in scenario.orders] == ["a"]
    assert scenario.vehicle_types[0].count is None and "'Sheet1'" in scenario.notices[0]


@pytest.mark.parametrize("epoch", [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)])
def test_midnight_in_either_calendar_is_a_time(read, epoch):
    book = openpyxl.Workbook()
    book.epoch = epoch
    for row in (["lat", "lon", "from", "to"], [40.4, -3.7, 0.75, 1]):
        book.active.append(row)
    for cell in ("C2", "D2"):
        book.active[cell].number_format = "hh:mm"
    book.save(output := io.BytesIO())
    (order,) = read(output.getvalue()).orders
    assert (order.windows, order.date) == (((1080, 1440),), None)


def test_a_workbook_that_takes_too_long_is_given_up(read, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_SECONDS", 0.001)
    with pytest.raises(InputError, match="s to open, which is the limit"):
        read(workbook(Orders=ORDERS))


def places(count, **more):
    return [{"id": f"p{n}", "x": n, "y": 0, **more} for n in range(count)]


TOO_LARGE = {
    "1,000 time windows for one order": lambda: {
        "orders": places(5, windows=[[n, n + 0.5] for n in range(1001)])
    },
    "1,000 vehicle types": lambda: {"vehicle_types": [{"id": f"t{n}"} for n in range(1001)]},
    "20,000 pairs": lambda: {
        "depots": places(400),
        "vehicle_types": [{"id": f"t{n}"} for n in range(51)],
    },
    "among orders with over 100": lambda: {"orders": places(51, windows=[[0, 1]] * 200)},
    "1,000 depots": lambda: {"depots": places(1001)},
    "10,000 orders": lambda: {"orders": places(10_001, visits=0)},
}


@pytest.mark.parametrize("limit", TOO_LARGE)
def test_limits_hold_for_files_and_for_programs(read, limit):
    fields = {"depots": [{"id": "D", "x": 0, "y": 0}], **TOO_LARGE[limit]()}
    with pytest.raises(InputError, match=limit):
        read(json.dumps({"format_version": 1, **fields}), "large.json")
    with pytest.raises(InputError, match=limit):
        solve(Scenario(**fields))


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (b"%PDF-1.7\n" + bytes(range(256)), "a PDF document"),
        ("<!DOCTYPE html><html><body>address</body></html>", "a web page"),
        ('<?xml version="1.0"?><invoice><address>4 Oak Row</address></invoice>', "an XML document"),
        ('{"address": "4 Oak Row"}', "not a scenario file"),
        ('<!DOCTYPE kml [<!ENTITY a "aa">]><kml>&a;</kml>', "XML entities"),
        ("id,1,2,3\nlat,40.41,40.42,40.43\nlon,-3.71,-3.72,-3.73", "not an order table"),
        (
            "Dear customer,\nthank you for your order. We will deliver it to your address.\nYours",
            "table",
        ),
        (b"PK\x03\x04 cut short", "cannot be opened as a spreadsheet"),
    ],
)
def test_other_kinds_of_file_are_refused_with_their_kind(read, content, what):
    with pytest.raises(InputError, match=what):
        read(content)


def test_one_mistake_gives_one_message(read, tmp_path):
    def problems(*arguments, **options):
        with pytest.raises(InputError) as refused:
            read(*arguments, **options)
        return len(refused.value.problems)

    assert problems('{"format_version": 1, "vehicle_types": [{"count": -1}]}', "a.json") == 1
    assert problems("lat,lon,demand\n40,3,1.234\n41,3,2.345\n42,3,3.456") == 1
    assert problems("name,lat,lon,demand\nA,40.1,3.1,1\nB, Ltd,40.2,3.2,1\nC,40.3,3.1,1") == 1
    (tmp_path / "fleet.csv").write_text("vehicle,depot,capacity\nvan,D,5")
    text = "id,type,lat,lon\nD,depot,400,3\na,order,40.1,3"
    assert problems(text, fleet=tmp_path / "fleet.csv") == 1
