"""The fields of a scenario, and how its places and vehicles are looked up."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from .base import Id, Place, Record, Site
from .fleet import Costs, Depot, VehicleType
from .orders import Order
from .progress import DayProgress
from .routes import HandEdits, Lock
from .settings import Settings, Travel


class ScenarioBase(Record):
    """A scenario whose fields have not been checked against each other. `Scenario` does that."""

    name: str = ""
    description: str = ""
    dimensions: Annotated[tuple[Id, ...], Field(min_length=1)] = ("units",)
    unitless: bool = False
    """Benchmark instances have no km and no clock; their figures are shown as plain numbers."""
    depots: tuple[Depot, ...] = ()
    vehicle_types: Annotated[tuple[VehicleType, ...], Field(min_length=1)] = (VehicleType(),)
    settings: Settings = Settings()
    travel: Travel = Travel()
    locks: tuple[Lock, ...] = ()
    hand_edits: HandEdits = HandEdits()
    progress: DayProgress | None = None
    """None until the day has started."""
    orders: tuple[Order, ...] = ()
    notices: tuple[str, ...] = ()
    """What was assumed when the file was read. Plans repeat these among their warnings."""

    @property
    def places(self) -> tuple[Place, ...]:
        """Depots, orders, then origins, starts and ends, in the order of a problem's matrices."""
        return (*self.depots, *self.orders, *(place for _, place in self._sites()))

    @property
    def matrix_ids(self) -> list[str]:
        """The id of each of `places` in a travel matrix."""
        own = [place.id for place in (*self.depots, *self.orders)]
        return own + [given.id or place.id for given, place in self._sites()]

    def _sites(self) -> Iterator[tuple[Site, Site]]:
        """Each origin, start and end: as it was given, and as it appears in `places`."""
        pairs: list[tuple[Site | None, Site | None]] = [
            (order.origin, order.origin_place) for order in self.orders if order.origin
        ]
        for kind in self.vehicle_types:
            pairs += [(kind.start, kind.start_place), (kind.end, kind.end_place)]
        for vehicle in self.progress.vehicles if self.progress else ():
            pairs.append((vehicle.stopped_at, vehicle.stopped_place))
        return ((given, place) for given, place in pairs if given and place)

    @property
    def has_cost_rates(self) -> bool:
        return any(kind.costs != Costs() for kind in self.vehicle_types)

    def type_of(self, vehicle: str) -> VehicleType | None:
        """The type of a vehicle id such as "van-2", whether or not the fleet has that many."""
        type_id, _, number = vehicle.rpartition("-")
        if not (number.isascii() and number.isdigit()) or number.startswith("0"):
            return None
        return next((kind for kind in self.vehicle_types if kind.id == type_id), None)

    def driver_of(self, vehicle: str) -> str:
        """The name of the vehicle's driver, or an empty string if it has none."""
        kind = self.type_of(vehicle)
        names = dict(enumerate(kind.drivers, start=1)) if kind else {}
        return names.get(int(vehicle.rpartition("-")[2]), "") if names else ""

    def name_of(self, vehicle: str) -> str:
        """The display name of a vehicle."""
        return self.driver_of(vehicle) or vehicle

    def vehicle_named(self, name: str) -> str | None:
        """The id of the vehicle that has this id or name."""
        if self.type_of(name):
            return name
        named = (kind for kind in self.vehicle_types if name and name in kind.drivers)
        return next((kind.vehicle(kind.drivers.index(name) + 1) for kind in named), None)

    def has_vehicle(self, vehicle: str) -> bool:
        kind = self.type_of(vehicle)
        if kind is None:
            return False
        return kind.count is None or int(vehicle.rpartition("-")[2]) <= kind.count

    @property
    def vehicles(self) -> list[str]:
        """The ids of the vehicles of every type that has a count."""
        return [k.vehicle(n + 1) for k in self.vehicle_types for n in range(min(k.count or 0, 999))]

    def fleet_order(self, vehicle: str) -> tuple[int, int]:
        """A key that sorts vehicles by type, then by number."""
        type_id, _, number = vehicle.rpartition("-")
        return [kind.id for kind in self.vehicle_types].index(type_id), int(number)

    def homes_of(self, kind: VehicleType) -> list[Depot]:
        return [depot for depot in self.depots if kind.depot in (None, depot.id)]
