"""What was read from tables, with everything that was wrong or guessed along the way."""

import datetime
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from ...model import Depot, InputError, Order, Scenario, Travel, VehicleType
from ...model.notices import is_alert, rows_named
from ..night_shifts import with_night_windows
from ..preferences import with_preferences
from .table import Flag

_ONE_CAUSE = ("ambiguous", "uncalculated", "swapped")


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The usable rows, and everything that a user should check."""

    orders: tuple[Order, ...]
    depots: tuple[Depot, ...]
    vehicle_types: tuple[VehicleType, ...]
    dimensions: tuple[str, ...]
    flags: tuple[Flag, ...]
    about_the_file: tuple[str, ...]
    about_the_day: tuple[str, ...]
    """What is assumed when all orders are planned as one day. It does not apply to booking."""
    questions: frozenset[str]
    """The fields of Options that were guessed, or are needed."""
    dates: Mapping[datetime.date, int]
    """How many of the file's orders are for each date."""
    days_in: Mapping[str, int]
    """For orders whose times count from an earlier date than their own: by how many days."""
    is_unitless: bool = False

    @property
    def notices(self) -> tuple[str, ...]:
        """Alerts first."""
        notices = dict.fromkeys((*self.about_the_file, *self.about_the_day))
        return tuple(sorted(notices, key=lambda notice: not is_alert(notice)))

    @property
    def blocking(self) -> list[Flag]:
        return [flag for flag in self.flags if flag.blocks]

    def require_every_row(self) -> None:
        """Raises InputError with each problem. Problems with one cause share a sentence."""
        alike: dict[object, list[Flag]] = defaultdict(list)
        for at, flag in enumerate(self.blocking):
            alike[(flag.table, flag.problem) if flag.kind in _ONE_CAUSE else at].append(flag)
        problems = []
        for first, *more in alike.values():
            rows = sorted({flag.row for flag in more} - {first.row})
            problems.append(
                f"{first} The same applies to {rows_named(rows)}." if rows else str(first)
            )
        if problems:
            raise InputError(*problems)

    @property
    def all_notices(self) -> tuple[str, ...]:
        """The notices and the row problems, so that every row that was left out is named."""
        flagged = (f"Left out: {flag}" if flag.blocks else str(flag) for flag in self.flags)
        return (*self.notices, *flagged)

    def scenario(self, name: str = "") -> Scenario:
        scenario = with_preferences(
            Scenario(),
            name=name,
            dimensions=self.dimensions,
            unitless=self.is_unitless,
            depots=self.depots,
            vehicle_types=self.vehicle_types or (VehicleType(),),
            orders=self.orders,
            travel=Travel(speed_kmh=60, detour=1) if self.is_unitless else Travel(),
            notices=self.all_notices,
        )
        return with_night_windows(scenario)
