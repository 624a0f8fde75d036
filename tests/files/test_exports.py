import csv
import io
import json
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.cases import HOSTILE
from tests.mixed_day import mixed_plan
from vrptw_core import Route, Scenario, evaluate, solve
from vrptw_core.files.exports import FORMATS, plan_as_dict
from vrptw_core.files.exports.spreadsheets import as_csv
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


def test_the_workbook_has_a_sheet_per_driver_and_no_formula(plan):
    book = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"].write(plan)))
    assert book.sheetnames == ["Summary", "=a__b_-1", "=a__b_-2", "Unserved"]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    assert {*HOSTILE, "heavy", "=ref"} <= {cell.value for cell in cells}


def test_csv_lists_every_order_and_has_no_formulas(plan):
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


def test_a_saved_scenario_is_read_back_with_its_plan(plan):
    assert read_scenario("f", FORMATS[".json"].write(plan).decode()) == (
        plan.scenario,
        plan.sequences,
    )


def written(suffix, **names):
    return FORMATS[suffix].write(mixed_plan(**names))


def test_the_result_has_names_quantities_and_compartments():
    van, _, tanker = plan_as_dict(mixed_plan())["routes"]
    assert (van["vehicle"], van["name"]) == ("van-1", "Ana") and "compartments" not in van
    assert [stop["kind"] for stop in van["stops"]] == ["start", "collect", "order", "end"]
    assert [s["quantity"] for s in tanker["stops"] if s["id"] == "bulk"] == [[45, 0], [45, 0]]
    assert tanker["compartments"][0] == [
        {"size": 50, "dimension": "L diesel", "amount": 45},
        {"size": 30, "dimension": "L petrol", "amount": 20},
    ]


@pytest.mark.parametrize("suffix", [".csv", ".html", ".geojson", ".gpx"])
def test_exports_show_names_and_distinguish_drivers_with_the_same_name(suffix):
    text = written(suffix).decode()
    assert "Ana (2)" in text and not re.search(r"(van|tanker)-\d", text)


def test_csv_puts_a_collection_at_its_origin_and_gives_each_part_its_quantity():
    rows = list(csv.DictReader(io.StringIO(written(".csv").decode("utf-8-sig"))))
    collection, delivery = (row for row in rows if row["Id"] == "pair")
    assert (collection["Name"], collection["Lat"]) == ("Bakery", "40.02")
    assert collection["Task"].startswith("Collect 3 L diesel for Cafe")
    assert (delivery["Task"], delivery["Phone"]) == ("Deliver 3 L diesel from Bakery", "555 0100")
    parts = [float(row["Deliver (L diesel)"]) for row in rows if row["Id"] == "bulk"]
    assert parts == [10, 45, 45]
    assert [(row["Kind"], row["Id"], row["Skip cost (€)"]) for row in rows[-2:]] == [
        ("unserved", "cold", ""),
        ("skipped", "far", "12.0"),
    ]


def test_the_workbook_has_a_loading_sheet_where_there_are_tanks():
    book = openpyxl.load_workbook(io.BytesIO(written(".xlsx")))
    assert book.sheetnames == ["Summary", "Loading", "Ana", "Ana (2)", "Bo", "Unserved"]
    assert list(book["Loading"].values)[2] == ("Bo", 1, 2, 30, "L petrol", 20)


def test_a_drivers_sheet_has_a_loading_plan_before_each_trip():
    text = " ".join(re.sub(r"<[^>]+>", " ", written(".html").decode()).split())
    in_order = [
        "Collect Bakery",
        "At most 1 h 00 min on board",
        "Phone 555 0100",
        "Loading plan, trip 1 Compartment 1 (holds 50) 45 L diesel",
        "Compartment 2 (holds 30) 20 L petrol",
        "Deliver 45 L diesel (part of 100 L diesel)",
        "Loading plan, trip 2",
        "Not served Order Why Dairy",
        "Optional orders, skipped",
        "Lighthouse",
    ]
    assert re.search(".*".join(map(re.escape, in_order)), text)


def test_names_of_drivers_and_origins_stay_text():
    assert b"<img" not in written(".html", driver=HOSTILE[0], bakery=HOSTILE[0])
    rows = csv.reader(io.StringIO(written(".csv", driver="=1+1", bakery="=2").decode("utf-8-sig")))
    assert not any(cell.startswith("=") for row in rows for cell in row)


def test_collections_and_parts_are_read_back_from_a_saved_plan():
    scenario, routes = read_scenario("f", written(".json").decode())
    assert plan_as_dict(evaluate(scenario, routes)) == plan_as_dict(mixed_plan())


def plan_with_text_everywhere(text):
    """Two drivers with this name, a served order and an unserved one. Every text field has it."""
    place = {"name": text, "address": text, "lat": 40, "lon": -3}
    order = place | {"notes": text, "phone": text, "extra": {text: text}, "demand": 1}
    scenario = Scenario(
        name=text,
        description=text,
        dimensions=[text],
        settings={"currency": text[:3]},
        depots=[place | {"id": f"{text} D"}],
        vehicle_types=[{"id": "van", "count": 2, "names": [text, text], "costs": {"per_km": 1}}],
        orders=[order | {"id": f"{text} {n}", "lat": 40 + n / 100} for n in (1, 2, 3)],
    )
    return evaluate(scenario, [Route(vehicle=f"van-{n}", trips=[[f"{text} {n}"]]) for n in (1, 2)])


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    "text",
    ["ring;=1+1;", "a\t@SUM(1)\t", "a\n=1+1", "a\r-1+1", 'a;"=1+1";', "a; +1;;=2", "\0=1", "＝1"],
)
def test_no_separator_turns_text_in_a_csv_into_a_formula(text, separator):
    file = FORMATS[".csv"].write(plan_with_text_everywhere(text)).decode("utf-8-sig")
    rows = csv.reader(io.StringIO(file, newline=""), delimiter=separator)
    cells = {cell.lstrip(" \0") for row in rows for cell in row} - {"-3.0"}
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@＝"))]


def test_a_csv_changes_only_text_that_could_start_a_formula():
    row = {"a": "ring; wait\nthen 1+1=2", "b": -3.5, "c": "ring;=1+1;"}
    _, cells = csv.reader(io.StringIO(as_csv([row]).decode("utf-8-sig")))
    assert cells == ["ring; wait\nthen 1+1=2", "-3.5", "ring;'=1+1;"]


AWKWARD_TEXTS = {
    "emoji": "🚚" * 40,
    "few emoji": "🚚" * 16,
    "joined emoji": "a" + "👨‍👩‍👧‍👦" * 9,
    "control characters": "".join(map(chr, [*range(32), *range(127, 160)])) + "x",
    "not characters": "a\ufffe\uffffb",
    "markup": "<r>]]>&'</r>",
}


@pytest.mark.parametrize("kind", AWKWARD_TEXTS)
def test_every_export_is_valid_with_any_text(kind):
    plan = plan_with_text_everywhere(text := AWKWARD_TEXTS[kind])
    files = {suffix: each.write(plan) for suffix, each in FORMATS.items()}
    assert len(ElementTree.fromstring(files[".gpx"]).findall("{*}rte")) == 2
    assert json.loads(files[".geojson"])["features"][0]["properties"]["Vehicle"] == text
    assert read_scenario("f", files[".json"].decode())[0] == plan.scenario
    with zipfile.ZipFile(io.BytesIO(files[".xlsx"])) as archive:
        for part in archive.namelist():
            ElementTree.fromstring(archive.read(part))
    sheets = openpyxl.load_workbook(io.BytesIO(files[".xlsx"])).sheetnames
    assert len(sheets) == 4 and max(len(name.encode("utf-16-le")) for name in sheets) <= 2 * 31


def test_a_workbook_has_the_full_name_in_cells_and_marks_text_that_is_too_long():
    def title(text):
        file = FORMATS[".xlsx"].write(plan_with_text_everywhere(text))
        return openpyxl.load_workbook(io.BytesIO(file))["Summary"]["A1"].value

    assert title("🚚" * 40) == "🚚" * 40
    assert title("🚚" * 20_000) == "🚚" * 16_383 + "…"


@pytest.mark.parametrize("suffix", FORMATS)
def test_half_an_emoji_does_not_stop_an_export(suffix):
    assert written(suffix, bakery="Bakery \ud83d")
