"""Invented orders in the layouts of web shops, other planners, ERP systems and open data.

The files and their expected readings were written by a model that had not seen the reader.
"""

import json
from pathlib import Path

import pytest

from vrptw_core.cli import main

FOLDER = Path(__file__).parents[1] / "fixtures" / "exports"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
ORDERS_FOR_FLEETS = FOLDER.parent / "misread" / "orders-for-fleets.csv"


def like(found, expected):
    """What was found, in the form of what is expected."""
    shown = {}
    for key, value in expected.items():
        if key == "address_has":
            shown[key] = [part if part in found["address"] else found["address"] for part in value]
        elif key in ("demand", "pickup"):
            shown[key] = (
                value if not any(value) and not any(found[key]) else pytest.approx(found[key])
            )
        elif key in ("lat", "lon", "capacity", "service_min"):
            shown[key] = pytest.approx(found[key], abs=2e-5)
        else:
            shown[key] = found[key]
    return shown


@pytest.mark.parametrize("name", EXPECTED)
def test_an_export_is_read(name, capsys):
    expected = EXPECTED[name]
    files = [ORDERS_FOR_FLEETS, "--fleet"] * ("vehicles" in expected) + [FOLDER / name]
    with pytest.raises(SystemExit) as ended:
        main(["read", *map(str, files), *expected.get("flags", ())])
    printed = capsys.readouterr()
    assert ended.value.code == (2 if expected.get("refused") else 0), printed.err
    if expected.get("refused"):
        assert name in printed.err and "not an order table" in printed.err
        return
    scenario = json.loads(printed.out)
    for key, own in {"orders": "orders", "depots": "depots", "vehicles": "vehicle_types"}.items():
        if key in expected:
            assert len(scenario[own]) == len(expected[key]), scenario["notices"]
            for found, wanted in zip(scenario[own], expected[key], strict=True):
                assert like(found, wanted) == wanted, scenario["notices"]
