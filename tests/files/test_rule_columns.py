"""Columns for the rarer rules, under their own names and under ordinary ones."""

import datetime

import pytest

from vrptw_core import InputError
from vrptw_core.dispatch.booking import book_reading
from vrptw_core.dispatch.late_orders import with_late_orders
from vrptw_core.files.loading import find_tables, fleet_tables, with_fleet
from vrptw_core.files.tables import read_tables
from vrptw_core.model.notices import alerts_among
from vrptw_core.store import Database, Mappings, OrderBook
from vrptw_core.studies.current_routes import current_columns

ORDERS = "id,lat,lon,litres\na,40.1,-3.1,500\nb,40.2,-3.1,700\n"
WITH_DEPOT = f"{ORDERS}Depot,40.3,-3.3,\n"
HOMES = "Ana,40.41,-3.71,900\nLuis,40.42,-3.72,900"


@pytest.fixture
def with_vehicles(read, tmp_path):
    def with_vehicles(fleet, orders=WITH_DEPOT, **options):
        (tmp_path / "fleet.csv").write_text(fleet, encoding="utf-8")
        return read(orders, fleet=tmp_path / "fleet.csv", **options)

    return with_vehicles


@pytest.mark.parametrize(
    ("headers", "cell", "field", "value"),
    [
        ("phone|Customer phone|Teléfono|Móvil|Tel.", "0491 570 110", "phone", "0491 570 110"),
        ("parking_min|Parking time|Parking (min)|Tiempo de aparcamiento", "4", "parking_min", 4),
        ("splittable|Can be split|Split allowed?|Divisible", "yes", "splittable", True),
        ("skip_cost|Courier price|Outsourcing cost|Precio mensajería", "9.5", "skip_cost", 9.5),
        ("skip_cost", "0", "skip_cost", 0),
        ("Courier price", "0", "skip_cost", None),
        ("Price|Shipping cost|Courier", "9.5", "skip_cost", None),
        ("Driver phone|Fax", "0491 570 110", "phone", ""),
        ("Parking|Parking spaces", "1", "parking_min", 0),
        ("Parking notes", "Behind the shop", "notes", "Behind the shop"),
    ],
)
def test_an_orders_column(read, headers, cell, field, value):
    for header in headers.split("|"):
        order = read(f"id,lat,lon,kg,{header}\na,40.1,-3.1,5,{cell}").orders[0]
        assert getattr(order, field) == value, header


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        (
            "compartments|Tanks|Tank sizes (L)|Compartment capacities|Compartimentos",
            "8000;6000;4000",
            {"compartments": (8000, 6000, 4000)},
        ),
        ("Tanks", '"8000,6000"', {"compartments": (8000, 6000)}),
        ("Tanks (m3)", "2 x 5 + 2.5", {"compartments": (5000, 5000, 2500)}),
        ("Tank 1,Tank 2,Tank 3", "8000,6000,0", {"compartments": (8000, 6000)}),
        ("Compartments|Tanks", "4", {"compartments": ()}),
        ("Tank capacity", "8000", {"compartments": (), "capacity": (8000,)}),
        (
            "driving_break_after_min,driving_break_minutes|Max continuous driving,Driving break"
            "|Break after driving (min),Break (min)|Conducción continua,Pausa de conducción",
            "270,45",
            {"driving_break": {"after_min": 270, "minutes": 45}, "driver_break": None},
        ),
        (
            "overtime_after_min|Overtime after|Horas extra a partir de (min)",
            "480",
            {"overtime_after_min": 480},
        ),
        ("Overtime after|Overtime after (h)|Horas extra tras", "8", {"overtime_after_min": 480}),
        ("speed_factor|Factor de velocidad", "0.8", {"speed_factor": 0.8}),
        ("Speed factor|Speed factor (%)", "80", {"speed_factor": 0.8}),
        ("preloaded|Starts loaded|Precargado", "yes", {"preloaded": True}),
        ("names|Drivers|Conductores", "Ana; Luis", {"names": ("Ana", "Luis"), "count": 2}),
        ("Driver", "Lee &amp; Sons", {"names": ("Lee &amp; Sons",), "count": 1}),
        ("Driver", '"Ruiz, Ana"', {"names": ("Ruiz, Ana",), "count": 1}),
    ],
)
def test_a_vehicles_columns(with_vehicles, headers, cells, expected):
    for header in headers.split("|"):
        kind = with_vehicles(f"id,{header}\nvan,{cells}").vehicle_types[0]
        assert kind.model_dump(include=set(expected)) == expected, header


@pytest.mark.parametrize("header", ["per_overtime_hour", "Overtime rate", "Coste hora extra"])
def test_an_overtime_rate_needs_its_threshold(with_vehicles, header):
    scenario = with_vehicles(f"id,Cost per hour,{header},overtime_after_min\na,20,9,480\nb,20,9,")
    rates = [(k.costs.per_working_hour, k.costs.per_overtime_hour) for k in scenario.vehicle_types]
    assert rates == [(20, 9), (20, 0)] and "when overtime begins" in scenario.notices[-1]


@pytest.mark.parametrize(
    ("fleet", "problem"),
    [
        ("id,Tanks\na,80;60\nb,80;big", "row 3, column 'Tanks'.*write it as 8000; 6000"),
        ("id,Tanks\na,80;60\nb,17 x 5", "the limit is 16"),
        ("id,Tanks (kg)\na,80;60", "is in kg, but the orders are in L"),
        ("id,driving_break_after_min\na,270", "give driving_break_minutes too"),
        ("id,capacity", "has only a header"),
        ("id,speed_factor\na,0", "column 'speed_factor'.*cannot be used"),
        ("id,start_lat,start_lon\na,40.1,-3\nb,40.1,", "column 'start_lon'"),
    ],
)
def test_a_bad_vehicle_is_named(with_vehicles, fleet, problem):
    with pytest.raises(InputError, match=problem):
        with_vehicles(fleet)


def test_a_capacity_of_0_carries_nothing_and_a_blank_is_unlimited(with_vehicles):
    orders = "id,lat,lon,demand (frozen),demand (dry)\nice,40.42,-3.7,8,0"
    scenario = with_vehicles("id,capacity (frozen),capacity (dry)\ndry,0,20\ncold,10,", orders)
    assert [kind.capacity for kind in scenario.vehicle_types] == [(0, 20), (10, None)]


def test_tanks_keep_products_apart(with_vehicles):
    orders = "id,lat,lon,Diesel (L),Petrol (L)\na,40.1,-3.1,500,200"
    scenario = with_vehicles("id,Tanks (L)\nlorry,800;600", orders)
    assert (scenario.dimensions, scenario.orders[0].demand) == (("Diesel", "Petrol"), (500, 200))


def test_products_are_shown_and_remembered_as_they_are_read():
    orders = {"orders.csv": b"id,lat,lon,Diesel (L),Petrol (L)\na,40.1,-3.1,500,200"}
    mappings = Mappings(Database())
    upload = mappings.open(orders | {"fleet.csv": b"Vehicle,Tanks (L)\nlorry,800;600"})
    assert [column.unit for column in upload.tables[0].columns[3:]] == ["Diesel", "Petrol"]

    mappings.remember(upload.confirmed())
    next_day = mappings.open(orders, joining=upload.reading.scenario())
    assert next_day.reading.orders[0].demand == (500, 200)
    assert mappings.open(orders).has_doubts  # with no tanks in sight, the loss is an alert


def test_a_list_of_depots_with_starts_and_ends_takes_the_starts(with_vehicles):
    scenario = with_vehicles(
        "id,Start lat,Start lon,End lat,End lon\nD,40.4,-3.7,40.5,-3.6", ORDERS
    )
    assert [depot.lat for depot in scenario.depots] == [40.4]


def test_a_start_in_one_cell_is_a_vehicles_depot_beside_the_first_rows_depot(with_vehicles):
    orders = "id,lat,lon,kg\n0,40.3,-3.3,0\n1,40.1,-3.1,5\n2,40.2,-3.1,7"
    scenario = with_vehicles('id,Start location\nvan,"40.4112, -3.7112"', orders)
    assert [depot.id for depot in scenario.depots] == ["0", "van base"]


def test_couriers_are_not_asked_where_they_load_and_wait_until_goods_are_ready(with_vehicles):
    orders = "id,Pickup lat,Pickup lon,Ready from,Dropoff lat,Dropoff lon,Deliver by,kg\n"
    orders += "a,40.1,-3.1,09:00,40.2,-3.2,12:00,5"
    scenario = with_vehicles(f"Driver,Home lat,Home lon,Capacity\n{HOMES}", orders)
    order = scenario.orders[0]
    assert (order.origin.windows, order.windows) == (((540, None),), ((0, 720),))
    assert not alerts_among(scenario.notices)


@pytest.mark.parametrize(
    ("headers", "ends_there"),
    [
        ("Home lat,Home lon", True),
        ("Latitud casa,Longitud casa", True),
        ("start_lat,start_lon", False),
    ],
)
def test_drivers_start_away_from_the_depot(with_vehicles, headers, ends_there):
    scenario = with_vehicles(f"Driver,{headers},Capacity\n{HOMES}")
    ana = scenario.vehicle_types[0]
    assert [depot.id for depot in scenario.depots] == ["Depot"]
    assert scenario.name_of("Ana-1") == "Ana"
    assert (ana.start.spot, ana.end) == ((40.41, -3.71), ana.start if ends_there else None)


def test_a_start_serves_as_the_depot_unless_there_is_another(with_vehicles):
    def depots_and_starts(scenario):
        return [d.lat for d in scenario.depots], [bool(k.start) for k in scenario.vehicle_types]

    fleet = f"id,start_lat,start_lon,capacity\n{HOMES}"
    assert depots_and_starts(with_vehicles(fleet, ORDERS)) == ([40.41, 40.42], [False, False])
    told = with_vehicles(fleet, ORDERS, starts_are_depots=False)
    assert depots_and_starts(told) == ([], [True, True])
    told = with_vehicles(fleet, starts_are_depots=True)
    assert depots_and_starts(told) == ([40.3, 40.41, 40.42], [False, False])
    assert (
        "--depot" in alerts_among(with_vehicles(fleet.replace("start", "home"), ORDERS).notices)[0]
    )


@pytest.mark.parametrize(
    "headers",
    [
        "Start lat,Start lon,End lat,End lon",
        "startLatitude,startLongitude,endLatitude,endLongitude",
        "start_lat,start_lng,end_lat,end_lng",
    ],
)
def test_other_headers_give_depots_as_in_the_first_release(with_vehicles, headers):
    orders = "id,type,lat,lon,kg\nD,depot,40.3,-3.3,\na,order,40.1,-3.1,5"
    fleet = f"id,{headers},capacity\nvan,40.4,-3.7,40.5,-3.6,9"
    scenario = with_vehicles(fleet, orders)
    van = scenario.vehicle_types[0]
    assert [depot.lat for depot in scenario.depots] == [40.3, 40.4]
    assert (van.depot, van.start, van.end) == ("van base", None, None)
    assert "start_lat and start_lon" in scenario.notices[-1] and alerts_among(scenario.notices)

    chosen = {headers.split(",")[0]: "start_lat"}
    van = with_vehicles(fleet, orders, columns=chosen).vehicle_types[0]
    assert (van.depot, van.start.spot, van.end.spot) == (None, (40.4, -3.7), (40.5, -3.6))


def test_an_end_is_kept_where_it_differs_from_the_depot(with_vehicles):
    fleet = "id,start_lat,start_lon,End lat,End lon\na,40.4,-3.7,40.4,-3.7\nb,40.4,-3.7,40.5,-3.6"
    scenario = with_vehicles(fleet, ORDERS)
    assert [depot.spot for depot in scenario.depots] == [(40.4, -3.7)]
    assert [kind.end and kind.end.spot for kind in scenario.vehicle_types] == [None, (40.5, -3.6)]


def test_a_fleet_with_homes_is_not_mistaken_for_orders():
    data = b"Driver,Home lat,Home lon\nAna,40.41,-3.71\nLuis,40.42,-3.72"
    assert [table.role for table in find_tables("drivers.csv", data)] == ["vehicles"]


@pytest.mark.parametrize("header", ["preferred_vehicle", "Usual driver", "Conductor habitual"])
def test_a_preferred_driver_waits_for_a_fleet_that_has_them(read, header):
    scenario = read(f"id,lat,lon,kg,{header}\na,40.1,-3.1,1,ana\nb,40.2,-3.1,1,Luis")
    assert "not in the fleet ('ana' and 'Luis')" in scenario.notices[-1]
    tables = fleet_tables("fleet.csv", b"id,driver\nvan,Ana")
    scenario = with_fleet(scenario, read_tables(tables, onto=scenario))
    assert [order.preferred_vehicle for order in scenario.orders] == ["Ana", ""]
    assert "not in the fleet ('Luis')" in scenario.notices[0]
    assert "cost per reassignment" in scenario.notices[1]


@pytest.mark.parametrize("header", ["Driver", "Vehicle", "Usual driver"])
def test_todays_routes_can_still_be_compared(read, header):
    scenario = read(f"id,lat,lon,kg,{header},Sequence\na,40.1,-3.1,1,Ana,2\nb,40.2,-3.1,1,Ana,1")
    assert current_columns(scenario) == (header, "Sequence")


def test_orders_stored_with_their_phones_as_extra_columns_are_not_booked_twice(tmp_path):
    data, date = b"id,lat,lon,kg,Phone\na,40.1,-3.1,1,600111222", datetime.date(2026, 3, 4)
    as_stored = read_tables(find_tables("a.csv", data, columns={"Phone": "ignore"}))
    reading = read_tables(find_tables("a.csv", data))
    changed = read_tables(find_tables("a.csv", data.replace(b",1,", b",2,")))
    book = OrderBook(Database(tmp_path / "book.db"))
    added = [book_reading(book, each, date).added for each in (as_stored, reading, changed)]
    assert added == [1, 0, 1]
    assert len(with_late_orders(as_stored.scenario(), reading).orders) == 1
