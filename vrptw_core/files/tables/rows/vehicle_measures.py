"""A vehicle's road profile, height, gross weight and fuel rates."""

from typing import Any

from ....model.notices import alert, quoted
from .. import words as w
from ..values import measures
from ..values.road_profiles import profile_named, read_profile
from ..words import plain, says
from .cells import CellReader

_KIND_OF_VEHICLE = rf"{w.TYPE}|\w+(typ|art)|class|clase|categor\w+"


class VehicleMeasures:
    def __init__(self, cells: CellReader) -> None:
        self.cells, self.table = cells, cells.table
        self.units = {field: self._unit_of(field) for field in measures.UNITS if field in cells.at}

    def read(self, row: int) -> dict[str, Any]:
        """Fields of a VehicleType. Blank cells are left out, so that they keep their defaults."""
        fields: dict[str, Any] = {
            field: self.cells.get(row, field, self._measure) for field in self.units
        }
        fields["profile"] = self.cells.get(row, "profile", lambda cell, _: read_profile(cell))
        return {field: value for field, value in fields.items() if value is not None}

    def _measure(self, cell: str, at: int) -> float | None:
        field = self.table.columns[at].field
        return measures.read_measure(cell, field, self.units[field])

    def _unit_of(self, field: str) -> str:
        """From the header, or else guessed from the values, with a notice."""
        column = self.table.columns[self.cells.at[field]]
        if column.unit or not (unit := measures.guess_unit(self.cells.column(field), field)):
            return column.unit
        if unit not in ("m", "t"):
            notice = (
                f"'{column.header}' has no unit, and was read as {unit}. If that is wrong, write "
                "the unit in the header."
            )
            is_doubtful = unit == "ft" or says(plain(column.header), "gvwr")  # often in pounds
            self.cells.notices.append(alert(notice) if is_doubtful else notice)
        return unit

    def add_notices(self, dimensions: list[str]) -> None:
        self._mention_types_without_profiles()
        has_weights = any(w.LOAD_UNITS[d][1] == "weight" for d in dimensions if d in w.LOAD_UNITS)
        has_capacity = self.table.find("capacity", "compartments")
        if has_weights and self.cells.column("weight_t") and not has_capacity:
            header = self.table.headers[self.cells.at["weight_t"]]
            notice = (
                f"No capacities were found; '{header}' was read as the gross weight, which "
                "decides the roads that a vehicle may use, and does not limit its load."
            )
            self.cells.notices.append(alert(notice))

    def _mention_types_without_profiles(self) -> None:
        """A type called "lorry" is only a name. The user decides whether it is also a profile."""
        if "profile" in self.cells.at:
            return
        for at in self.table.find("", "id"):
            header, cells = self.table.headers[at], dict.fromkeys(self.table.values(at))
            if not says(plain(header), _KIND_OF_VEHICLE):
                continue
            if others := [cell for cell in cells if profile_named(cell) not in (None, "car")]:
                self.cells.notices.append(
                    f"'{header}' lists {quoted(others, 3)}, but there is no profile column, so "
                    "every vehicle is routed like a car. To change that, read this column as the "
                    "road profile (--column HEADER=profile)."
                )
                return
