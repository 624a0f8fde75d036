"""Ride limits, and holding a collection so that its goods do not wait on board."""

import numpy as np

from .driving_breaks import take_early_break
from .limits import Limits
from .pieces import LEVEL, Pieces
from .timetable import TOLERANCE, Ride, Timetable

_MOST_HOLDS = 200
"""For one collection."""


class Rides:
    """The limited rides of a route, and the holds found for them so far."""

    def __init__(self, timetable: Timetable) -> None:
        self.beginning_at = {ride.collection: ride for ride in timetable.rides}
        self.ending_at = {ride.delivery: ride for ride in timetable.rides}
        self.holds: dict[Ride, set[float]] = {ride: set() for ride in timetable.rides}
        self.columns: dict[Ride, int] = {}
        """Rides that do not overlap share a column of the table."""
        for ride in sorted(timetable.rides):
            taken = {at for other, at in self.columns.items() if other.delivery > ride.collection}
            self.columns[ride] = min(set(range(len(taken) + 1)) - taken)

    @property
    def most_at_once(self) -> int:
        return len(set(self.columns.values()))

    def prepare(self, pieces: Pieces, limits: Limits, ride: Ride) -> None:
        """Before a collection, the driver may take a break, and may hold back."""
        if limits.timetable.driving_limit:
            early = pieces.copy()
            take_early_break(early, limits, ride.collection)
            pieces.add(early)
        if not self.holds[ride]:
            return
        holds = np.array(sorted(self.holds[ride]))
        held = pieces.copy()
        first = holds.searchsorted(held.ends(held.now).min(axis=0))
        chosen = held.branch(first, np.full(len(held), len(holds) - 1), most=limits.most_branches)
        held.held_until[self.columns[ride]] = holds[chosen]
        held.require_above(holds[chosen], held.now)
        pieces.add(held)

    def find_holds(self, pieces: Pieces, limits: Limits, ride: Ride) -> bool:
        """At the start of the delivery. Whether a wait on the way calls for a new hold."""
        minutes = pieces.ends(pieces.now - pieces.collected_at[self.columns[ride]]).max(axis=0)
        has_waited = (pieces.waited_at > ride.collection) & (abs(pieces.now.imag) < LEVEL)
        starts = pieces.now.real[has_waited & (minutes > ride.limit + TOLERANCE)]
        service = limits.timetable.calls[ride.collection].service
        known = self.holds[ride]
        found = set((starts - ride.limit - service).round(8).tolist()) - known
        new = sorted(found)[: _MOST_HOLDS - len(known)]
        known.update(new)
        return bool(new)

    def finish(self, pieces: Pieces, limits: Limits, ride: Ride) -> None:
        column = self.columns[ride]
        spare = pieces.collected_at[column] + ride.limit - pieces.now
        pieces.require_at_most(spare * (pieces.held_until[column] > 0), 0)  # held just enough
        if limits.is_strict:
            pieces.require_at_most(pieces.now - pieces.collected_at[column], ride.limit)
        else:
            overrun = pieces.excess(pieces.now - pieces.collected_at[column], ride.limit)
            pieces.overrun += overrun
        pieces.collected_at[column] = 0
        pieces.held_until[column] = 0
