"""Headers and cells that look like one thing and mean another."""

import io

import openpyxl
import pytest

from vrptw_core.files.loading import find_tables, fleet_tables
from vrptw_core.files.tables import read_tables


def read(headers, *rows):
    lines = [f"id,lat,lon,{headers}", *(f"{n},40.4,3.7,{row}" for n, row in enumerate(rows))]
    return read_tables(find_tables("f.csv", "\n".join(lines).encode()))


@pytest.mark.parametrize(
    ("headers", "row", "expected"),
    [
        ("Weight to deliver (kg)", "500", {"demand": (500,), "windows": ()}),
        ("Pallets to deliver", "5", {"demand": (5,), "windows": ()}),
        ("Delivery,Pickup", "10,20", {"demand": (10,), "pickup": (20,)}),
        ("Delivery Charge", "4.99", {"demand": ()}),
        ("Tiempo de carga", "12", {"demand": (), "service_min": 12}),
        ("Type,Qty", "Return,3", {"demand": (), "pickup": (3,)}),
        ("Deliver Not Before,Not After", "09:00,11:00", {"windows": ((540, 660),)}),
        ("Deliver By", "11:00", {"windows": ((0, 660),)}),
        ("Closed from,Closed to", "13:00,15:00", {"windows": ()}),
        ("Service Time (mm:ss)", "10:30", {"service_min": 10.5}),
        ("start,end", "080000,120000", {"windows": ((480, 720),)}),
        ("start,end", "28800,43200", {"windows": ((480, 720),)}),
        ("start,end", "800,930", {"windows": ((480, 570),)}),
        ("start,end", "8.20,14.45", {"windows": ((500, 885),)}),
        ("start,end", "8.5,14.25", {"windows": ((510, 855),)}),
    ],
)
def test_order_columns(headers, row, expected):
    (order,) = read(headers, row).orders
    assert {name: getattr(order, name) for name in expected} == expected


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        ("Address Type", ["Home", "Office"]),
        ("Customer Type,Qty", ["Warehouse,5", "Shop,5"]),
        ("Warehouse", ["1", "2"]),
    ],
)
def test_orders_do_not_turn_into_depots(headers, rows):
    assert len(read(headers, *rows).orders) == 2


def test_unused_and_ambiguous_columns_get_a_notice():
    assert "'Closed from' was not used" in read("Closed from", "13:00").notices[0]
    assert "read as minutes" in read("start,end", "600,720").notices[0]


def test_headers_that_reverse_values():
    first, second, none = read("Priority (1=highest)", "1", "2", "").orders
    assert first.priority > second.priority > none.priority
    assert (
        read_tables(find_tables("f.csv", b"Latitude (N),Longitude (W)\n40.4,3.7")).orders[0].lon
        == -3.7
    )


def test_a_column_of_units():
    reading = read("Weight,Weight Unit", "500,kg", "2,t", "3,L")
    assert (reading.dimensions, [order.demand for order in reading.orders]) == (
        ("kg",),
        [(500,), (2000,)],
    )
    assert [flag.row for flag in reading.blocking] == [4]


@pytest.mark.parametrize(
    ("headers", "row", "expected"),
    [
        ("capacity,Max distance (miles)", "9,100", {"max_km": 160.9344}),
        ("capacity,Max distance (m)", "9,100000", {"max_km": 100}),
        ("capacity,Max speed km/h", "9,90", {"max_km": None}),
        ("capacity,Cost per 100 km", "9,35", {"per_km": 0.35}),
        ("capacity,Max working time", "9,8", {"max_working_min": 480}),
        ("Leergewicht (kg),Nutzlast (kg)", "2100,1200", {"capacity": (1200,)}),
        ("Weight (kg),Payload", "2100,1200", {"capacity": (1200,)}),
        (
            "capacity,Available from,Available until",
            "9,08:00,17:00",
            {"shift_start": 480, "shift_end": 1020},
        ),
    ],
)
def test_vehicle_columns(headers, row, expected):
    (kind,) = read_tables(
        fleet_tables("f.csv", f"vehicle,{headers}\nvan,{row}".encode())
    ).vehicle_types
    fields = dict(kind) | dict(kind.costs)
    assert [fields[name] for name in expected] == [
        pytest.approx(value) for value in expected.values()
    ]


def test_merged_cells_and_formulas_without_results():
    book = openpyxl.Workbook()
    for row in (["lat", "lon", "window"], [40.4, 3.7, "09:00-12:00"], [40.5, 3.7]):
        book.active.append(row)
    book.active.merge_cells("C2:C3")

    def saved():
        book.save(output := io.BytesIO())
        return find_tables("f.xlsx", output.getvalue())

    assert [order.windows for order in read_tables(saved()).orders] == [((540, 720),)] * 2
    book.active["B3"] = "=2*3"
    (flag,) = read_tables(saved()).blocking
    assert (flag.row, flag.column) == (3, "lon") and "no saved result" in flag.problem


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1251", "Иван Петров"),
        ("cp1253", "Καλέστε πριν την παράδοση"),
        ("cp932", "東京都港区"),
        ("cp949", "서울특별시 강남구"),
        ("cp1252", "Þórður Ææ"),
        ("cp1252", "pääovi …………"),
    ],
)
def test_one_name_among_many_digits_reveals_the_code_page(encoding, name):
    lines = ["id,lat,lon,name", f"0,40.4,3.7,{name}", *(f"{n},40.4,3.7," for n in range(1, 50))]
    reading = read_tables(find_tables("f.csv", "\n".join(lines).encode(encoding)))
    assert reading.orders[0].name == name


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["北京市朝阳区建国路", "王芳超市", "李记饭店", "海淀区中关村大街", "华联商场"]),
        ("cp932", ["ファミリーマート 新宿店", "スーパーマーケット イオン", "ローソン 東京都港区"]),
        ("iso8859_5", ["Магазин Ромашка", "улица Ленина", "Иван Петров", "Позвонить заранее"]),
    ],
)
def test_a_column_of_names_reveals_the_code_page(encoding, names):
    lines = ["id,lat,lon,name", *(f"{n},40.4,3.7,{name}" for n, name in enumerate(names * 5))]
    reading = read_tables(find_tables("f.csv", "\n".join(lines).encode(encoding)))
    assert [order.name for order in reading.orders] == names * 5
