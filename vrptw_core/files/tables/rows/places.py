"""Rows of an order table or a depot table, as orders and depots."""

import datetime
import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ....model import Depot, InputError, Order
from .. import words as w
from ..columns import fields as f
from ..columns.headers import is_field_name, is_index
from ..values import codes
from ..words import is_just, plain, says
from . import line_items
from .cells import CellReader
from .coordinate_systems import CoordinateSystem
from .depots import guessed_depot, marked_depots
from .dimensions import order_loads
from .loads import Loads
from .locations import Locations
from .outliers import Rows, without_swapped
from .sites import Origins
from .time_columns import TimeColumns


@dataclass
class SharedState:
    """What the tables of one scenario have in common."""

    system: CoordinateSystem
    dimensions: list[str]
    must_be_located: bool
    ids: set[str] = field(default_factory=set)
    lacks_a_depot: bool = False
    """A depot's row could not be read, so the vehicles based there get no error of their own."""
    has_starts: bool = False
    """Vehicles have starts, which serve as depots if the orders show none."""
    has_only_pairs: bool = False
    """Every order has an origin, so nothing is loaded at a depot."""
    other_days: list[datetime.date] = field(default_factory=list)
    """The dates of the orders that are not for the day being planned."""


def _phone(cell: str, _: int) -> str:
    """Without the quotes that keep a spreadsheet from taking it for a number."""
    return cell.strip("'\"")


class PlaceReader:
    def __init__(self, cells: CellReader, time_columns: TimeColumns, shared: SharedState) -> None:
        self.cells, self.table, self.time_columns, self.shared = (
            cells,
            cells.table,
            time_columns,
            shared,
        )
        self.loads, self.locations = Loads(cells), Locations(cells, shared.system)
        self.origins = Origins(time_columns, shared.system, must_be_located=shared.must_be_located)
        self.load_columns = {
            name: order_loads(self.loads, shared.dimensions, name) for name in ("demand", "pickup")
        }
        self.given_ids = set(cells.column("id"))
        self.copies: dict[str, int] = {}
        self.unknown = [at for at in self.table.find("") if not is_index(self.table.headers[at])]
        if any(says(plain(self.table.headers[at]), w.POSITION) for at in self.unknown):
            self.unknown += self.table.find("preferred_vehicle")  # they may be today's routes
        type_header = self.table.headers[cells.at["type"]] if "type" in cells.at else ""
        self.kinds = codes.stop_kinds(type_header, set(cells.column("type")))
        self.priorities = codes.priority_scale(set(cells.column("priority")))
        self.groups = line_items.group_lines(cells)
        self.totals = line_items.order_totals(cells, self.groups)

    def read(self, *, may_guess_depot: bool) -> Rows:
        cells = self.cells
        depots = marked_depots(cells, self.kinds)
        if may_guess_depot and not depots:
            depots = guessed_depot(cells, self.groups, only_by_name=self.shared.has_starts)
        self._explain_codes(depots)
        found: Rows = {}
        for position, (row, more) in enumerate(self.groups.items(), start=1):
            if (row not in depots and self._is_for_another_day(row)) or self._is_too_long(row):
                continue
            before = len(cells.flags)
            fields = self._common(row, position)
            if row in depots:
                fields |= self._depot(row)
            elif more:
                fields |= line_items.merged(
                    [self._order(row), *(self._order(r, self.totals) for r in more)]
                )
            else:
                fields |= self._order(row)
            if not any(flag.blocks for flag in cells.flags[before:]):
                try:
                    found[row] = (Depot if row in depots else Order).checked(**fields)
                except InputError as error:
                    self._flag_refusal(row, error)
            if row in depots and row not in found:
                self.shared.lacks_a_depot = True
        return without_swapped(found, self.locations, self.origins.sites.locations)

    def _is_for_another_day(self, row: int) -> bool:
        planned = self.cells.options.date
        if planned and (date := self.time_columns.date_of(row)) and date != planned:
            if self.time_columns.days_in(row, date) == 1:
                return False  # it may belong to the night shift, which is known only later
            self.shared.other_days.append(date)
            return True
        return False

    def _is_too_long(self, row: int) -> bool:
        """Flags a row with too many cells. Its cells are shifted, so it gets no other message."""
        width = len(self.table.columns)
        too_long = [r for r in (row, *self.groups[row]) if len(self.table.rows[r]) > width]
        for each in too_long:
            problem = (
                "is followed by more cells than there are headers; put quotation marks around "
                "any text or number "
            )
            self.cells.flag(
                each, width - 1, problem + "that contains the separator", kind="too long"
            )
        return bool(too_long)

    def _flag_refusal(self, row: int, error: InputError) -> None:
        for problem in error.problems:
            suspects = (
                problem.split(":")[0].replace(" ", "_"),
                "pinned_windows" if "pinned" in problem else "visits",
            )
            at = next((self.cells.at[name] for name in suspects if name in self.cells.at), 0)
            self.cells.flag(row, at, f"cannot be used: {problem[0].lower()}{problem[1:-1]}")

    def _explain_codes(self, depots: set[int]) -> None:
        cells = self.cells
        types = {cells.text(row, "type") for row in self.groups if row not in depots} - {""}
        if types and cells.load_columns:  # with no quantity, the kind changes nothing
            header = self.table.headers[cells.at["type"]]
            cells.notices += codes.explain_kinds(header, types, self.kinds)
        if cells.column("skip_cost") and not self._names_the_skip_cost:
            cells.notices.append(
                f"Orders with a price above 0 under '{self.table.headers[cells.at['skip_cost']]}' "
                "are optional: each is left out if serving it would cost more."
            )
        if self.priorities:
            ranked = sorted(
                set(cells.column("priority")),
                key=lambda cell: -(codes.read_priority(cell, self.priorities) or 0),
            )
            cells.notices.append(f"Priorities were read as {' > '.join(ranked[:8])}.")

    @cached_property
    def _names_the_skip_cost(self) -> bool:
        return is_field_name(self.table.headers[self.cells.at["skip_cost"]], "skip_cost")

    def _skip_cost(self, cell: str, at: int) -> float | None:
        """A courier's price of 0 means that the courier does not take the order."""
        cost = self.cells.amount(cell, at)
        return cost if cost or self._names_the_skip_cost else None

    def _common(self, row: int, position: int) -> dict[str, Any]:
        cells, before = self.cells, len(self.cells.flags)
        place, address = self.locations.place(row), self.locations.address(row)
        if (
            self.shared.must_be_located
            and not place
            and not any(flag.blocks for flag in cells.flags[before:])
        ):
            if not address:
                lacking = "coordinates" if self.locations.has_coordinates else "address"
                del cells.flags[before:]  # this names a broken formula there too
                cells.flag(row, self.locations.column, f"gives no place; fill in the {lacking}")
            elif self.locations.has_coordinates:
                problem = "gives no coordinates; fill them in, or look the address up"
                cells.flag(row, self.locations.column, problem, blocks=False)
        name = f"{cells.checked_text(row, 'name')} {cells.text(row, 'last_name')}".strip()
        return {"id": self._id(row, position), "name": name, "address": address, **place}

    def _id(self, row: int, position: int) -> str:
        given = self.cells.checked_text(row, "id")
        wanted = name = given or (
            f"depot {position}" if self.table.role == "depots" else str(position)
        )
        while name in self.shared.ids or (name != given and name in self.given_ids):
            copy = self.copies[wanted] = self.copies.get(wanted, 1) + 1
            name = f"{wanted} ({copy if copy < 10 else f'{copy}, row {row}'})"
        if given and name != given and row not in self.cells.repeats:
            problem = f"repeats an id; the row is kept as a separate one, with the id '{name}'"
            self.cells.flag(row, self.cells.at["id"], problem, blocks=False)
        self.shared.ids.add(name)
        return name

    def _depot(self, row: int) -> dict[str, Any]:
        cells = self.cells
        hours = self.time_columns.one_window(
            row, "gives a depot several opening periods; give only one"
        )
        fields: dict[str, Any] = dict(zip(("opens", "closes"), hours or (), strict=False))
        fields["turnaround_min"] = cells.get(row, "turnaround_min", cells.duration) or 0
        fields["unload_rate"] = cells.get(row, "unload_rate", cells.amount)
        fields["min_daily_intake"] = cells.get(row, "min_daily_intake", cells.amount) or 0
        if cells.get(row, "service_min", cells.duration):
            problem = (
                "is not used for a depot; put the time between trips in a turnaround_min column"
            )
            cells.flag(row, cells.at["service_min"], problem, blocks=False)
        return fields

    def _order(self, row: int, counted_already: set[int] | None = None) -> dict[str, Any]:
        cells, texts = self.cells, self.table.rows[row]
        day = cells.get(row, "date", self.time_columns.moment)
        date = day.date() if day else self.time_columns.date_of(row)
        fields = {
            **self._quantities(row, counted_already or set()),
            **self.time_columns.hours(row, date),
            **self.origins.read(row, date),
            "notes": cells.text(row, "notes"),
            "phone": cells.read(row, cells.at.get("phone"), _phone, blocks=False),
            "parking_min": cells.get(row, "parking_min", cells.duration),
            "splittable": cells.get(row, "splittable", cells.yes),
            "skip_cost": cells.get(row, "skip_cost", self._skip_cost),
            "preferred_vehicle": cells.get(row, "preferred_vehicle", lambda cell, _: str(cell)),
            "service_min": cells.get(row, "service_min", cells.duration),
            "priority": cells.get(row, "priority", self._priority),
            "skills": cells.names(row, "skills"),
            "max_vehicle_capacity": cells.get(row, "max_vehicle_capacity", cells.amount),
            "allowed_vehicles": cells.names(row, "allowed_vehicles"),
            "region": cells.text(row, "region"),
            "release": cells.get(row, "release", self.time_columns.time),
            "visits": cells.get(row, "visits", cells.whole),
            "pinned_windows": cells.names(row, "pinned_windows"),
            "date": date,
            "placed": cells.read(
                row, cells.at.get("placed"), self.time_columns.moment, blocks=False
            ),
        }
        kept = [
            cells.at[name] for name in ("date", "placed") if name in cells.at and not fields[name]
        ]
        if (kind := cells.text(row, "type")) and not is_just(kind, f"{w.ORDER}|{w.PICKUP}|"):
            kept.append(cells.at["type"])
        if (mark := cells.text(row, "is_depot")) and not is_just(mark, f"{w.NO}|"):
            kept.append(cells.at["is_depot"])
        headers = self.table.columns
        fields["extra"] = {
            headers[at].header: str(texts[at]) for at in self.unknown + kept if texts[at]
        }
        return {name: value for name, value in fields.items() if value is not None}

    def _quantities(self, row: int, counted_already: set[int]) -> dict[str, list[float]]:
        cells = self.cells
        amounts = {name: [0.0] * len(self.shared.dimensions) for name in self.load_columns}
        is_pickup = self.kinds.get(cells.text(row, "type")) == "pickup"
        if (answer := cells.get(row, "is_pickup", cells.yes)) is not None:
            is_pickup |= answer != (self.table.columns[cells.at["is_pickup"]].unit == f.REVERSED)
        for name, mapped in self.load_columns.items():
            for at, dimension, factor in mapped:
                if at in counted_already:
                    continue
                value = (cells.read(row, at, self.loads.amount) or 0) * factor
                value *= self.loads.row_factor(row, at)
                if value < 0 and name == "pickup":
                    cells.flag(row, at, "is negative; write 0 or more")
                elif value < 0:
                    problem = "is negative, and was read as a pick-up; if it is not one, correct it"
                    cells.flag(row, at, problem, blocks=False)
                amounts["pickup" if is_pickup or value < 0 else name][dimension] += abs(value)
        return {name: values for name, values in amounts.items() if any(values)}

    def _priority(self, cell: str, at: int) -> int:
        if not re.fullmatch(r"-?\d{1,9}([.,]0+)?", cell):
            if (level := codes.read_priority(cell, self.priorities)) is None:
                raise ValueError(
                    "is not a priority; write a whole number (higher is more important), or "
                    "high, normal or low"
                )
            return level
        number = int(re.split(r"[.,]", cell)[0])
        # Counted down from a round number, so that every rank stays above an order with none.
        return 100 - number if self.table.columns[at].unit == f.FIRST_IS_HIGHEST else number
