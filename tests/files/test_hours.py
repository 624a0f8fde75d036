"""Hours as people write them."""

import datetime

import pytest

from vrptw_core import InputError, solve
from vrptw_core.files import overrides

FRIDAY, SATURDAY, SUNDAY = (datetime.date(2026, 3, day) for day in (20, 21, 22))
CLOSED = "closed"


def hours(scenario):
    (order,) = scenario.orders
    clock = "{:02.0f}:{:02.0f}".format
    texts = ("-".join(clock(*divmod(time, 60)) for time in window) for window in order.windows)
    return CLOSED if order.is_closed else " ".join(texts)


def table(cell):
    return f'lat,lon,hours\n40.4,-3.7,"{cell}"'


@pytest.mark.parametrize(
    ("cell", "friday", "saturday"),
    [
        ("Mo-Fr 08:00-18:00; Sa 09:00-13:00; Su off; PH off", "08:00-18:00", "09:00-13:00"),
        ("Mon–Fri 9am-5pm, Sat 10am-2pm", "09:00-17:00", "10:00-14:00"),
        ("Friday: 9:00 AM – 5:00 PM, Saturday: Closed", "09:00-17:00", CLOSED),
        ("9-17 Mon-Fri", "09:00-17:00", CLOSED),
        ("Mo,We,Fr 08:00-12:00,14:00-18:00", "08:00-12:00 14:00-18:00", CLOSED),
        ("08:00-18:00 (closed Saturdays)", "08:00-18:00", CLOSED),
        ("Mo-Su 08:00-20:00; Sa 09:00-12:00", "08:00-20:00", "09:00-12:00"),
        ("L-V: 09:00-14:00 y 17:00-20:00, S: 24H", "09:00-14:00 17:00-20:00", ""),
        ("De lunes a viernes de 9 a 14", "09:00-14:00", CLOSED),
        ("Di bis Fr 9.30 - 12.30 Uhr, Sa 8-13 Uhr", "09:30-12:30", "08:00-13:00"),
        ("du mardi au samedi de 9h à 12h et de 14h à 18h30", *["09:00-12:00 14:00-18:30"] * 2),
        ("Sáb-Dom 10:00-14:00", CLOSED, "10:00-14:00"),
        ("weekdays 8-16", "08:00-16:00", CLOSED),
    ],
)
def test_weekday_hours_follow_the_day(read, cell, friday, saturday):
    assert [hours(read(table(cell), date=day)) for day in (FRIDAY, SATURDAY)] == [friday, saturday]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("24/7", ""),
        ("Open 24 hours", ""),
        ("daily 7:00-22:00", "07:00-22:00"),
        ("00:00-00:00", "00:00-24:00"),
        ("9:00-13:00 16:00-20:00", "09:00-13:00 16:00-20:00"),
        ("9:00-13:00 / 16:00-20:00", "09:00-13:00 16:00-20:00"),
        ("9-5", "09:00-17:00"),
        ("10.00-12.00", "10:00-12:00"),
        ("between 9 and 12", "09:00-12:00"),
        ("Morning (8-12)", "08:00-12:00"),
        ("2026-03-20 09:00-10:00", "09:00-10:00"),
        ("Fri 20 Mar 2026, 9-10", "09:00-10:00"),
        ("March 20, 2026 14:00 to 16:00", "14:00-16:00"),
        ("20/03 09:00-12:00", "09:00-12:00"),
        ("2026-03-20T09:00:00-05:00/2026-03-20T10:00:00-05:00", "09:00-10:00"),
        ("2026-03-20 22:00 - 2026-03-21 02:00", "22:00-26:00"),
    ],
)
def test_hours_in_one_cell(read, cell, expected):
    assert hours(read(table(cell))) == expected


def test_semicolons_in_every_rows_hours_are_not_the_separator(read):
    text = "lat,lon,hours\n" + "40.4,-3.7,09:00-10:00; 15:00-16:00\n" * 9
    assert {order.windows for order in read(text).orders} == {((540, 600), (900, 960))}


def test_with_no_date_the_usual_hours_are_assumed_with_a_notice(read):
    scenario = read(table("Mo 10:00-12:00; Tu-Fr 08:00-18:00"))
    assert hours(scenario) == "08:00-18:00" and "no date is given" in scenario.notices[0]


def test_an_orders_own_date_chooses_the_weekday_column(read):
    text = "lat,lon,date,Mon-Fri,Sat open,Sat close\n40.4,-3.7,{},08:00-18:00,09:00,13:00"
    found = [hours(read(text.format(day))) for day in (FRIDAY, SATURDAY, SUNDAY)]
    assert found == ["08:00-18:00", "09:00-13:00", CLOSED]


def test_a_closed_customer_is_listed_as_unserved(read):
    scenario = read(table("Mo-Fr 08:00-18:00"), date=SUNDAY)
    plan = solve(overrides.with_depot(scenario, {"lat": 40.5, "lon": -3.7}), iterations=50)
    assert [order.reason for order in plan.unserved] == ["closed"]


def test_a_date_chooses_among_the_files_orders(read):
    text = "id,lat,lon,from,to\n" + "".join(
        f"{name},40.4,-3.7,{day} 09:00,{day} 10:00\n"
        for name, day in (("a", FRIDAY), ("b", SATURDAY))
    )
    assert [order.windows for order in read(text).orders] == [((540, 600),), ((1980, 2040),)]
    saturday = read(text, date=SATURDAY)
    assert hours(saturday) == "09:00-10:00" and "leaves out 1 order" in saturday.notices[0]
    with pytest.raises(InputError, match="no orders for that date; its dates are 2026-03-20 and"):
        read(text, date=SUNDAY)


def test_time_zones(read):
    def windows(*rows, **options):
        text = "\n".join(["lat,lon,from,to", *(f"40.4,-3.7,{row}" for row in rows)])
        return [
            [time % 1440 for time in order.windows[0]] for order in read(text, **options).orders
        ]

    winter, summer = (
        "2026-03-28T09:00+01:00,2026-03-28T10:00+01:00",
        "2026-03-30T09:00+02:00,2026-03-30T10:00+02:00",
    )
    assert windows(winter, summer) == [[540, 600]] * 2
    assert windows(winter, summer, timezone="Atlantic/Canary") == [[480, 540]] * 2
    late = "2026-07-01T23:00:00Z,2026-07-01T23:30:00Z"
    scenario = read(f"lat,lon,from,to\n40.4,-3.7,{late}", timezone="Europe/Madrid")
    assert (hours(scenario), scenario.orders[0].date) == ("01:00-01:30", datetime.date(2026, 7, 2))
    with pytest.raises(InputError, match="no time zone 'Mars/Olympus'"):
        windows(late, timezone="Mars/Olympus")


@pytest.mark.parametrize(
    "text",
    [
        "Start (UTC),End (UTC)\n40,3,2026-07-01 07:00,2026-07-01 08:00",
        "time from,time to\n40,3,1782889200,1782892800",
        "date,window\n40,3,2026-07-01T00:00:00Z,07:00-08:00 UTC",
    ],
)
def test_other_ways_to_say_utc(read, text):
    scenario = read(f"lat,lon,{text}", timezone="Europe/Madrid", date=datetime.date(2026, 7, 1))
    assert hours(scenario) == "09:00-10:00"


def test_a_dated_night_shift_is_one_day(read):
    rows = ("depot,2026-03-20 22:00,2026-03-21 06:00", "order,2026-03-21 03:00,2026-03-21 05:00")
    text = "\n".join(["lat,lon,type,from,to", *(f"40,3,{row}" for row in rows)])
    assert hours(read(text, date=FRIDAY)) == "27:00-29:00"


def test_a_night_shift_in_the_fleet_moves_windows_and_its_break(read, tmp_path):
    (tmp_path / "fleet.csv").write_text(
        "vehicle,lat,lon,shift,break,break from,break "
        "until\nvan,40.5,-3.7,22:00-06:00,30,01:00,02:00"
    )
    scenario = read(table("03:00-05:00"), fleet=tmp_path / "fleet.csv")
    assert hours(scenario) == "27:00-29:00"
    assert scenario.vehicle_types[0].driver_break.earliest == 1500
