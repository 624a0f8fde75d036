"""The flags that several commands share, and the scenario that they describe."""

from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from ..files import load, overrides
from ..files.tables import Options
from ..model import InputError, Objective, Scenario


def _about(panel: str, text: str, *names: str, **more: Any) -> Any:
    return Option(*names, help=text, rich_help_panel=panel, show_default=False, **more)


File = Annotated[Path, Argument(help="An order table, a scenario .json or a benchmark instance.")]
Seconds = Annotated[
    float | None, _about("Solving", "Time limit. Default: until it stops improving.")
]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]
Out = Annotated[Path | None, Option(help="Write the plan: .xlsx .csv .html .geojson .gpx .json")]

Goal = Annotated[Objective | None, _about("Scenario", "What to minimise.")]
DepotAt = Annotated[str | None, _about("Scenario", "Where the depot is.", metavar="LAT,LON")]
Capacity = Annotated[
    str | None, _about("Scenario", "Capacity; Q1,Q2 for two dimensions.", metavar="Q")
]
Vehicles = Annotated[int | None, _about("Scenario", "Vehicles of each type.")]
Fleet = Annotated[Path | None, _about("Scenario", "A table of vehicles or depots.")]
Speed = Annotated[float | None, _about("Scenario", "Speed of the estimate.", metavar="KMH")]
Detour = Annotated[float | None, _about("Scenario", "Road distance over straight distance.")]
Customers = Annotated[int | None, _about("Scenario", "Keep only the first N orders.")]
Rounding = Annotated[
    Literal["exact", "dimacs"] | None, _about("Scenario", "dimacs cuts legs to 0.1.")
]

Decimal = Annotated[Literal[".", ","] | None, _about("Reading", "The decimal separator.")]
DateOrder = Annotated[Literal["dmy", "mdy"] | None, _about("Reading", "Day first or month first.")]
SkipBadRows = Annotated[
    bool, _about("Reading", "Leave out unreadable rows, and list them.", "--skip-bad-rows")
]


def reading_options(decimal: Decimal, date_order: DateOrder, *, has_depot: bool = False) -> Options:
    """Given a depot, a first row with no demand is just an order."""
    return Options(
        decimal=decimal,
        day_first=None if date_order is None else date_order == "dmy",
        first_row_is_depot=False if has_depot else None,
    )


def scenario_from(flags: dict[str, Any]) -> Scenario:
    """`flags` is a command's arguments by name. They override the file."""
    options = reading_options(flags["decimal"], flags["date_order"], has_depot=bool(flags["depot"]))
    scenario = load(
        flags["file"], fleet=flags["fleet"], options=options, skip_bad_rows=flags["skip_bad_rows"]
    )
    if flags["customers"] is not None:
        scenario = overrides.first_customers(scenario, flags["customers"])
    if flags["depot"] is not None:
        scenario = overrides.with_depot(scenario, overrides.parse_depot(flags["depot"], scenario))
    if flags["capacity"] is not None:
        scenario = overrides.with_capacity(scenario, _numbers("--capacity", flags["capacity"]))
    if flags["vehicles"] is not None:
        scenario = overrides.with_vehicles(scenario, flags["vehicles"])
    travel = {"speed_kmh": flags["speed"], "detour": flags["detour"], "rounding": flags["rounding"]}
    if scenario.travel.matrix and (flags["speed"], flags["detour"]) != (None, None):
        raise InputError(
            "--speed and --detour shape the estimate, but this file has its own matrix."
        )
    return scenario.replace(
        travel=scenario.travel.replace(**{k: v for k, v in travel.items() if v is not None}),
        settings=scenario.settings.replace(
            objective=flags["objective"] or scenario.settings.objective
        ),
    )


def _numbers(flag: str, text: str) -> list[float]:
    parts = text.split(",")
    try:
        if any(part.startswith("0") and part[1:2].isdigit() for part in parts):
            raise ValueError  # "20,000" is not two capacities
        return [float(part) for part in parts]
    except ValueError:
        raise InputError(f"{flag} '{text}' is not a number; write it as 20000 or 12.5.") from None
