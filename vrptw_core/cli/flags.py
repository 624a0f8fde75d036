"""The flags that several commands share, and the scenario that they describe."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from ..files import load, overrides
from ..model import InputError, Objective, Scenario, Travel
from ..model.traffic import TRAFFIC_PRESETS, traffic_preset
from ..solvers import SOLVERS
from ..travel.roads import OsmExtract, OsrmServer, offered
from .reading import ReadingFlags, parse_date, reading_flags, with_flags_of
from .writing import check_not_an_input


def _option(panel: str, text: str, *names: str, **more: Any) -> Any:
    return Option(*names, help=text, rich_help_panel=panel, show_default=False, **more)


Reader = Callable[[Path | Scenario], Scenario]
File = Annotated[
    Path, Argument(help="A table of orders, a scenario .json or a benchmark instance.")
]
Seconds = Annotated[
    float | None, _option("Solving", "Time limit. Default: until the plan stops improving.")
]
Now = Annotated[
    str | None,
    Option(metavar="HH:MM", help="The current time. Stops planned before it count as done."),
]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]
Report = Annotated[Path | None, Option(help="Write an HTML report with a map and charts.")]
Out = Annotated[
    Path | None, Option(help="Write the plan as .xlsx, .csv, .html, .geojson, .gpx or .json.")
]

SolverName = Annotated[str, Option(help=f"One of {', '.join(SOLVERS)}.", rich_help_panel="Solving")]
Param = Annotated[
    list[str] | None,
    _option("Solving", "A solver parameter. Can be repeated.", metavar="KEY=VALUE"),
]
Iterations = Annotated[
    int | None,
    _option("Solving", "Iteration limit. Unlike a time limit, it gives the same plan every time."),
]
Seed = Annotated[int, _option("Solving", "Random seed.")]

Osrm = Annotated[str | None, _option("Travel", "Use the roads of this OSRM server.", metavar="URL")]
Osm = Annotated[Path | None, _option("Travel", "Use the roads of this OpenStreetMap file.")]
TrafficName = Annotated[
    str | None, _option("Travel", f"Traffic model: {', '.join(TRAFFIC_PRESETS)}.", metavar="NAME")
]

ObjectiveName = Annotated[Objective | None, _option("Scenario", "What to minimise.")]
DepotPosition = Annotated[str | None, _option("Scenario", "Where the depot is.", metavar="LAT,LON")]
Capacity = Annotated[
    str | None,
    _option("Scenario", "Vehicle capacity. For two load dimensions, write Q1,Q2.", metavar="Q"),
]
Vehicles = Annotated[int | None, _option("Scenario", "Number of vehicles of each type.")]
Fleet = Annotated[Path | None, _option("Scenario", "A table of vehicles or depots.")]
Speed = Annotated[
    float | None, _option("Travel", "Average speed, for estimated travel.", metavar="KMH")
]
Detour = Annotated[
    float | None, _option("Travel", "Road distance divided by straight-line distance.")
]
Customers = Annotated[int | None, _option("Scenario", "Keep only the first N orders.")]
Rounding = Annotated[
    Literal["exact", "dimacs", "nearest"] | None,
    _option("Scenario", "dimacs rounds each leg down to 0.1; nearest rounds it to a whole number."),
]

Day = Annotated[
    str | None,
    _option(
        "Reading",
        "The day to plan. It selects the orders and the weekday's opening hours.",
        metavar="YYYY-MM-DD",
    ),
]
SkipBadRows = Annotated[
    bool, _option("Reading", "Skip rows that cannot be read, and list them.", "--skip-bad-rows")
]


@with_flags_of(reading_flags)
def scenario_reader(
    given: ReadingFlags,
    objective: ObjectiveName = None,
    depot: DepotPosition = None,
    capacity: Capacity = None,
    vehicles: Vehicles = None,
    fleet: Fleet = None,
    speed: Speed = None,
    detour: Detour = None,
    osrm: Osrm = None,
    osm: Osm = None,
    traffic: TrafficName = None,
    customers: Customers = None,
    rounding: Rounding = None,
    date: Day = None,
    skip_bad_rows: SkipBadRows = False,
) -> Reader:
    """Returns a function that reads a scenario, and applies the flags over it."""
    options = replace(given.options, date=None if date is None else parse_date(date))
    if depot and options.first_row_is_depot is None:  # a first row with no demand is just an order
        options = replace(options, first_row_is_depot=False)
    if depot:
        options = replace(options, starts_are_depots=False)

    def read(source: Path | Scenario) -> Scenario:
        if isinstance(source, Path):
            more = {"skip_bad_rows": skip_bad_rows, "columns": given.columns, **vars(options)}
            scenario = load(source, fleet=fleet, **more)
        elif fleet:
            raise InputError("--fleet is for files. Booked days use the fleet of the set-up.")
        else:
            scenario = source
        if customers is not None:
            scenario = overrides.first_customers(scenario, customers)
        if depot is not None:
            place = overrides.parse_depot(depot, scenario, options.crs)
            scenario = overrides.with_depot(scenario, place)
        if capacity is not None:
            scenario = overrides.with_capacity(scenario, _numbers("--capacity", capacity))
        if vehicles is not None:
            scenario = overrides.with_vehicles(scenario, vehicles)
        travel = _on_roads(scenario.travel, osrm, osm)
        if (travel.matrix or travel.roads) and (speed, detour) != (None, None):
            raise InputError(
                "--speed and --detour apply only to estimated travel, not to roads or a matrix."
            )
        if traffic is not None:
            travel = travel.replace(traffic=traffic_preset(traffic))
        changes = {"speed_kmh": speed, "detour": detour, "rounding": rounding}
        return scenario.replace(
            travel=travel.replace(**{name: v for name, v in changes.items() if v is not None}),
            settings=scenario.settings.replace(objective=objective or scenario.settings.objective),
        )

    return read


@with_flags_of(scenario_reader)
def _scenario(read: Reader, file: File) -> Scenario:
    return read(file)


def takes_a_scenario(command: Callable[..., None]) -> Callable[..., None]:
    """Replaces a command's first argument with FILE and the scenario's flags."""
    return protect_input_files(with_flags_of(_scenario)(command))


def protect_input_files(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(**arguments: Any) -> None:
        inputs = [*(arguments.get("files") or ()), arguments.get("file"), arguments["fleet"]]
        for flag in ("out", "report"):
            check_not_an_input(arguments.get(flag), inputs)
        command(**arguments)

    return run


def _on_roads(travel: Travel, osrm: str | None, osm: Path | None) -> Travel:
    if osrm and osm:
        raise InputError("Give --osrm or --osm, not both.")
    source = OsrmServer(osrm) if osrm else OsmExtract(osm) if osm else None
    if source is None:
        return travel
    offer_roads(osrm, osm)
    return travel.replace(matrix=None, roads=source.roads)


def offer_roads(osrm: str | None, osm: Path | None) -> None:
    """The flags set the corresponding environment variables."""
    if osrm:
        os.environ[offered.SERVER_VARIABLE] = OsrmServer(osrm).url
    if osm:
        os.environ[offered.MAPS_VARIABLE] = str(osm.resolve())
    offered.offered_sources()  # reports a missing file before any work is done


def parameters(pairs: list[str] | None) -> dict[str, str]:
    if bad := [pair for pair in pairs or () if "=" not in pair]:
        raise InputError(f"--param '{bad[0]}' should be written as KEY=VALUE.")
    return dict(pair.split("=", 1) for pair in pairs or ())


def _numbers(flag: str, text: str) -> list[float]:
    parts = text.split(",")
    try:
        if any(part.startswith("0") and part[1:2].isdigit() for part in parts):
            raise ValueError  # "20,000" is not two capacities
        return [float(part) for part in parts]
    except ValueError:
        raise InputError(f"{flag} '{text}' is not a number; write it as 20000 or 12.5.") from None
