"""A vehicle's road profile, height, gross weight and fuel rates in a table."""

import re

import pytest

from vrptw_core import InputError, VehicleType
from vrptw_core.model.notices import alerts_among

ORDERS = "id,lat,lon,kg\na,40.1,-3.1,500"


@pytest.fixture
def fleet(read, tmp_path):
    def fleet(text, **options):
        (tmp_path / "list.csv").write_text(text, encoding="utf-8")
        return read(ORDERS, fleet=tmp_path / "list.csv", **options)

    return fleet


def values(scenario, field):
    return [getattr(kind, field) for kind in scenario.vehicle_types]


def with_column(header, *cells):
    rows = (f"V{number};900;{cell}" for number, cell in enumerate(cells))
    return "\n".join([f"id;Payload (kg);{header}", *rows])


@pytest.mark.parametrize(
    ("profile", "cells"),
    [
        ("car", "car|Van|furgoneta|camioneta|PKW|driving-car|driving|motor bike|camionnette|-|"),
        ("lorry", "lorry|Truck|HGV|camión|LKW|poids lourd|caminhão|driving-hgv|26 foot truck"),
        ("bicycle", "bicycle|Bike|cargo bike|e-bike|bicicleta|vélo cargo|Lastenrad|cycling-road"),
        ("foot", "foot|On foot|walking|foot-walking|pedestrian|a pie|à pied|zu Fuß"),
    ],
)
def test_words_for_a_profile(fleet, profile, cells):
    for header in ("profile", "Travel mode", "Perfil", "Vehicle profile", "Mode de transport"):
        scenario = fleet(with_column(header, *cells.split("|")))
        assert set(values(scenario, "profile")) == {profile} and not scenario.notices, header


@pytest.mark.parametrize(
    ("field", "headers", "cells", "expected"),
    [
        (
            "height_m",
            "height_m|Height|Vehicle height (m)|Altura|Höhe in m",
            "3.81|3,81|3.810",
            3.81,
        ),
        ("height_m", "Height (cm)|Hauteur cm|height_cm", "381", 3.81),
        ("height_m", "Gesamthöhe (mm)|Height in mm", "3810|3.810|3,810|3 810", 3.81),
        ("height_m", "Height (ft)", "12.5", 3.81),
        ("height_m", "Height (in)|Height in inches", "150", 3.81),
        ("height_m", "Height|height_m", "381 cm|3m81|12'6\"|12 ft 6 in|12.5 ft|3.810 mm", 3.81),
        ("weight_t", "weight_t|GVW|Gross weight (t)|MMA|zGG|Peso bruto", "7.5|7,5|7.500|7.5t", 7.5),
        ("weight_t", "PTAC (kg)|zul. Gesamtgewicht (kg)|GVM kg", "7500|7.500|7,500|7 500", 7.5),
        ("weight_t", "Masa máxima autorizada|Max laden weight", "7500 kg|7,5 t", 7.5),
        ("weight_t", "GVWR (lbs)", "10,000", 4.535924),
        ("weight_t", "GVW", "0|n/a|", None),
        ("fuel_l_per_100km", "fuel_l_per_100km|Fuel (L per 100 km)|l/100km", "12.5|12,5", 12.5),
        ("fuel_l_per_100km", "Verbrauch|Fuel consumption", "12,5 l/100 km", 12.5),
        ("fuel_l_per_100km", "Consumo (km/L)", "8", 12.5),
        ("fuel_l_per_100km", "MPG (US)", "20", 11.760729),
        ("fuel_l_per_100km", "Fuel economy (UK mpg)", "20", 14.124047),
        ("co2_kg_per_l", "co2_kg_per_l|CO₂ (kg per L)|kgCO2e/litre", "2.31|2,310", 2.31),
        ("co2_kg_per_l", "CO2 (g/L)", "2310|2,310", 2.31),
        ("co2_kg_per_l", "co2_kg_per_l", "0", 0),
    ],
)
def test_units_in_the_header_or_in_the_cell(fleet, field, headers, cells, expected):
    for header in headers.split("|"):
        scenario = fleet(with_column(header, *cells.split("|")))
        assert set(values(scenario, field)) == {expected}, header
        assert set(values(scenario, "capacity")) == {(900,)} and not scenario.notices, header


@pytest.mark.parametrize(
    ("header", "cells", "field", "expected", "unit", "is_alert"),
    [
        ("Height", ["380", "110"], "height_m", [3.8, 1.1], "cm", False),
        ("Height", ["3800", "2.550"], "height_m", [3.8, 2.55], "mm", False),
        ("Height", ["12.5"], "height_m", [3.81], "ft", True),
        ("MMA", ["3500", "180"], "weight_t", [3.5, 0.18], "kg", False),
        ("GVWR", ["26000"], "weight_t", [26], "kg", True),
        ("Consumo", ["9"], "fuel_l_per_100km", [9], "L per 100 km", False),
    ],
)
def test_a_guessed_unit_is_reported(fleet, header, cells, field, expected, unit, is_alert):
    scenario = fleet(with_column(header, *cells))
    assert values(scenario, field) == expected
    assert f"'{header}' has no unit, and was read as {unit}." in scenario.notices[0]
    assert bool(alerts_among(scenario.notices)) == is_alert


@pytest.mark.parametrize(
    "header", ["Weight", "Max weight (t)", "Weight t", "Payload (t)", "Peso máximo (t)", "Weight T"]
)
def test_a_plain_weight_is_still_a_capacity(fleet, header):
    (kind,) = fleet(f"id,{header},GVW\nV1,2,7.5").vehicle_types
    assert (kind.capacity, kind.weight_t) == ((2 if header == "Weight" else 2000,), 7.5)


def test_a_gross_weight_without_a_capacity_is_an_alert(fleet):
    scenario = fleet("id,weight_t\nV1,7.5")
    assert values(scenario, "capacity") == [(None,)]
    assert "does not limit its load" in alerts_among(scenario.notices)[0]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Cargo height (m)", "1.9"),
        ("Height (interior)", "1.9"),
        ("Max load height", "1.9"),
        ("Roof height", "H2"),
        ("Unladen weight (t)", "2.1"),
        ("Gross axle weight (t)", "4"),
        ("Gross weight", "heavy"),
        ("Mode", "leased"),
        ("CO2 (g/km)", "210"),
        ("CO2 (kg)", "210"),
        ("Consumption (kWh/100 km)", "25"),
        ("MPG", "30"),
    ],
)
def test_similar_columns_are_not_used_and_are_named(fleet, header, cell):
    scenario = fleet(with_column(header, cell))
    assert scenario.vehicle_types == (VehicleType(id="V0", names=["V0"], count=1, capacity=900),)
    assert header in scenario.notices[0]


@pytest.mark.parametrize(
    ("header", "cells", "problem"),
    [
        ("profile", ["car", "boat"], "write car, lorry, bicycle or foot"),
        ("profile", ["car", "van or bike"], "write car, lorry, bicycle or foot"),
        ("height_m", ["3", "380"], "was read as 380 m, but it must be from 0.5 to 10"),
        ("Height", ["3", "3 yards"], "has an unknown unit; use one of m, cm, mm, ft, in"),
        ("GVW (kg)", ["3500", "3.5"], "was read as 0.0035 t"),
        ("l/100 km", ["9", "-9"], "must be from 0 to 200"),
    ],
)
def test_a_bad_value_is_reported_with_its_row(fleet, header, cells, problem):
    with pytest.raises(InputError, match=f"row 3, column '{re.escape(header)}'.*{problem}"):
        fleet(with_column(header, *cells))


def test_a_type_is_an_id_until_the_user_makes_it_the_profile(fleet):
    text = "Type,Count,Capacity\nlorry,2,9000\nbicycle,3,80"
    scenario, chosen = fleet(text), fleet(text, columns={"Type": "profile"})
    assert values(scenario, "id") == values(chosen, "id") == ["lorry", "bicycle"]
    assert values(scenario, "profile") == ["car", "car"]
    assert "'Type' lists 'lorry' and 'bicycle', but there is no profile" in scenario.notices[0]
    assert values(chosen, "profile") == ["lorry", "bicycle"] and not chosen.notices


def test_the_user_can_choose_the_column_and_its_unit(fleet):
    scenario = fleet(with_column("H", "150"), columns={"H": "height_m:inches"})
    assert values(scenario, "height_m") == [3.81]


def test_a_height_limit_does_not_turn_depots_into_vehicles(fleet):
    scenario = fleet("name,lat,lon,Max height\nNorth,40.2,-3.1,4.2")
    assert scenario.lacks_a_fleet and len(scenario.depots) == 1
