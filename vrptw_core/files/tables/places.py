"""Rows of an order table or a depot table, as orders and depots."""

import re
from typing import Any

import numpy as np

from ...model import Depot, InputError, Order
from . import words as w
from .cells import Cells
from .clocks import Clocks
from .coordinates import strays
from .dates import has_date
from .dimensions import order_loads
from .headers import FIRST_IS_HIGHEST
from .loads import Loads
from .locations import Locations
from .words import is_just

Rows = dict[int, Order | Depot]


class PlaceReader:
    """`ids` and `dimensions` are shared with the other tables of the same scenario."""

    def __init__(
        self, cells: Cells, clocks: Clocks, ids: set[str], dimensions: list[str], *, located: bool
    ) -> None:
        self.cells, self.table, self.ids, self.dimensions = cells, cells.table, ids, dimensions
        self.clocks, self.loads, self.locations = clocks, Loads(cells), Locations(cells)
        self.must_be_located = located
        self.load_columns = {
            field: order_loads(self.loads, dimensions, field) for field in ("demand", "pickup")
        }
        self.given_ids = set(cells.column("id"))
        self.unknown = [
            at
            for at, column in enumerate(self.table.columns)
            if not column.field and not re.match(r"Unnamed: ?\d+$", column.header)
        ]

    def read(self, *, may_guess_depot: bool) -> Rows:
        cells, rows = self.cells, self.table.rows
        depots = self._depot_rows()
        if unused := [
            self.table.columns[at].header
            for at in self.unknown
            if any(r[at] for r in rows.values())
        ]:
            cells.notices.append(f"These columns are not used in planning: {', '.join(unused)}.")
        if may_guess_depot and not depots and self._first_row_looks_like_a_depot():
            cells.questions.add("first_row_is_depot")
            if cells.options.first_row_is_depot is not False:
                depots = {next(iter(rows))}
            if cells.options.first_row_is_depot is None:
                cells.notices.append(
                    f"Row {min(rows)} has no demand, and was taken to be the depot."
                )
        found: Rows = {}
        for position, row in enumerate(rows, start=1):
            before = len(cells.flags)
            fields = self._common(row, position)
            fields |= self._depot(row) if row in depots else self._order(row)
            if not any(flag.blocks for flag in cells.flags[before:]):
                try:
                    found[row] = (Depot if row in depots else Order).checked(**fields)
                except InputError as error:
                    self._flag_refusal(row, error)
        return self._without_swapped(found)

    def _flag_refusal(self, row: int, error: InputError) -> None:
        for problem in error.problems:
            suspects = (
                problem.split(":")[0],
                "pinned_windows" if "pinned" in problem else "visits",
            )
            at = next((self.cells.at[name] for name in suspects if name in self.cells.at), 0)
            self.cells.flag(row, at, f"cannot be used: {problem[0].lower()}{problem[1:-1]}")

    def _depot_rows(self) -> set[int]:
        """A row with a quantity is an order, unless a plain "depot" says otherwise."""
        cells, rows = self.cells, self.table.rows
        if self.table.role == "depots":
            return set(rows)
        is_a_switch = all(is_just(cell, f"{w.YES}|{w.NO}") for cell in cells.column("is_depot"))
        marked = {
            row for row in rows if is_a_switch and is_just(cells.text(row, "is_depot"), w.YES)
        }
        marked |= {row for row in rows if is_just(cells.text(row, "type"), w.DEPOT_ROW)}
        depots = set()
        for row in sorted(marked):
            loaded = self._loaded_columns(row)
            if not loaded or is_just(cells.text(row, "type"), "depot"):
                depots.add(row)
                for at in loaded:
                    cells.flag(row, at, "is not used, since this row is a depot", blocks=False)
        if len(depots) > 1:
            cells.notices.append(f"Rows {', '.join(map(str, sorted(depots)))} were read as depots.")
        return depots

    def _loaded_columns(self, row: int) -> list[int]:
        columns = (at for mapped in self.load_columns.values() for at, _, _ in mapped)
        return [at for at in columns if re.search(r"[1-9]", self.table.rows[row][at])]

    def _first_row_looks_like_a_depot(self) -> bool:
        has_load = [bool(self._loaded_columns(row)) for row in self.table.rows]
        is_typed = any(is_just(cell, w.ORDER) for cell in self.cells.column("type")[:1])
        return (
            len(has_load) > 1
            and not has_load[0]
            and not is_typed
            and float(np.mean(has_load[1:])) > 0.8
        )

    def _common(self, row: int, position: int) -> dict[str, Any]:
        cells, width = self.cells, len(self.table.columns)
        before = len(cells.flags)
        if len(self.table.rows[row]) > width:
            problem = "is followed by more cells than there are headers; quote any text or number "
            cells.flag(row, width - 1, problem + "that holds the separator", kind="too long")
        place, address = self.locations.place(row), cells.text(row, "address")
        if self.must_be_located and not place and len(cells.flags) == before:
            if not address:
                cells.flag(row, self.locations.column, "gives no place; fill in the coordinates")
            elif {"lat", "point"} & set(cells.at):
                problem = "gives no coordinates; fill them in, or look the address up"
                cells.flag(row, self.locations.column, problem, blocks=False)
        return {
            "id": self._id(row, position),
            "name": cells.text(row, "name"),
            "address": address,
            **place,
        }

    def _id(self, row: int, position: int) -> str:
        given = self.cells.text(row, "id")
        wanted = name = given or (
            f"depot {position}" if self.table.role == "depots" else str(position)
        )
        copy = 1
        while name in self.ids or (name != given and name in self.given_ids):
            copy += 1
            name = f"{wanted} ({copy if copy < 10 else f'{copy}, row {row}'})"
        if given and name != given:
            problem = f"repeats an id; the row is kept apart as '{name}'"
            self.cells.flag(row, self.cells.at["id"], problem, blocks=False)
        self.ids.add(name)
        return name

    def _depot(self, row: int) -> dict[str, Any]:
        cells = self.cells
        hours = self.clocks.windows(row)
        if len(hours) > 1:
            at = cells.at.get("window", cells.at.get("window_start", 0))
            cells.flag(row, at, "gives a depot several opening times; give one")
        fields = dict(zip(("opens", "closes"), hours[0] if hours else (), strict=False))
        fields["turnaround_min"] = cells.get(row, "turnaround_min", cells.span) or 0
        fields["unload_rate"] = cells.get(row, "unload_rate", cells.amount)
        fields["min_daily_intake"] = cells.get(row, "min_daily_intake", cells.amount) or 0
        if cells.get(row, "service_min", cells.span):
            problem = "is not used for a depot; time between trips goes under turnaround_min"
            cells.flag(row, cells.at["service_min"], problem, blocks=False)
        return fields

    def _order(self, row: int) -> dict[str, Any]:
        cells, texts = self.cells, self.table.rows[row]
        day = cells.get(row, "date", self.clocks.moment)
        fields = {
            **self._quantities(row),
            "notes": cells.text(row, "notes"),
            "service_min": cells.get(row, "service_min", cells.span),
            "windows": self.clocks.windows(row),
            "priority": cells.get(row, "priority", self._priority),
            "skills": cells.names(row, "skills"),
            "max_vehicle_capacity": cells.get(row, "max_vehicle_capacity", cells.amount),
            "allowed_vehicles": cells.names(row, "allowed_vehicles"),
            "region": cells.text(row, "region"),
            "release": cells.get(row, "release", self.clocks.time),
            "visits": cells.get(row, "visits", cells.whole),
            "pinned_windows": cells.names(row, "pinned_windows"),
            "date": day.date() if day else self._date_of_window(row),
            "placed": cells.get(row, "placed", self.clocks.moment),
        }
        kept = [
            at for name in ("date", "placed") if not fields[name] for at in self.table.find(name)
        ]
        if not is_just(cells.text(row, "type"), f"{w.ORDER}|{w.PICKUP}|"):
            kept.append(cells.at["type"])
        if not is_just(cells.text(row, "is_depot"), f"{w.NO}|"):
            kept.append(cells.at["is_depot"])
        headers = self.table.columns
        fields["extra"] = {
            headers[at].header: str(texts[at]) for at in self.unknown + kept if texts[at]
        }
        return {name: value for name, value in fields.items() if value is not None}

    def _date_of_window(self, row: int) -> object:
        for field in ("window_start", "window_end"):
            if has_date(text := self.cells.text(row, field)):
                try:
                    moment = self.clocks.moment(text, 0)
                except ValueError:
                    return None  # already flagged as a window
                return moment and moment.date()
        return None

    def _quantities(self, row: int) -> dict[str, list[float]]:
        amounts = {field: [0.0] * len(self.dimensions) for field in self.load_columns}
        is_pickup = is_just(self.cells.text(row, "type"), f"{w.PICKUP}|{w.RETURN}")
        for field, mapped in self.load_columns.items():
            for at, dimension, factor in mapped:
                value = (self.cells.read(row, at, self.loads.amount) or 0) * factor
                value *= self.loads.row_factor(row, at)
                if value < 0 and field == "pickup":
                    self.cells.flag(row, at, "is negative; write 0 or more")
                elif value < 0:
                    problem = "is negative, and was read as a pick-up; if it is not one, correct it"
                    self.cells.flag(row, at, problem, blocks=False)
                amounts["pickup" if is_pickup or value < 0 else field][dimension] += abs(value)
        return {field: values for field, values in amounts.items() if any(values)}

    def _priority(self, cell: str, at: int) -> int:
        named = next((level for level, words in w.PRIORITIES.items() if is_just(cell, words)), None)
        if named is not None:
            return named
        if not re.fullmatch(r"-?\d{1,9}([.,]0+)?", cell):
            raise ValueError("is not a priority; write a whole number (higher goes first), or high")
        number = int(re.split(r"[.,]", cell)[0])
        # Counted down from a round number, so that every rank stays above an order with none.
        return 100 - number if self.table.columns[at].unit == FIRST_IS_HIGHEST else number

    def _without_swapped(self, found: Rows) -> Rows:
        rows = [row for row, place in found.items() if place.lat is not None]
        points = np.array([(found[row].lat, found[row].lon) for row in rows], float)
        for position, km, is_swapped in strays(points):
            row, at = rows[position], self.locations.column
            far = f"lies {km:,.0f} km from the other places"
            if is_swapped:
                problem = f"{far}; latitude and longitude look swapped, so swap them"
                self.cells.flag(row, at, problem, kind="swapped")
                del found[row]
            else:
                self.cells.flag(row, at, f"{far}; check its coordinates", blocks=False)
        return found
