"""The Fleet page's table loses nothing."""

import pytest

from tests.cases import random_scenario
from vrptw_core import InputError, Scenario, VehicleType
from vrptw_ui.fleet import vehicle_rows


@pytest.mark.parametrize("seed", range(20))
def test_an_edit_keeps_every_other_field(seed):
    scenario = random_scenario(seed, 4, rules=0.7)
    for kind in scenario.vehicle_types:
        row = vehicle_rows.cells(scenario, kind) | {"max_km": 123}
        assert vehicle_rows.read(scenario, row, kind) == kind.replace(max_km=123)


def test_a_new_row():
    row = vehicle_rows.cells(Scenario(), VehicleType()) | {
        **{"compartments": "2 x 500", "end": "40.1, -3.5", "end_name": "Home"},
        **{"driving_after": 270, "driving_break": 45, "speed_factor": 0.5},
    }
    assert vehicle_rows.read(Scenario(), row, None) == VehicleType(
        capacity=[None],
        compartments=[500, 500],
        end={"name": "Home", "lat": 40.1, "lon": -3.5},
        driving_break={"after_min": 270, "minutes": 45},
        speed_factor=0.5,
    )


@pytest.mark.parametrize(
    ("typed", "problem"),
    [
        ({"start": "home"}, "column 'Start', 'home' is not a pair of coordinates"),
        ({"start_name": "Home"}, "its start needs coordinates"),
        ({"compartments": "big"}, "not a list of sizes"),
        ({"driving_after": 270}, "needs both"),
    ],
)
def test_a_bad_cell_is_named(typed, problem):
    row = vehicle_rows.cells(Scenario(), VehicleType()) | typed
    with pytest.raises(InputError, match=f"Vehicle type 'vehicle'.*{problem}"):
        vehicle_rows.read(Scenario(), row, VehicleType())


def test_a_name_added_to_a_list_of_drivers_adds_a_vehicle():
    scenario = Scenario(vehicle_types=[{"count": 2, "names": ["Ana", "Luis"]}])
    (old,) = scenario.vehicle_types
    row = vehicle_rows.cells(scenario, old) | {"names": "Ana; Luis; Gema"}
    assert vehicle_rows.completed(scenario, row, old)["count"] == 3
    assert vehicle_rows.completed(scenario, row | {"count": 1}, old)["count"] == 1
