"""Small files that each show one way in which a reader can go wrong, with their right readings."""

import datetime
from pathlib import Path

import pytest

from vrptw_core import InputError, Origin, load, solve
from vrptw_core.cli import main
from vrptw_core.model.notices import is_alert
from vrptw_core.store import Database, OrderBook

FOLDER = Path(__file__).parents[1] / "fixtures" / "misread"
FILES = {int(file.name[:2]): file for file in FOLDER.glob("[0-9]*")}


def plain(value):
    """Tuples as lists, to compare with what is easy to write."""
    return list(map(plain, value)) if isinstance(value, tuple | list) else value


def march(day):
    return datetime.date(2026, 3, day)


SHOPS = {"lat": [51.12, 51.15, 51.08], "lon": [-2.33, -2.28, -2.25], "demand": [[5], [7], [3]]}
DROP_OFFS = {
    "address": ["4 Oak Row", "9 Elm Way", "3 Ash Close"],
    "demand": [[5], [7], [9]],
    "windows": [[[600, 720]], [[780, 900]], [[660, 840]]],
}
ORDERS = {
    2: {"lat": [40.4822, 40.3231, 40.6591], "lon": [-3.3641, -3.8653, -3.7654]},
    3: {"id": ["1", "2", "3"], "demand": [[2], [3], [1]]},
    4: {"demand": [[5], [], [3], [2]], "pickup": [[], [7], [], []]},
    5: {"demand": [[50], [], [30]], "pickup": [[], [70], []]},
    6: DROP_OFFS
    | {
        "origin": [
            Origin(address="1 Mill Lane", windows=[(480, 540)]),
            Origin(address="2 Dock Road", windows=[(510, 570)]),
            Origin(address="7 Kiln St", windows=[(420, 480)]),
        ]
    },
    7: {"windows": [[[480, 720]], [[540, 780]], [[780, 960]]]},
    8: {"demand": [[30], [45], [20]], "pickup": [[2], [], [5]]},
    9: {"windows": [[[540, 780], [960, 1200]], [[900, 1140]], [[480, 720]]]},
    10: {
        "address": [
            "Mill Lane 12, AB1 2CD Northby",
            "Mill Lane 87, EF3 4GH Southam",
            "Oak Row 3, IJ5 6KL Eastwick",
        ]
    },
    11: {
        "date": [march(20), march(21), march(20)],
        "windows": [[[540, 600]], [[540, 600]], [[840, 960]]],
    },
    12: {"lat": SHOPS["lat"], "lon": [2.33, 2.28, 2.25]},
    13: {"id": ["1", "2"]},
    14: {"id": ["A1", "A1 (2)", "A1 (3)", "A2"]},
    15: SHOPS,
    16: {"windows": [[[450, 1290]], [], [[540, 780], [960, 1140]]]},
    17: {"windows": [[[480, 840]], [[480, 1200]], [[840, 1200]]]},
    18: {
        "id": ["#2001", "#2002"],
        "name": ["Ben Vale", "Cy Moor"],
        "demand": [[3], [3]],
        "address": ["4 Oak Row, SX1 2AB Southam", "9 Elm Way, EW4 5CD Eastwick"],
        "placed": [datetime.datetime(2026, 3, 2, *at) for at in ((9, 14, 5), (10, 40, 11))],
    },
    19: DROP_OFFS | {"pickup": [[], [], []]},
    20: {"demand": [[5], [], [3]], "pickup": [[], [7], []]},
    23: SHOPS,
    24: {"priority": [2, 3, 1]},
    25: SHOPS,
    26: SHOPS,
    27: {"windows": [[[480, 600]], [[540, 720]], [[780, 900]]]},
    29: {"lat": [55.75, 55.78, 55.71], "lon": [37.61, 37.65, 37.55], "demand": [[120], [80], [60]]},
    31: SHOPS,
    32: {"id": ["M1", "M2", "T1", "T2"]},
    34: {"demand": [[10], [16], [7]], "windows": [[], [], []]},
    37: {"id": ["a", "b"]},
    45: {"demand": [[3], [7]]},
    46: {"windows": [[[1380, 1500]], [[1620, 1740]], [[1680, 1770]]]},
}
NOTICES = {
    2: "look like degrees",
    3: "'Load No' was not used",
    13: "Row 2 is named like a depot",
    14: "--merge-lines",
    15: "'Help' contains no orders",
    19: "Every order is collected at the same place (1 Mill Lane)",
    25: "skipped (row 5)",
    31: "'Settings' was skipped",
    32: "Check: The sheets 'Monday orders' and 'Tuesday orders'",
    37: "'Last week' is hidden",
    46: "'bakery' and 'kiosk' were taken to be the next morning",
}
FLEETS = {
    21: {"AB-101": [1200, 10], "AB-103": [3500, 20]},
    22: {"AAA1B11": [900, None], "CCC3D33": [4000, None]},
    28: {"van A": [1000, None], "van B": [1000, None], "van C": [800, None]},
    33: {"AB-101": [1200, None], "AB-102": [1200, None], "AB-103": [3500, None]},
}
REFUSALS = {
    1: ["--crs"],
    30: ["not an order table"],
    35: ["row 4, column 'demand': '#N/A'", "row 4, column 'window_end': '#REF!'"],
    36: ["open the file in a spreadsheet program, and save it again"],
    38: ["--timezone"],
    41: ["stray cell"],
    42: ["stray cell"],
}
BOOKINGS = {39: {"a": march(4), "b": march(5), "c": march(6)}}
BOOKINGS[40] = {"b": datetime.date(2026, 4, 5), "c": datetime.date(2026, 4, 6)}
PLANS = {43: (1, 10 + 200**0.5), 44: (1, 52)}


def test_every_file_has_its_right_reading_here():
    assert {*ORDERS, *FLEETS, *REFUSALS, *BOOKINGS, *PLANS} == set(FILES)


@pytest.mark.parametrize("number", ORDERS)
def test_orders(number):
    scenario = load(FILES[number])
    found = {name: [plain(getattr(o, name)) for o in scenario.orders] for name in ORDERS[number]}
    assert found == ORDERS[number]
    assert NOTICES.get(number, "") in " ".join(scenario.notices)
    assert any(map(is_alert, scenario.notices)) == (number in (11, 14, 19, 32))


@pytest.mark.parametrize("number", FLEETS)
def test_fleets(number):
    scenario = load(FOLDER / "orders-for-fleets.csv", fleet=FILES[number])
    assert {kind.id: plain(kind.capacity) for kind in scenario.vehicle_types} == FLEETS[number]
    homes = [(d.lat, d.lon) for kind in scenario.vehicle_types for d in scenario.homes_of(kind)]
    assert homes == ([(51.1, -2.3), (51.1, -2.3), (51.2, -2.1)] if number == 28 else [])


@pytest.mark.parametrize("number", REFUSALS)
def test_refusals_have_one_message_per_mistake(number):
    with pytest.raises(InputError) as refused:
        load(FILES[number])
    for part, problem in zip(REFUSALS[number], refused.value.problems, strict=True):
        assert part in problem


@pytest.mark.parametrize("number", BOOKINGS)
def test_booked_times_count_from_each_orders_own_date(number):
    with pytest.raises(SystemExit, match="0"):
        main(["book", str(FILES[number])])
    book = OrderBook(Database())
    booked = [entry for date in book.dates() for entry in book.on(date)]
    assert {entry.order.id: entry.date for entry in booked} == BOOKINGS[number]
    assert [entry.order.windows for entry in booked[-2:]] == [((540, 600),)] * 2


@pytest.mark.parametrize("number", PLANS)
def test_an_instances_type_is_honoured(number):
    plan = solve(load(FILES[number]).replace(settings={"objective": "vehicles"}), iterations=200)
    assert (plan.totals.vehicles, plan.totals.distance) == pytest.approx(PLANS[number])


def test_projected_metres_on_a_plane_and_on_the_globe():
    flat = load(FILES[1], crs="metres")
    assert solve(flat, iterations=200).totals.distance == pytest.approx(4 * flat.travel.detour)
    (depot,) = load(FILES[1], crs="EPSG:32628").depots
    assert (depot.lat, depot.lon) == pytest.approx((28.4625, -16.2849), abs=0.001)


def test_degrees_under_x_and_y_are_too_far_to_reach_in_twenty_minutes():
    assert len(solve(load(FILES[2]), iterations=200).unserved) == 3


def test_line_items_are_merged_on_request():
    orders = load(FILES[14], merge_lines=True).orders
    assert [(o.id, o.demand, o.service_min) for o in orders] == [("A1", (7,), 10), ("A2", (3,), 10)]
    assert orders[0].extra == {"product": "Soap; Towel; Brush"}


def test_time_zones_are_converted():
    orders = load(FILES[38], timezone="Europe/Madrid").orders
    assert [order.windows for order in orders] == [((540, 600),)] * 2


def test_the_night_shift_serves_all_three():
    assert solve(load(FILES[46]), iterations=200).status == "feasible"
