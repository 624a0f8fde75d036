import csv
import io
import random

import pytest

from tests.cases import HOSTILE, random_scenario
from tests.files.test_order_tables import SAME
from vrptw_core import InputError, Order, load
from vrptw_core.examples import data_file
from vrptw_core.files.scenario_file import read_scenario, write_scenario
from vrptw_core.files.sheets.workbooks import is_workbook
from vrptw_core.files.tables import Options, read_tables
from vrptw_core.files.tables.writing import as_table, order_cells

CLOCKS = [
    lambda m: f"{m // 60}:{m % 60:02}",
    lambda m: f"{m // 60:02}:{m % 60:02}:00",
    lambda m: f"{m // 60}h{m % 60:02}",
    lambda m: f"{(m // 60 - 1) % 12 + 1}:{m % 60:02} {'AM' if m < 720 else 'PM'}",
    lambda m: f"2026-03-04T{m // 60:02}:{m % 60:02}",
    str,
]
HEADERS = [
    ["id", "name", "lat", "lon", "demand", "window_start", "window_end", "service_min"],
    [
        "Nº pedido",
        "Cliente",
        "LATITUD",
        "LONGITUD",
        "Peso (kg)",
        "Hora inicio",
        "Hora fin",
        "Tiempo de servicio",
    ],
    [
        "order_id",
        "customer_name",
        "dst_lat",
        "dst_lng",
        "Weight [kg]",
        "tw_start",
        "tw_end",
        "Time at stop",
    ],
]


@pytest.mark.parametrize("seed", range(120))
def test_a_table_in_any_form_reads_back_equal(seed, tmp_path):
    rng = random.Random(seed)
    delimiter, clock, mark = rng.choice(",;\t|"), rng.choice(CLOCKS), rng.choice(".,")
    rows = [
        (
            f"{n:03}",
            rng.choice(["Peña", 'The "Inn", Ltd; x', *HOSTILE]),
            round(rng.uniform(28, 28.5), 5),
            round(rng.uniform(-16.9, -16.2), 5),
            rng.randint(1, 9999) / 4,
            start := rng.randint(300, 900),
            start + 200,
            rng.randint(1, 40),
        )
        for n in range(rng.randint(2, 12))
    ]
    cells = [
        [*r[:2], *(str(v).replace(".", mark) for v in r[2:5]), clock(r[5]), clock(r[6]), r[7]]
        for r in rows
    ]
    shuffled, text = rng.sample(range(8), 8), io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=rng.choice(["\n", "\r\n"]))
    writer.writerows([["Daily export"]] * rng.randint(0, 1))
    writer.writerows([row[at] for at in shuffled] for row in [rng.choice(HEADERS), *cells])
    (tmp_path / "f.csv").write_bytes(
        text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    )
    read = [
        (o.id, o.name, o.lat, o.lon, *o.demand, *o.windows[0], o.service_min)
        for o in load(tmp_path / "f.csv").orders
    ]
    assert read == rows


FORMS = [form if isinstance(form, bytes) else form.encode() for form in SAME.values()]
WORKBOOKS = list(filter(is_workbook, FORMS))
SAMPLES = [
    *(form for form in FORMS if not is_workbook(form)),
    data_file("milk-six-farms.json"),
    data_file("template-orders.csv"),
    b"2\n0 5\n5 0\n0 100\n0 50\n",
    b"NAME : a\nDIMENSION : 2\nCAPACITY : 5\nNODE_COORD_SECTION\n1 0 "
    b"0\n2 3 4\nDEMAND_SECTION\n1 0\n2 1\nEOF\n",
    b"A\nVEHICLE\nNUMBER CAPACITY\n1 9\nCUSTOMER\n0 0 0 0 0 99 0\n1 3 4 1 0 50 5\n",
]


@pytest.mark.parametrize("seed", range(10))
def test_no_bytes_crash_the_reader(seed, tmp_path):
    rng, outcomes = random.Random(seed), set()
    pieces = [
        b"",
        b'"',
        b"\n",
        b",",
        b";",
        b"-",
        b"\x00",
        b"\xff",
        b"1e999",
        b"nan",
        b"99999999999",
        b":",
        b"/",
        b"0",
    ]
    # Each workbook is opened in a new process, which is slow, so there are few of them.
    for sample in [*rng.choices(SAMPLES, k=80), WORKBOOKS[seed % 2]]:
        data = bytearray(sample)
        for _ in range(rng.randint(1, 5)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 9])] = rng.choice([*pieces, rng.randbytes(2)])
        (tmp_path / "f").write_bytes(data)
        try:
            outcomes.add(bool(load(tmp_path / "f", skip_bad_rows=True).places))
        except InputError as error:
            outcomes.add(not error.problems)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(20))
def test_scenario_files_and_the_editor_lose_nothing(seed):
    scenario = random_scenario(seed, 8, rules=0.5)
    assert read_scenario("f", write_scenario(scenario))[0] == scenario
    rows = {
        number: list(order_cells(scenario, order).values())
        for number, order in enumerate(scenario.orders)
    }
    table = as_table("t", "orders", list(order_cells(scenario, Order(id="0"))), rows)
    again = read_tables([table], Options(first_row_is_depot=False), onto=scenario).orders
    for old, new in zip(scenario.orders, again, strict=True):
        blank = {name: () for name in ("demand", "pickup") if not any(getattr(old, name))}
        assert new == old.replace(**blank)
