"""What programs may rely on. Later releases may add to these lists, but never remove from them."""

import dataclasses
import inspect
import json
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

import vrptw_core
from tests.mixed_day import mixed_plan
from vrptw_core import DelayFormula, Route, Scenario, Travel, evaluate
from vrptw_core.cli import app
from vrptw_core.files.exports import plan_as_dict
from vrptw_core.files.scenario_file import read_scenario, write_scenario
from vrptw_core.model.traffic import TRAFFIC_PRESETS
from vrptw_core.solvers import SOLVERS
from vrptw_core.studies.variations import VARIABLES

ARGUMENTS = {
    "load": "path fleet decimal day_first first_row_is_depot skip_bad_rows columns sheets "
    "encoding crs timezone merge_lines skip_hidden_rows date starts_are_depots",
    "build_problem": "scenario roads on_progress",
    "evaluate": "case routes explain",
    "solve": "case solver seconds iterations seed workers parameters start on_progress should_stop "
    "explain",
    "OsmExtract": "path",
    "OsrmServer": "url",
    "InputError": "problems",
}
PLACE = "id name lat lon x y address"
FIELDS = {
    "Break": "minutes earliest latest",
    "Costs": "per_vehicle per_trip per_km per_driving_hour per_working_hour per_waiting_hour "
    "per_stop per_overtime_hour",
    "DrivingBreak": "after_min minutes",
    "Origin": f"{PLACE} windows service_min",
    "Site": PLACE,
    "DelayFormula": "kind name worst_case ln_km km2 t t_km fitted_from fitted_until fitted_km",
    "Depot": f"{PLACE} opens closes turnaround_min unload_rate min_daily_intake",
    "Lock": "vehicle held frozen closed depot",
    "Matrix": "ids km minutes",
    "Order": f"{PLACE} notes demand pickup service_min windows priority skills region release "
    "max_vehicle_capacity allowed_vehicles visits pinned_windows date placed extra weekly_hours "
    "phone origin max_ride_min splittable skip_cost parking_min preferred_vehicle",
    "Plan": "scenario routes objective totals cost spread intake unserved violations warnings "
    "solver bound seconds iterations status gap sequences",
    "Problem": "scenario km minutes",
    "Progress": "seconds fraction plan",
    "Route": "vehicle trips depot visits",
    "Scenario": "name description dimensions unitless depots vehicle_types settings travel locks "
    "orders notices replace hand_edits progress",
    "Settings": "objective currency finish_inside_window max_late_min cost_per_late_min balance "
    "balance_weight cost_per_reassignment use_all_vehicles default_window window_margin_min "
    "default_parking_min reload_for_late_orders territories",
    "SpeedProfile": "kind name worst_case speeds",
    "Travel": "speed_kmh detour rounding matrix roads time_factor traffic",
    "VehicleType": "id count capacity depot returns shift_start shift_end max_working_min max_km "
    "max_stops max_trips driver_break skills pump_rate costs names compartments start end "
    "preloaded speed_factor driving_break overtime_after_min fuel_l_per_100km co2_kg_per_l "
    "profile height_m weight_t",
    "Visit": "order window kind demand pickup",
}
READING = "objective depot capacity vehicles fleet speed detour osrm osm traffic customers rounding"
TABLES = "decimal date-order column sheet encoding crs timezone merge-lines hidden-rows depot-row"
READING += f" {TABLES} date skip-bad-rows json"
SOLVING = "solver param seconds iterations seed workers out"
STUDYING = f"{READING} {SOLVING} scheduler from to working-days"
FLAGS = {
    "read": READING,
    "solve": f"{READING} {SOLVING} report",
    "roads": f"{READING} yes seconds iterations seed out report",
    "sweep": f"{STUDYING} vary",
    "study depot": f"{STUDYING} move add candidate only-candidates",
    "study fleet": STUDYING,
    "study windows": f"{STUDYING} minutes",
    "study customers": STUDYING,
    "bench": "solver size folder download scheduler seconds iterations seed workers out json",
    "book": f"date {TABLES}",
    "plan-day": "date setup again now seconds osrm osm out json",
    "replan": f"now add cancel unavailable late done failed freely {TABLES} osrm osm seconds "
    "iterations seed out json",
    "app": "port address osrm osm browser",
    "example": "",
    "compile": "",
    "": "version",
}
SEARCH = "mean_removed max_string neighbours blink_rate swap_rate start_temperature end_temperature"
PARAMETERS = {
    "auto": SEARCH,
    "search": SEARCH,
    "exact": "method max_routes",
    "ortools": "first_solution penalty",
    "savings": "mode lambda max_wait improve",
    "nearest": "delta1 delta2 delta3 improve",
    "i1": "alpha1 alpha2 mu lambda first improve",
    "i2": "alpha1 alpha2 beta1 beta2 mu first improve",
    "i3": "alpha1 alpha2 alpha3 mu first improve",
    "dp": "max_states",
    "gvns": "max_level patience",
}


def missing(promised, offered):
    return set(promised.split()) - set(offered)


def test_everything_that_is_exported_is_listed_here():
    assert set(vrptw_core.__all__) == {*ARGUMENTS, *FIELDS}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_the_arguments_of_a_function(name):
    offered = list(inspect.signature(getattr(vrptw_core, name)).parameters)
    assert offered[: len(ARGUMENTS[name].split())] == ARGUMENTS[name].split()


@pytest.mark.parametrize("name", FIELDS)
def test_the_fields_of_a_type(name):
    kind = getattr(vrptw_core, name)
    fields = kind.__dataclass_fields__ if dataclasses.is_dataclass(kind) else kind.model_fields
    assert not missing(FIELDS[name], [*fields, *dir(kind)])


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags_of_a_command(command):
    found = typer.main.get_command(app)
    for word in command.split():
        found = found.commands[word]
    parameters = found.params
    offered = [flag.removeprefix("--") for parameter in parameters for flag in parameter.opts]
    assert not missing(FLAGS[command], offered)


@pytest.mark.parametrize("solver", PARAMETERS)
def test_the_parameters_of_a_solver(solver):
    assert not missing(PARAMETERS[solver], SOLVERS[solver].read_parameters({}))


def test_the_names_that_flags_take():
    assert not missing("none tenerife tenerife-worst rush-hour rush-hour-worst", TRAFFIC_PRESETS)
    assert not missing("cost_per_km cost_per_stop cost_per_trip cost_per_wait", VARIABLES)
    assert not missing("capacity demand window_width service_time speed vehicles", VARIABLES)


def test_the_keys_of_a_result():
    """An overloaded route, an unserved order and a depot short of intake fill every list."""
    scenario = Scenario(
        depots=[{"id": "D", "x": 0, "y": 0, "min_daily_intake": 9}],
        vehicle_types=[{"id": "van", "capacity": 1}],
        orders=[{"id": name, "x": 1, "y": 1, "pickup": 2} for name in "ab"],
    )
    plan = evaluate(scenario, [Route(vehicle="van-1", trips=[["a"]])])
    result = json.loads(json.dumps(plan_as_dict(plan)))
    route = result["routes"][0]
    assert result["format_version"] == 1
    for promised, offered in {
        "solver status objective objective_name bound seconds iterations warnings": result,
        "distance driving_min delay_min waiting_min service_min working_min": result["totals"],
        "late_min vehicles trips stops carried": result["totals"],
        "total vehicles trips distance driving working waiting stops lateness": result["cost"],
        "vehicle vehicle_type depot totals cost stops": route,
        "id kind trip arrival start departure waiting_min late_min window": route["stops"][1],
        "distance driving_min delay_min load": route["stops"][1],
        "id reason detail remedy missing_visits could_fit": result["unserved"][0],
        "rule detail remedy vehicle order": result["violations"][0],
        "depot day amount minimum": result["intake"][0],
    }.items():
        assert not missing(promised, offered)


def test_the_keys_that_pairs_tanks_and_optional_orders_add():
    result = json.loads(json.dumps(plan_as_dict(mixed_plan())))
    stops = [stop for route in result["routes"] for stop in route["stops"]]
    tanks = next(route["compartments"] for route in result["routes"] if "compartments" in route)
    assert not missing("order collect depot start end", [stop["kind"] for stop in stops])
    assert not missing("quantity parking_min", stops[1])
    assert not missing("size dimension amount", tanks[0][0])
    assert "name" in result["routes"][0] and "skipped" in result["cost"]
    assert {order["is_optional"] for order in result["unserved"]} == {True, False}


@pytest.mark.parametrize("rounding", ["exact", "dimacs", "nearest"])
def test_the_roundings(rounding):
    file = Path(__file__).parent / "fixtures/seven-customers.txt"
    printed = CliRunner().invoke(app, ["read", str(file), "--rounding", rounding]).stdout
    assert read_scenario("a.json", printed)[0].travel.rounding == rounding


def test_a_traffic_model_needs_no_kind_in_python_and_has_one_in_a_file():
    scenario = Scenario(travel=Travel(traffic=DelayFormula(ln_km=1, km2=0, t=0, t_km=0)))
    assert read_scenario("a.json", write_scenario(scenario))[0] == scenario
