"""Shuffled columns, decoys and blank headers never change a plan without a notice."""

import csv
import io
import random

import pytest

from vrptw_core import InputError, load
from vrptw_core.model.notices import is_alert

TOWNS = [(40.42, -3.70), (52.52, 13.40), (-33.45, -70.66), (41.88, -87.63), (28.46, -16.26)]
HEADERS = {
    "id": ["id", "Order No", "Nº pedido", "Auftrag"],
    "name": ["name", "Customer", "Cliente", "Recipient name"],
    "lat": ["lat", "Latitude", "Latitud Destino", "Breitengrad"],
    "lon": ["lon", "Longitude", "lng", "Längengrad"],
    "demand": ["demand", "Weight (kg)", "Pallets", "Cantidad", "Cases to deliver"],
    "start": ["window_start", "From", "Hora inicio", "Delivery time from"],
    "end": ["window_end", "To", "Hora fin", "Delivery time to"],
    "service": ["service_min", "Time at stop", "Tiempo de servicio"],
}
DECOYS = {
    ("Load No", "Load #", "Nº Carga", "Customer ID", "Pallet ID", "Batch", "Load"): lambda rng: (
        rng.choice([88012, 88012, 88013])
    ),
    ("Price", "Total", "Delivery charge", "Amount due", "Value of load"): lambda rng: (
        f"{rng.uniform(5, 80):.2f}"
    ),
    ("Phone", "Contact", "Number to call", "Mobile"): lambda rng: rng.randrange(
        6 * 10**8, 7 * 10**8
    ),
    ("Open", "Ready", "Late", "Fragile", "Paid", "Service", "Size"): lambda rng: rng.choice(
        ["yes", "no"]
    ),
    ("Postcode", "Zip", "Account"): lambda rng: rng.randrange(28001, 28055),
    ("Ship from", "Load type", "Box colour", "Close to"): lambda rng: rng.choice(["north", "blue"]),
}


def clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}"


def invent(rng):
    """Columns by field, as (header, cells); and what a plan depends on, by order."""
    (lat, lon), count = rng.choice(TOWNS), rng.randint(3, 12)
    starts = [rng.randrange(420, 840, 15) for _ in range(count)]
    cells = {
        "id": [f"A{n:03}" for n in range(count)],
        "name": [f"{rng.choice(['Alder', 'Birch', 'Cedar'])} Shop" for _ in range(count)],
        "lat": [round(lat + rng.uniform(-0.1, 0.1), 5) for _ in range(count)],
        "lon": [round(lon + rng.uniform(-0.1, 0.1), 5) for _ in range(count)],
        "demand": [rng.randint(1, 90) for _ in range(count)],
        "start": list(map(clock, starts)),
        "end": [clock(start + 180) for start in starts],
        "service": [rng.choice([5, 10, 15]) for _ in range(count)],
    }
    right = [
        (
            cells["lat"][n],
            cells["lon"][n],
            (cells["demand"][n],),
            ((s, s + 180),),
            cells["service"][n],
        )
        for n, s in enumerate(starts)
    ]
    columns = [(rng.choice(HEADERS[field]), values) for field, values in cells.items()]
    for headers, value in rng.sample(list(DECOYS.items()), rng.randint(0, len(DECOYS))):
        columns.append((rng.choice(headers), [value(rng) for _ in range(count)]))
    rng.shuffle(columns)
    return columns, right


def read(columns, folder):
    text = io.StringIO()
    csv.writer(text).writerows(zip(*([header, *cells] for header, cells in columns), strict=True))
    (folder / "orders.csv").write_text(text.getvalue(), encoding="utf-8")
    scenario = load(folder / "orders.csv")
    found = [(o.lat, o.lon, o.demand, o.windows, o.service_min) for o in scenario.orders]
    return found, scenario.notices


@pytest.mark.parametrize("seed", range(150))
def test_order_and_decoys_change_nothing(seed, tmp_path):
    columns, right = invent(random.Random(seed))
    found, notices = read(columns, tmp_path)
    assert found == right, notices


@pytest.mark.parametrize("seed", range(150))
def test_blank_headers_give_the_right_reading_or_an_alert(seed, tmp_path):
    rng = random.Random(seed)
    columns, right = invent(rng)
    blanked = rng.sample(range(len(columns)), rng.choice([1, 1, 2, 3, len(columns)]))
    columns = [
        ("" if at in blanked else header, cells) for at, (header, cells) in enumerate(columns)
    ]
    try:
        found, notices = read(columns, tmp_path)
    except InputError as question:
        assert "--column" in str(question)
    else:
        assert found == right or is_alert(notices[0]), notices
        assert [order[:2] for order in found] == [order[:2] for order in right], notices
