"""Choices that hold for a whole scenario."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from .base import Amount, Positive, Record
from .orders import Window, check_windows
from .territories import Territory
from .traffic import Traffic

Objective = Literal["cost", "distance", "time", "duration", "vehicles"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
SERVER_NAME_PREFIX = "OSRM at "


class Settings(Record):
    """What to minimise, and how strictly windows bind."""

    objective: Objective | None = None
    """None means cost where the fleet has cost rates, and distance elsewhere."""
    currency: str = "€"
    finish_inside_window: bool = False
    max_late_min: Amount = 0
    cost_per_late_min: Amount = 0
    balance: Literal["load", "working_time"] = "load"
    balance_weight: Amount = 0
    """Added to the objective for each unit between the busiest and the idlest vehicle used."""
    cost_per_reassignment: Amount = 0
    """Added to the objective for each stop that an order's preferred vehicle does not make."""
    use_all_vehicles: bool = False
    default_window: Window | None = None
    """For orders that have none."""
    window_margin_min: Amount = 0
    """Service starts this long before a window closes, unless that would leave an order out."""
    default_parking_min: Amount = 0
    """For orders that have no parking time."""
    reload_for_late_orders: bool = False
    """A vehicle that has left may come back to the depot more often than `max_trips` allows."""
    territories: tuple[Territory, ...] = ()
    """Where they overlap, the last one counts."""

    @model_validator(mode="after")
    def _window_makes_sense(self) -> Self:
        check_windows((self.default_window,) if self.default_window else ())
        return self


class Matrix(Record):
    """Travel between the places in `ids`. Rows are origins; None means there is no way."""

    ids: tuple[str, ...]
    km: tuple[tuple[Amount | None, ...], ...]
    minutes: tuple[tuple[Amount | None, ...], ...]

    @model_validator(mode="before")
    @classmethod
    def _ignore_the_diagonal(cls, given: object) -> object:
        # Other programs put 0, -1 or a huge number there, and nobody drives from A to A.
        if not isinstance(given, dict):
            return given
        cleared = dict(given)
        for name in ("km", "minutes"):
            rows = given.get(name)
            if isinstance(rows, list | tuple) and all(isinstance(r, list | tuple) for r in rows):
                cleared[name] = [
                    (*row[:at], 0, *row[at + 1 :]) if at < len(row) else row
                    for at, row in enumerate(rows)
                ]
        return cleared

    @model_validator(mode="after")
    def _is_square(self) -> Self:
        size = len(self.ids)
        if len(set(self.ids)) < size:
            raise ValueError("an id appears twice")
        for name, rows in (("km", self.km), ("minutes", self.minutes)):
            if len(rows) != size or any(len(row) != size for row in rows):
                raise ValueError(f"{name} must have {size} rows of {size} values, one for each id")
        return self


class Roads(Record):
    """Names a road network. It holds no address or path, so a file cannot point at a server."""

    id: Annotated[str, Field(pattern=r"^[0-9a-f]{16}$")]
    name: str = ""

    @property
    def has_profiles(self) -> bool:
        """A map can be prepared for any vehicle. A server has the one profile that it runs."""
        return not self.name.startswith(SERVER_NAME_PREFIX)


class Travel(Record):
    """Where distances and times come from: a matrix, roads, or straight lines times a detour."""

    speed_kmh: Positive = 40
    detour: Annotated[float, Field(ge=1, le=100)] = 1.4
    rounding: Literal["exact", "dimacs", "nearest"] = "exact"
    """As in published benchmarks: `dimacs` cuts legs to one decimal, `nearest` makes them whole."""
    matrix: Matrix | None = None
    roads: Roads | None = None
    time_factor: Annotated[float, Field(ge=0.01, le=100)] = 1
    """Multiplies every free-flow time: above 1 for vehicles slower than the source assumes."""
    traffic: Traffic | None = None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.matrix and self.roads:
            raise ValueError("travel comes from a matrix or from roads; remove one of them")
        return self

    @property
    def timed_traffic(self) -> Traffic | None:
        """The traffic, if driving times depend on the departure."""
        return None if self.traffic is None or self.traffic.worst_case else self.traffic
