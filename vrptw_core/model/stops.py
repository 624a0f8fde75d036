"""A stop with its times and its load."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True, slots=True)
class Stop:
    """A stop at a place, or a break."""

    id: str
    """A collection has the id of its order."""
    kind: Literal["order", "collect", "depot", "start", "end", "break"]
    trip: int
    arrival: float
    start: float
    departure: float
    waiting_min: float = 0
    late_min: float = 0
    window: tuple[float, float | None] | None = None
    distance: float = 0
    """The distance from the previous place."""
    driving_min: float = 0
    delay_min: float = 0
    """The part of the driving time that is due to traffic."""
    load: tuple[float, ...] = ()
    """The load on board at departure."""
    place: str = ""
    """Its id among the scenario's places. A break has none."""
    parking_min: float = 0
    quantity: tuple[float, ...] = ()
    """The quantity delivered or collected here, or picked up if the order delivers nothing."""
    picked_up: tuple[float, ...] = ()
    """The quantity picked up here for the depot."""

    @property
    def is_task(self) -> bool:
        return self.kind in ("order", "collect")
