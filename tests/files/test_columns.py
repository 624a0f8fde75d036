"""Columns that are recognised by their values, or by the rest of the table."""

import io
import json
import zipfile

import pytest

from vrptw_core import InputError, solve
from vrptw_core.cli import main
from vrptw_core.files import overrides
from vrptw_core.files.exports import format_for

MADRID = [(40.4153, -3.7012), (40.4822, -3.6641)]
KML = (
    "<kml>"
    + "".join(
        f"<Placemark><Point><coordinates>{lon},{lat}</coordinates></Point></Placemark>"
        for lat, lon in MADRID
    )
    + "</kml>"
)


def rows(header, form):
    return "\n".join([header, *(form.format(lat=lat, lon=lon) for lat, lon in MADRID)])


def kmz():
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        archive.writestr("doc.kml", KML)
    return output.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        rows("Hosszúság,Szélesség,Ár", "{lon},{lat},19.99"),
        rows("X,Y", "{lat},{lon}"),
        rows("lat,", "{lat},{lon}"),
        rows("id,geometry", "a,POINT ({lon} {lat})"),
        rows("id,Paikka", 'a,"[{lon}, {lat}]"'),
        rows("id,link", 'a,"https://maps.example/@{lat},{lon},17z"'),
        rows("pickup_lat,pickup_lng,dropoff_lat,dropoff_lng", "41.1,-3.1,{lat},{lon}"),
        rows("Lat,Lon,Longitud (cm)", "{lat},{lon},35.5"),
        rows("<gpx>", '<wpt lat="{lat}" lon="{lon}"/>') + "</gpx>",
        rows("id,link", 'a,"https://maps.example/place/@40.1,-3.1,17z/data=!3d{lat}!4d{lon}"'),
        json.dumps([{"place": {"lat": lat, "lng": lon}} for lat, lon in MADRID]),
        KML,
        kmz(),
    ],
)
def test_places_are_found_by_content(read, content):
    assert [(order.lat, order.lon) for order in read(content).orders] == MADRID


def test_a_projection_is_asked_for_checked_and_taken_from_geojson(read):
    text = "id,Easting,Northing\na,440291,4474254"
    with pytest.raises(InputError, match="projected metres"):
        read(text)
    for crs, problem in (("EPSG:27700", "do not lie in the area"), ("EPSG:0", "not a known")):
        with pytest.raises(InputError, match=problem):
            read(text, crs=crs)
    feature = {"geometry": {"type": "Point", "coordinates": [440291, 4474254]}}
    crs = {"properties": {"name": "urn:ogc:def:crs:EPSG::25830"}}
    points = json.dumps({"type": "FeatureCollection", "crs": crs, "features": [feature]})
    for scenario in (read(text, crs="25830"), read(points)):
        (order,) = scenario.orders
        assert (order.lat, order.lon) == pytest.approx((40.4168, -3.7038), abs=1e-4)
    depot = overrides.parse_depot("440291,4474254", scenario, "EPSG:25830")
    assert depot == {"lat": order.lat, "lon": order.lon}


@pytest.mark.parametrize(
    "points", ["40,50\n45,68\n10,5", "0.5,1.25\n1.75,0.5", "35.25,12.5\n80.75,66.5"]
)
def test_a_textbook_plane_stays_a_plane(read, points):
    scenario = read(f"x,y\n{points}")
    assert scenario.unitless and not scenario.notices


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Load", ["88012", "88012", "88013"]),
        ("Kistenzahl", ["4", "9", "2"]),
        ("demand", ["yes"] * 3),
    ],
)
def test_an_unused_quantity_column_is_the_first_notice(read, header, cells):
    lines = (f"Zürich,40.4,3.7,red,{cell}" for cell in cells)
    scenario = read("\n".join([f"name,lat,lon,colour,{header}", *lines]).encode("cp1252"))
    assert scenario.notices[0].startswith(
        f"Check: No quantities were found; '{header}' was not used"
    )
    assert not any(order.demand for order in scenario.orders)


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Van", "1", "2"),
        ("Total due", "120", "450"),
        ("Days late", "3", "12"),
        ("Load", "4471", "4472"),
        ("Pallet No", "101", "107"),
        ("Box #", "12", "19"),
        ("Unit", "12", "304"),
        ("Load bay", "3", "1"),
        ("Weight limit (t)", "7.5", "18"),
        ("Länge", "120", "60"),
    ],
)
def test_other_numbers_are_neither_quantities_nor_times_nor_places(read, header, first, second):
    text = f"address,{header},Breite,Boxes\n4 Oak Row,{first},80,2\n9 Elm Way,{second},40,3"
    found = [(order.demand, order.windows, order.lat) for order in read(text).orders]
    assert found == [((2,), (), None), ((3,), (), None)]


@pytest.mark.parametrize(
    ("header", "delivery", "pickup"),
    [
        ("Del/Col", "DEL", "COL"),
        ("Art", "L", "A"),
        ("Activity", "Unload", "Load"),
        ("Order type", "Customer delivery", "Supplier pickup"),
        ("is_delivery", "1", "0"),
        ("Abholung", "N", "J"),
    ],
)
def test_ways_to_mark_a_pick_up(read, header, delivery, pickup):
    orders = read(f"lat,lon,{header},kg\n40,3,{delivery},5\n40,3,{pickup},7").orders
    assert [(order.demand, order.pickup) for order in orders] == [((5,), ()), ((), (7,))]


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("Lieferstraße;Lieferhausnummer;Liefer-PLZ;Lieferort\nWeg;4;01067;Au", "Weg 4, 01067 Au"),
        ("Address 1,Address 2,Address 3\nUnit 4,Oak Row,Bath", "Unit 4, Oak Row, Bath"),
        ("Tipo vía;Vía;Nº;Municipio\nPlaza;Mayor;3;Soria", "Plaza Mayor 3, Soria"),
        ("Load address,Unload address\n1 Mill Lane,4 Oak Row", "4 Oak Row"),
        ("Billing address,Shipping address\n4 Oak Row,\n1 Mill Lane,9 Elm Way", "4 Oak Row"),
    ],
)
def test_the_recipients_whole_address(read, text, address):
    assert read(text).orders[0].address == address


@pytest.mark.parametrize(
    "last",
    [",102.27,-4.61,12", "Average,51.135,-2.305,6", "North Total,,,12", ",,,12", "Printed 4 March"],
)
def test_summary_rows_are_skipped_and_named(read, last):
    scenario = read(f"id,lat,lon,kg\na,51.12,-2.33,5\nb,51.15,-2.28,7\n{last}")
    assert len(scenario.orders) == 2 and "skipped (row 4)" in scenario.notices[0]


@pytest.mark.parametrize(
    ("text", "capacities"),
    [
        ("Vehicle,Capacity,Available\nV1,1200,✓\nV2,900,", [1200]),
        ("Vehicle,Capacity,Status\nV1,1200,Idle\nV2,900,Decommissioned", [1200]),
        ("Vehicle,Capacity,Tail lift available\nV1,1200,yes\nV2,900,no", [1200, 900]),
        ("Vehicle,Capacity,Capacity unit\nV1,1.2,t\nV2,900,kg", [1200, 900]),
        ("Vehicle,Fuel capacity (L),Payload\nV1,80,1200", [1200]),
        ("V1,1200,yes\nV2,900,no\nV3,3500,yes", [1200, 900, 3500]),
    ],
)
def test_vehicle_lists(read, tmp_path, text, capacities):
    (tmp_path / "list.csv").write_text(text, encoding="utf-8")
    scenario = read("lat,lon,kg\n40,3,5", fleet=tmp_path / "list.csv")
    assert [kind.capacity for kind in scenario.vehicle_types] == [(each,) for each in capacities]


def test_large_round_quantities_are_not_reference_numbers(read):
    orders = read("lat,lon,Load\n40,3,20000\n40,3,20000\n40,3,15000").orders
    assert [order.demand for order in orders] == [(20000,), (20000,), (15000,)]


def test_names_and_notes_like_a_total_are_orders(read):
    text = "address,name,notes\n4 Mean Lane,Dim Sum House,Total care\n9 Elm Way,Average,Sum due"
    assert len(read(text).orders) == 2


def test_a_header_of_two_rows(read):
    (order,) = read(
        "Order,Lat,Lon,Time window,,Load,\n,,,From,To,kg,m3\n1,40,3,9:00,12:00,5,1"
    ).orders
    assert (order.windows, order.demand) == (((540, 720),), (5, 1))


def test_lines_for_other_times_or_places_stay_apart_and_totals_count_once(read):
    text = (
        "order,address,window,qty,Total weight (kg)\nA,4 Oak Row,9:00-10:00,1,30\nA,4 Oak "
        "Row,,2,30\n"
        "A,4 Oak Row,15:00-16:00,4,8\nA,9 Elm Way,9:00-10:00,8,9"
    )
    assert [order.demand for order in read(text, merge_lines=True).orders] == [
        (3, 30),
        (4, 8),
        (8, 9),
    ]


def test_another_customer_without_a_place_is_not_a_line_item(read):
    with pytest.raises(InputError, match=r"row 3.*gives no place"):
        read("id,name,address,item,qty\nA,Alder,4 Oak Row,Soap,1\n,Birch,,Soap,2")


def test_cancelled_orders_are_pointed_out(read):
    scenario = read("id,lat,lon,Status\na,40,3,paid\nb,40,3,Cancelled")
    assert len(scenario.orders) == 2 and "marks row 3" in scenario.notices[0]


def test_a_fleet_of_plates_drivers_and_states(read, tmp_path):
    fleet, header = tmp_path / "list.csv", "Type,Plate,Driver,Payload,Out of service\n"
    fleet.write_text(f"{header}Van,AB-1,Ana,9,no\nVan,AB-2,Luis,9,yes\nVan,AB-3,,9,")
    text = "id,type,lat,lon,kg,allowed\nD,depot,40,3,,\na,order,40.1,3,5,AB-1;AB-2"
    scenario = read(text, fleet=fleet)
    assert [(kind.id, kind.count, kind.names) for kind in scenario.vehicle_types] == [
        ("AB-1", 1, ("Ana",)),
        ("AB-2", 0, ()),
        ("AB-3", 1, ("AB-3",)),
    ]
    assert b"<h1>Ana" in format_for("a.html").write(solve(scenario, iterations=9))
    fleet.write_text(f"{header}Van,AB-2,Luis,9,yes")
    with pytest.raises(InputError, match="No vehicle in"):
        read(text, fleet=fleet)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Kraków", "Gdańsk", "Żabka"]),
        ("cp1250", ["Łódź"]),
        ("cp1250", ["Dvořák", "Plzeň"]),
        ("cp1250", ["Győr", "Pécs"]),
        ("gbk", ["张三", "李四", "王五"]),
        ("gbk", ["王芳超市"]),
        ("cp1252", ["CONCEIÇÃO", "Nº 3", "1ºB", "Søren", "Citroën", "Crème brûlée"]),
    ],
)
def test_a_few_names_reveal_the_code_page(read, encoding, names):
    text = "\n".join(["name,lat,lon", *(f"{name},40.4,3.7" for name in names)])
    assert [order.name for order in read(text.encode(encoding)).orders] == names


def test_flags_offer_the_same_choices_as_the_dashboard(tmp_path, capsys):
    file = tmp_path / "orders.csv"
    file.write_bytes("Név;Súly=t;Mennyi;É;K\nPécs û;9;2;46;18".replace("û", "ű").encode("cp1250"))

    def run(*flags):
        with pytest.raises(SystemExit):
            main(["read", str(file), "--encoding", "cp1250", *flags])
        return capsys.readouterr()

    columns = ("név=name", "Súly=t=ignore", "Mennyi=demand:pallets", "É=lat", "K=lon")
    scenario = json.loads(run(*(f"--column={each}" for each in columns)).out)
    (order,) = scenario["orders"]
    assert (order["name"], order["lat"], order["lon"], order["demand"]) == ("Pécs ű", 46, 18, [2])
    assert scenario["dimensions"] == ["pallets"]
    assert "no column 'Nev'; the headers are 'Név'" in run("--column", "Nev=name").err
    assert (
        "'nom' is not a field for 'Név'; choose from ignore, id" in run("--column", "Név=nom").err
    )
    assert "HEADER=FIELD" in run("--column", "Név").err
    assert "no encoding 'klingon'" in run("--encoding", "klingon").err
    assert "line 1 cannot be decoded" in run("--encoding", "utf-8").err


INSTANCE = (
    "TYPE: {}\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
    "{}\nEDGE_WEIGHT_SECTION\n{}\nEOF"
)


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 1\n0 3 2\n3 0"),
        ("LOWER_ROW", "1 2\n3"),
        ("UPPER_ROW", "1 2 3"),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0"),
    ],
)
def test_an_instances_matrix_in_any_layout(read, layout, numbers):
    matrix = read(INSTANCE.format("TSP", layout, numbers)).travel.matrix
    assert matrix.km == ((0, 1, 2), (1, 0, 3), (2, 3, 0))


@pytest.mark.parametrize("kind", ["VRPB", "PDPTW", "SOP"])
def test_an_unknown_type_of_instance_is_refused(read, kind):
    with pytest.raises(InputError, match=f"TYPE {kind} is not supported"):
        read(INSTANCE.format(kind, "UPPER_ROW", "1 2 3"))


@pytest.mark.parametrize(
    ("orders", "capacity", "doubt"),
    [
        ("lat,lon,kg\n40.1,-3,1", 5, None),
        ("lat,lon\n40.1,-3", 5, "no order has a quantity"),
        ("lat,lon,kg\n52.5,13.4,1", 5, "a trip of 5,"),
        ("lat,lon,kg,service\n40.1,-3,1,1800", 5, "on one trip"),
        ("lat,lon,kg\n40.00001,-3,1\n40.00002,-3,1\n40.00003,-3,1", 5, "within 9 m"),
    ],
)
def test_an_implausible_plan_starts_with_an_alert(read, orders, capacity, doubt):
    scenario = overrides.with_depot(read(orders), {"lat": 40, "lon": -3})
    first = solve(overrides.with_capacity(scenario, [capacity]), iterations=50).warnings[0]
    assert first.startswith("Check: ") == bool(doubt) and (doubt or "") in first
