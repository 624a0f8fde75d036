"""A plan as a file, in each supported format."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PurePath

from ...model import InputError, Plan
from ..scenario_file import write_scenario
from .driver_sheets import driver_sheets
from .geo import geojson, gpx
from .result import plan_as_dict
from .spreadsheets import stops_csv, workbook

__all__ = ["FORMATS", "Format", "format_for", "plan_as_dict"]


@dataclass(frozen=True)
class Format:
    label: str
    mime: str
    write: Callable[[Plan], bytes]


FORMATS = {
    ".xlsx": Format(
        "Excel workbook",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        workbook,
    ),
    ".csv": Format("CSV", "text/csv", stops_csv),
    ".html": Format("Driver sheets", "text/html", driver_sheets),
    ".geojson": Format("GeoJSON", "application/geo+json", geojson),
    ".gpx": Format("GPX", "application/gpx+xml", gpx),
    ".json": Format(
        "Scenario with plan",
        "application/json",
        lambda plan: write_scenario(plan.scenario, plan.sequences).encode(errors="replace"),
    ),
}
NEED_COORDINATES = (".geojson", ".gpx")


def format_for(name: str, *, on_globe: bool = True) -> Format:
    suffix = PurePath(name).suffix.lower()
    if suffix not in FORMATS:
        raise InputError(f"{name} must end in one of {', '.join(FORMATS)}.")
    if suffix in NEED_COORDINATES and not on_globe:
        raise InputError(
            f"{FORMATS[suffix].label} needs latitudes and longitudes; use .csv or .xlsx."
        )
    return FORMATS[suffix]
