"""Order files as people save them."""

import datetime
import io
import zipfile

import openpyxl
import pytest

from vrptw_core import InputError, Scenario, load, solve
from vrptw_core.files import overrides
from vrptw_core.files.scenario_file import write_scenario

CLEAN = (
    "id,name,lat,lon,demand,window_start,window_end\n007,Peña,28.125,-16.725,1234.5,09:00,12:30\n"
    "NA,Bar,28.25,-16.5,2,14:00,18:00\n"
)


def workbook(**sheets):
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(output)
    return output.getvalue()


def ods(text):
    def cell(value):
        return (
            '<table:table-cell office:value-type="string"><text:p>'
            f"{value}</text:p></table:table-cell>"
        )

    rows = "".join(
        f"<table:table-row>{''.join(map(cell, line.split(',')))}</table:table-row>"
        for line in text.split()
    )
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    body = (
        '<office:body><office:spreadsheet><table:table table:name="A">'
        f"{rows}</table:table></office:spreadsheet></office:body>"
    )
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:document-content>"
        )
    return output.getvalue()


HEAD, *BODY = CLEAN.splitlines()
SAME = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "a byte order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "Excel's sep line": "sep=;\r\n" + CLEAN.replace(",", ";"),
    "title, gaps and total": (
        f"Orders for Monday\n\n{HEAD}\n{BODY[0]}\n,,,,,,\n{BODY[1]}\nTotal,,,,1236.5,,\n"
    ),
    "summed coordinates": f"{CLEAN}Total,,256.375,-233.225,1236.5,,\n",
    "exponents": CLEAN.replace("28.125", "2.8125E+01"),
    "an index column": f"Unnamed: 0,{HEAD}\n0,{BODY[0]}\n1,{BODY[1]}",
    "padding and an empty column": CLEAN.replace(",lat", ",, lat ").replace(",28", ",, 28"),
    "Spanish": CLEAN.replace(
        HEAD, "Pedido,Nombre,Latitud Destino,Longitud Destino,Peso (kg),franja_inicio,hora_cierre"
    ),
    "Portuguese": CLEAN.replace(
        HEAD, "Código,Nome,Latitude,Longitude,Quantidade,Janela início,Janela fim"
    ),
    "French": CLEAN.replace(
        HEAD, "Référence,Nom,Latitude,Longitude,Quantité,Heure de début,Heure de fin"
    ),
    "German": CLEAN.replace(
        HEAD, "Nr,Name,Breitengrad,Längengrad,Menge,Zeitfenster von,Zeitfenster bis"
    ),
    "prefixes": CLEAN.replace(
        HEAD,
        "customer_id,customer_name,dst_lat,dst_lng,TOTAL_VOLUME_M3,tw_start,Ventana Fin (HH:MM)",
    ),
    "Solomon's words": CLEAN.replace("window_start,window_end", "ready time,due date"),
    "more words": CLEAN.replace("window_start,window_end", "Earliest Time,Time window to"),
    "ods": ods(CLEAN),
    "xlsx after instructions": workbook(
        Help=[["Fill in the next sheet."]],
        Orders=[
            HEAD.split(","),
            ["007", "Peña", 28.125, -16.725, 1234.5, datetime.time(9), datetime.time(12, 30)],
            ["NA", "Bar", 28.25, -16.5, 2, datetime.time(14), datetime.time(18)],
        ],
    ),
}


@pytest.mark.parametrize("form", SAME)
def test_each_form_reads_as_the_clean_file(read, form):
    expected = read(CLEAN).orders
    assert read(SAME[form]).orders == expected
    assert [(o.id, o.demand, o.windows) for o in expected] == [
        ("007", (1234.5,), ((540, 750),)),
        ("NA", (2,), ((840, 1080),)),
    ]


@pytest.mark.parametrize(
    ("cell", "value"),
    [("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 234", 1234), ("3500 L", 3500), (" 7 ", 7)],
)
def test_numbers(read, cell, value):
    assert read(f'lat,lon,demand\n28.1,-16.7,"{cell}"').orders[0].demand == (value,)


@pytest.mark.parametrize(
    "text",
    [
        "lon,lat\n-16.725,28.125",
        'id,coordinates\n1,"28.125, -16.725"',
        "lat;lon\n28°07'30''N;16°43'30''W",
        "lat;lon\n28°07'30''N;16°43'30''O",
        "lat;lon\n28,125;-16,725",
        "A,28.125,-16.725,5\nB,28.2,-16.6,5",
    ],
)
def test_places(read, text):
    order = read(text).orders[0]
    assert (order.lat, order.lon) == pytest.approx((28.125, -16.725))


@pytest.mark.parametrize(
    ("start", "end", "window"),
    [
        ("9:00", "24:00", (540, 1440)),
        ("8:30:0", "2:30 PM", (510, 870)),
        ("8h", "8h30", (480, 510)),
        ("480", "720", (480, 720)),
        ("0.375", "0.5", (540, 720)),
        ("2026-03-04 09:00", "2026-03-04T12:00:00", (540, 720)),
        ("22:00", "04:00", (1320, 1680)),
        ("", "12:00", (0, 720)),
        ("09:00", "", (540, None)),
    ],
)
def test_times(read, start, end, window):
    scenario = read(f"lat,lon,window_start,window_end\n28.1,-16.7,{start},{end}")
    assert scenario.orders[0].windows == (window,)
    assert ("overnight" in " ".join(scenario.notices)) == (start == "22:00")


@pytest.mark.parametrize(
    ("cell", "windows"),
    [
        ("09:00-12:00; 15:00-18:00", ((540, 720), (900, 1080))),
        ("mañana", ((480, 840),)),
        ("PM", ((840, 1200),)),
        ("ambos", ((480, 1200),)),
        ("", ()),
    ],
)
def test_windows_in_one_cell(read, cell, windows):
    assert read(f'lat,lon,franja\n28.1,-16.7,"{cell}"').orders[0].windows == windows


def test_a_stray_byte_does_not_garble_utf_8(read):
    scenario = read("name,lat,lon\nGüímar,1,2\nPeña,1,2\n".encode() + b"x\xff,1,2")
    assert [order.name for order in scenario.orders] == ["Güímar", "Peña", "x\ufffd"]
    assert "not UTF-8" in scenario.notices[0]


def test_a_station_called_total_is_an_order(read):
    assert len(read("name,lat,lon\nShell,28.1,-16.5\nTotal,28.2,-16.6").orders) == 2


def test_a_second_window_and_service_time(read):
    order = read(
        "lat,lon,Window Open,Window Close,Window Open 2,Window Close "
        "2,Time at stop\n1,2,8:00,9:00,15:00,16:00,12"
    ).orders[0]
    assert (order.windows, order.service_min) == (((480, 540), (900, 960)), 12)


def test_dates_are_decided_for_the_column_and_asked_when_both_fit(read):
    text = "lat,lon,date\n1,2,03/04/2026\n"
    assert read(text + "1,2,25/04/2026").orders[0].date == datetime.date(2026, 4, 3)
    assert read(text + "1,2,04/25/2026").orders[0].date == datetime.date(2026, 3, 4)
    assert read(text).orders[0].date is None and "day first" in read(text).notices[0]
    assert read(text, day_first=False).orders[0].date == datetime.date(2026, 3, 4)


def test_ids_are_made_unique_and_other_columns_are_kept(read):
    scenario = read("id,lat,lon,colour\nA,1,2,red\n,1,2,\nA,1,2,")
    assert [order.id for order in scenario.orders] == ["A", "2", "A (2)"]
    assert scenario.orders[0].extra == {"colour": "red"} and "repeats an id" in scenario.notices[0]


@pytest.mark.parametrize(
    "content",
    [
        "id,lat,lon,type\na,1,2,order\nD,1,2.1,depot",
        "id,lat,lon,is_depot\na,1,2,0\nD,1,2.1,1",
        "id,lat,lon,demand\nD,1,2.1,0\na,1,2,5",
        workbook(
            Orders=[["id", "lat", "lon"], ["a", 1, 2]], Depots=[["id", "lat", "lon"], ["D", 1, 2.1]]
        ),
    ],
)
def test_ways_to_name_the_depot(read, content):
    assert [place.id for place in read(content).places] == ["D", "a"] and len(
        read(content).depots
    ) == 1


def test_a_scenario_file_as_the_fleet_brings_its_units_and_currency(read, tmp_path):
    fleet = Scenario(dimensions=["t"], vehicle_types=[{"capacity": 2}], settings={"currency": "$"})
    (tmp_path / "fleet.json").write_text(write_scenario(fleet))
    text = "lat,lon,Peso (kg),max vehicle capacity\n1,2,1500,3000"
    scenario = read(text, fleet=tmp_path / "fleet.json")
    assert (scenario.dimensions, scenario.settings.currency) == (("t",), "$")
    assert (scenario.orders[0].demand, scenario.orders[0].max_vehicle_capacity) == ((1.5,), 3)
    with pytest.raises(InputError, match="capacity in t, but the orders are in pallets"):
        read("lat,lon,pallets\n1,2,5", fleet=tmp_path / "fleet.json")


def test_a_fleet_in_its_own_file_takes_the_orders_units(read, tmp_path):
    (tmp_path / "fleet.csv").write_text(
        "Vehículo;Cantidad;Capacidad (t);Coste por km\nfurgón;3;1,5;0,4"
    )
    (kind,) = read("lat,lon,Peso (kg)\n1,2,5", fleet=tmp_path / "fleet.csv").vehicle_types
    assert (kind.id, kind.count, kind.capacity, kind.costs.per_km) == ("furgón", 3, (1500,), 0.4)


def test_all_problems_come_together_and_good_rows_stay_usable(read):
    good = [f"g{n},{40.4 + n / 100},-3.7,1,9:00" for n in range(6)]
    bad = [
        "a,-3.7,40.4,1,",
        "b,0,0,1,",
        "c,40.4,-3.7,1,25:70",
        "d,40.4,-3.7,inf,",
        "e,40.4,-3.7,lots,",
        "f,,,1,",
    ]
    text = "\n".join(
        ["id,lat,lon,demand,window_start", *good, *bad, "far,48.8,2.3,1,", "minus,40.4,-3.7,-2,"]
    )
    with pytest.raises(InputError) as refused:
        read(text)
    expected = ["row 8, column 'lat'", "row 9", "'25:70'", "'inf'", "'lots'", "row 13"]
    assert [
        part in problem for part, problem in zip(expected, refused.value.problems, strict=True)
    ] == [True] * 6
    scenario = read(text, skip_bad_rows=True)
    assert len(scenario.orders) == 8 and len(scenario.notices) == 8


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        (lambda: b"1" * (21 * 2**20), "20 MB"),
        (lambda: ",".join(map(str, range(201))), "limit is 200"),
        (lambda: "lat,lon\n" + "1,2\n" * 10_001, "10,000"),
        (lambda: zipped(b" " * (101 * 2**20)), "100 MB"),
    ],
)
def test_limits_are_named(read, content, limit):
    with pytest.raises(InputError, match=limit):
        read(content())


def zipped(data):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", data)
    return output.getvalue()


@pytest.mark.parametrize(
    ("name", "fleet"),
    [("pedidos_ejemplo.csv", None), ("delivery_points.csv", None), ("jobs.csv", "vehicles.csv")],
)
def test_other_peoples_files_plan(public_orders, name, fleet):
    scenario = load(public_orders / name, fleet=fleet and public_orders / fleet)
    if not scenario.depots:
        scenario = overrides.with_depot(
            scenario, {"lat": scenario.orders[0].lat, "lon": scenario.orders[0].lon}
        )
    assert len(scenario.places) >= len((public_orders / name).read_text().strip().splitlines()) - 1
    assert solve(scenario, iterations=500).status == "feasible"
