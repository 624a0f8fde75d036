"""Routes as sequences of visits, which solvers return and the evaluator takes."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from .base import Count, Id, Quantities, Record


class Visit(Record):
    """One visit for an order. A repeat visit gives its window, counted from 1."""

    order: Id
    window: Count | None = None
    kind: Literal["order", "collect"] = "order"
    """A collection at the order's origin has the window and the quantities of its delivery."""
    demand: Quantities | None = None
    pickup: Quantities | None = None
    """A part of a split order gives its quantities. With both None, it is the whole order."""

    @property
    def is_part(self) -> bool:
        return self.demand is not None or self.pickup is not None


def _as_visit(value: object) -> object:
    return {"order": value} if isinstance(value, str) else value


Trips = tuple[tuple[Annotated[Visit, BeforeValidator(_as_visit, Visit | str)], ...], ...]


class Route(Record):
    """One vehicle's trips. An order's id can be given instead of a Visit."""

    vehicle: Id
    trips: Trips
    depot: str | None = None
    """Needed only where the vehicle's type leaves a choice of depots."""

    @property
    def visits(self) -> list[Visit]:
        return [visit for trip in self.trips for visit in trip]


class Lock(Record):
    """The parts of one vehicle's route that a solver may not change."""

    vehicle: Id
    held: tuple[str, ...] = ()
    """Orders that no other vehicle may serve."""
    frozen: Trips = ()
    """The route starts with exactly these stops."""
    closed: bool = False
    """Nothing may follow the frozen stops."""
    depot: str | None = None

    @property
    def is_off_duty(self) -> bool:
        """Whether the lock marks its vehicle as unavailable for the whole day."""
        return self.closed and not any(self.frozen)

    @property
    def route(self) -> Route:
        return Route(vehicle=self.vehicle, trips=self.frozen, depot=self.depot)


class HandEdits(Record):
    """What the dispatcher decided about single orders, by their ids."""

    left_out: tuple[str, ...] = ()
    """Orders that no solver may serve."""
    placed: tuple[str, ...] = ()
    """Orders that a re-plan keeps on their vehicles, in the same sequence if possible."""
