"""A stop with its times and its load."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True, slots=True)
class Stop:
    """A call at a place, or a break."""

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
    """From the place before."""
    driving_min: float = 0
    delay_min: float = 0
    """The part of that drive that traffic added."""
    load: tuple[float, ...] = ()
    """On board when leaving."""
    place: str = ""
    """Its id among the scenario's places. A break has none."""
    parking_min: float = 0
    quantity: tuple[float, ...] = ()
    """Delivered or collected here. Of an order that delivers nothing, what is picked up."""
    picked_up: tuple[float, ...] = ()
    """Taken on board here for the depot."""

    @property
    def is_task(self) -> bool:
        return self.kind in ("order", "collect")
