"""Where each vehicle is based, and where its route starts and ends."""

from dataclasses import dataclass
from typing import Any

from ....model import Depot, InputError
from ....model.notices import alert, quoted
from ..columns.fields import COORDINATES
from ..columns.sites import VEHICLE_SITES
from ..words import plain, says
from .cells import CellReader
from .locations import Locations
from .places import SharedState
from .sites import Sites

Fields = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class RowPlaces:
    depot_name: str
    depot_point: Fields
    start: Fields | None
    end: Fields | None


class VehiclePlaces:
    """Adds to `depots`. `aliases` gives the id of the depot that each name stands for."""

    def __init__(
        self, cells: CellReader, shared: SharedState, depots: list[Depot], aliases: dict[str, str]
    ) -> None:
        self.cells, self.shared, self.depots, self.aliases = cells, shared, depots, aliases
        self.locations = Locations(cells, shared.system)
        self.sites = {
            site: Sites(cells, site, shared.system, must_be_located=shared.must_be_located)
            for site in ("start", "end", "home")
        }
        has_depot = depots or shared.lacks_a_depot or cells.column(*COORDINATES)
        answer = cells.options.starts_are_depots
        self.starts_are_depots = not has_depot if answer is None else answer
        self._starts: set[tuple[float, ...]] = set()

    def read(self, row: int) -> RowPlaces:
        start, end, home = (sites.read(row) for sites in self.sites.values())
        name = self.cells.text(row, "depot")
        goes_home = self.cells.get(row, "returns", self.cells.yes) is not False
        return RowPlaces(
            depot_name="" if self.shared.lacks_a_depot and name not in self.aliases else name,
            depot_point=self.locations.place(row),
            start=start or home,
            end=end or (home if goes_home else None),
        )

    def resolve(self, vehicle: str, places: RowPlaces) -> Fields:
        """A vehicle's `depot`, `start` and `end`. A start or end at the depot is left out."""
        name, point, start = places.depot_name, places.depot_point, _point(places.start)
        if start and not point:
            self._starts.add(tuple(start.values()))
            is_at_a_depot = any(_is_at(depot, start) for depot in self.depots)
            is_a_depot = self.starts_are_depots or is_at_a_depot
            point = start if (name not in self.aliases if name else is_a_depot) else {}
        depot = self._depot(name, vehicle, point)
        possible = [each for each in self.depots if depot in (None, each.id)]

        def unless_at_the_depot(site: Fields | None) -> Fields | None:
            return None if len(possible) == 1 and _is_at(possible[0], _point(site)) else site

        start_and_end = {"start": places.start, "end": places.end}
        fields: Fields = {key: unless_at_the_depot(site) for key, site in start_and_end.items()}
        returns = {"returns": True} if places.end and not fields["end"] else {}
        return {"depot": depot, **fields, **returns}

    def explain(self, *, has_own_starts: bool) -> None:
        if not self.shared.has_only_pairs:
            self._ask_where_vehicles_load(has_own_starts=has_own_starts)
        route_ends = f"{VEHICLE_SITES['start']}|{VEHICLE_SITES['end']}"
        headers = [self.cells.table.headers[at] for at in self.cells.table.find(*COORDINATES)]
        if vague := [header for header in headers if says(plain(header), route_ends)]:
            self.cells.notices.append(
                f"Each vehicle loads and ends its route at the place under {quoted(vague)}; for a "
                "start or end away from the depot, name the columns start_lat and start_lon, or "
                "end_lat and end_lon."
            )

    def _ask_where_vehicles_load(self, *, has_own_starts: bool) -> None:
        cells, is_open = self.cells, self.cells.options.starts_are_depots is None
        are_several_depots = self.starts_are_depots and len(self._starts) > 1
        if are_several_depots or has_own_starts or not is_open:
            cells.questions.add("starts_are_depots")
        if is_open and are_several_depots:
            notice = (
                "No depot is given, so each vehicle loads where it starts; if the goods are "
                "somewhere else, give that depot (--depot)."
            )
            is_a_home = bool(self.sites["home"].cells.column(*COORDINATES))
            cells.notices.append(alert(notice) if is_a_home else notice)
        elif is_open and has_own_starts:
            cells.notices.append(
                "Vehicles that start away from the depot drive to the depot first to load; if "
                "they load where they start, name those columns lat and lon."
            )

    def _depot(self, wanted: str, vehicle: str, point: Fields) -> str | None:
        if wanted and not point and wanted in self.aliases:
            return self.aliases[wanted]
        if known := next((depot for depot in self.depots if _is_at(depot, point)), None):
            return known.id
        if point:
            is_free = wanted and all(depot.id != wanted for depot in self.depots)
            self.depots.append(Depot.checked(id=wanted if is_free else f"{vehicle} base", **point))
            return self.depots[-1].id
        if wanted:
            raise InputError(
                "depot: no depot has this id or name; add it, or leave the cell blank."
            )
        return None


def _point(site: Fields | None) -> Fields:
    return {axis: value for axis, value in (site or {}).items() if axis in COORDINATES}


def _is_at(depot: Depot, point: Fields) -> bool:
    return bool(point) and all(getattr(depot, axis) == value for axis, value in point.items())
