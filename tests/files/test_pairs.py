"""Orders that are collected at one place and delivered at another."""

import csv
import datetime
import io

import pytest

from vrptw_core import InputError, Origin, Scenario
from vrptw_core.files import matrices, overrides
from vrptw_core.files.loading import find_tables
from vrptw_core.files.tables import read_tables
from vrptw_core.files.tables.swapping import with_flagged_swapped
from vrptw_core.files.tables.writing import order_cells
from vrptw_core.model.notices import alerts_among
from vrptw_core.travel.addresses import with_points
from vrptw_core.views.order_summary import order_summary_line

ROWS = "a,40.41,-3.71,08:00-09:00,4,40.45,-3.65,10:00-12:00,6,7\nb,40.42,-3.72,,,40.46,-3.66,,,2\n"
PLACES = "id,type,Pickup lat,Pickup lon,Dropoff lat,Dropoff lon,kg\n"


@pytest.mark.parametrize(
    "header",
    [
        ""
        "id,origin_lat,origin_lon,origin_window,origin_service_min,lat,lon,window,service_min,demand",
        "Job,Pickup lat,Pickup lng,Pickup window,Pickup service time,Dropoff lat,Dropoff lng,"
        "Dropoff window,Dropoff service time,Parcels",
        "id,From lat,From lon,Collection time,Loading time,To lat,To lon,Delivery window,"
        "Unloading time,Weight",
        "Pedido,Latitud origen,Longitud origen,Horario de recogida,Tiempo de carga,Latitud destino,"
        "Longitud destino,Horario de entrega,Tiempo de descarga,Bultos",
        "id,pickupLatitude,pickupLongitude,pickupSlot,pickup_min,Latitude,Longitude,Slot,Service,"
        "Pickup weight",
        "id,start_lat,start_lon,Pickup hours,Pickup duration,end_lat,end_lon,Window,Duration,Qty",
    ],
)
def test_both_places_and_their_times(read, header):
    scenario = read(f"{header}\n{ROWS}")
    first, second = scenario.orders
    assert first.origin == Origin(lat=40.41, lon=-3.71, windows=[(480, 540)], service_min=4)
    assert (first.lat, first.windows, first.service_min) == (40.45, ((600, 720),), 6)
    assert (first.demand, first.pickup, first.extra) == ((7,), (), {})
    assert second.origin == Origin(lat=40.42, lon=-3.72)
    assert not alerts_among(scenario.notices)
    assert "2 pairs" in order_summary_line(scenario)


@pytest.mark.parametrize("header", ["From,To", "Origen,Destino", "Pickup,Dropoff", "Desde,Hasta"])
def test_bare_headers_hold_addresses_or_points(read, header):
    order = read(f"id,{header}\n1,1 Mill Lane,4 Oak Row\n2,2 Dock Road,9 Elm Way").orders[0]
    assert (order.origin.address, order.address) == ("1 Mill Lane", "4 Oak Row")
    order = read(f'id,{header}\n1,"40.41, -3.71","40.45, -3.65"').orders[0]
    assert (order.origin.spot, order.spot) == ((40.41, -3.71), (40.45, -3.65))


def test_names_and_parts_of_an_address_stay_with_their_place(read):
    order = read(
        "Sender,Pickup street,Pickup city,Recipient,Delivery street,Delivery city,Max ride time\n"
        "Bakery,1 Mill Lane,Northby,Ann Lee,4 Oak Row,Southam,0:45"
    ).orders[0]
    assert order.origin == Origin(name="Bakery", address="1 Mill Lane, Northby")
    assert (order.name, order.address, order.max_ride_min) == ("Ann Lee", "4 Oak Row, Southam", 45)


@pytest.mark.parametrize("header", ["Pickup lat,Pickup lon", "origin_lat,origin_lon"])
def test_a_rows_only_place_is_its_own(read, header):
    order = read(f"id,{header},Pickup window\na,40.41,-3.71,9-12").orders[0]
    assert (order.origin, order.lat, order.windows) == (None, 40.41, ((540, 720),))


def test_a_row_with_no_origin_is_loaded_at_the_depot(read):
    scenario = read(
        "id,origin_x,origin_y,origin_window,x,y,demand\na,1,2,0-50,3,4,1\nb,,,0-50,5,6,1\nc,,,,7,8,1"
    )
    assert [order.origin and order.origin.spot for order in scenario.orders] == [(1, 2), None, None]
    assert [notice[:42] for notice in scenario.notices] == [
        "orders.csv, row 3, column 'origin_window':"
    ]


def test_half_an_origin_is_reported_in_its_column(read):
    with pytest.raises(InputError, match=r"row 2, column 'Pickup lon'.*without its lon"):
        read(f"{PLACES}a,order,40.41,,40.45,-3.65,1\nb,order,40.41,-3.7,40.45,-3.65,1")


def test_an_origin_at_the_depot_is_not_an_extra_stop(read):
    rows = "D,depot,,,40.4,-3.7,\na,order,40.4,-3.7,40.45,-3.65,1\nb,order,40.5,-3.7,40.46,-3.6,1"
    scenario = read(PLACES + rows)
    assert [bool(order.origin) for order in scenario.orders] == [False, True]
    assert "The pick-up place of 'a' is the depot" in scenario.notices[0]


def test_one_origin_for_all_may_turn_out_to_be_the_depot(read):
    scenario = read(f"{PLACES}a,order,40.4,-3.7,40.45,-3.65,1\nb,order,40.4,-3.7,40.46,-3.6,1")
    assert "same place (40.4, -3.7)" in alerts_among(scenario.notices)[0]
    there = overrides.with_depot(scenario, {"lat": 40.4, "lon": -3.7})
    elsewhere = overrides.with_depot(scenario, {"lat": 40.3, "lon": -3.7})
    assert not any(order.origin for order in there.orders) and not alerts_among(there.notices)
    assert all(order.origin for order in elsewhere.orders)


def test_an_address_alone_does_not_stop_a_plan_that_has_coordinates(read):
    text = "id,Sender address,Delivery lat,Delivery lon\na,1 Mill Lane,40.45,-3.65"
    scenario = read(text)
    assert scenario.on_globe and "'Sender address' was not used" in scenario.notices[0]
    asked = read(text, columns={"Sender address": "origin_address"})
    assert with_points(asked, {"a (origin)": {"lat": 1, "lon": 2}}).orders[0].origin == Origin(
        address="1 Mill Lane", lat=1, lon=2
    )


def test_projected_origins(read):
    text = "id,origin_x,origin_y,x,y\na,440290,4474257,441290,4474257"
    order = read(text, crs="EPSG:25830").orders[0]
    assert order.origin.spot == pytest.approx((40.4168, -3.7038), abs=1e-3)
    assert order.lon - order.origin.lon == pytest.approx(0.0118, abs=1e-3)


def test_a_swapped_origin_is_swapped_back_alone():
    rows = [f"{n},order,40.4{n},-3.71,40.5{n},-3.65,1" for n in range(3)]
    text = PLACES + "\n".join([*rows, "z,order,-3.71,40.41,40.55,-3.65,1"])
    [table] = find_tables("orders.csv", text.encode())
    order = read_tables([with_flagged_swapped(table, read_tables([table]).blocking)]).orders[-1]
    assert (order.origin.lat, order.lat) == (40.41, 40.55)


def test_origin_windows_follow_the_night_and_the_date(read):
    header = "id,type,origin_lat,origin_lon,origin_window,lat,lon,window\n"
    night = read(f"{header}D,depot,,,,40,3,22:00-06:00\na,order,40.1,3,01:00-02:00,40.2,3,")
    assert night.orders[0].origin.windows == ((1500, 1560),)
    rows = [
        f"{day},order,40.1,3,2026-03-{day} 08:00-09:00,40.2,3,2026-03-{day} 10:00-11:00"
        for day in (20, 21)
    ]
    later = read(header + "\n".join(rows)).orders[1]
    assert (later.date, later.origin.windows) == (datetime.date(2026, 3, 21), ((480, 540),))


def test_lines_from_different_origins_are_not_merged(read):
    rows = "a,order,40.41,-3.7,40.45,-3.65,1\na,order,40.42,-3.7,40.45,-3.65,1"
    assert len(read(PLACES + rows, merge_lines=True).orders) == 2


def test_a_matrix_file_names_origins_by_their_ids():
    scenario = Scenario(
        depots=[{"id": "D"}],
        orders=[{"id": "a", "origin": {"id": "P"}}, {"id": "b", "origin": {"id": "P"}}],
        vehicle_types=[{"end": {"id": "a"}}],
    )
    data = b",D,a,b,P\nD,0,1,2,3\na,1,0,4,5\nb,2,4,0,6\nP,3,5,6,0"
    tables = {"km": matrices.read_pair_tables("km.csv", data)[0]}
    assert matrices.with_matrix(scenario, tables).travel.matrix.ids == ("D", "a", "b", "P")
    with pytest.raises(InputError, match=r"'c \(origin\)' is not in .* the id of its row"):
        matrices.with_matrix(scenario.replace(orders=[{"id": "c", "origin": {}}]), tables)


def test_a_written_file_reads_back(read):
    origin = {"id": "P", "name": "Mill", "address": "1 Mill Lane", "lat": 40.1, "lon": -3.1}
    full = {
        "origin": origin | {"windows": [(480, 540), (600, None)], "service_min": 2.5},
        **{"max_ride_min": 20, "parking_min": 3, "splittable": True, "skip_cost": 0},
        **{"phone": "+34 600 000 001", "preferred_vehicle": "vehicle-2"},
    }
    place = {"lat": 40.2, "lon": -3.2, "demand": 4}
    scenario = Scenario(orders=[{"id": "a", **place, **full}, {"id": "b", **place}])
    rows = [order_cells(scenario, order) for order in scenario.orders]
    text = io.StringIO()
    csv.writer(text).writerows([[c.header for c in rows[0]], *(row.values() for row in rows)])
    assert read(text.getvalue()).orders == scenario.orders
