"""Ride limits and holds. A hold delays a collection, so that its goods do not wait on board."""

import numpy as np

from .driving_breaks import take_early_break
from .limits import Limits
from .pieces import ZERO_SLOPE, Pieces
from .timetable import TOLERANCE, Ride, Timetable

_MAX_HOLDS = 200
"""The limit on the holds that are tried for one collection."""


class Rides:
    """The rides of a route that have a limit, and the holds found for them so far."""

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
    def max_at_once(self) -> int:
        return len(set(self.columns.values()))

    def prepare(self, pieces: Pieces, limits: Limits, ride: Ride) -> None:
        """Adds the schedules that take a break or a hold before a collection."""
        if limits.timetable.driving_limit:
            early = pieces.copy()
            take_early_break(early, limits, ride.collection)
            pieces.add(early)
        if not self.holds[ride]:
            return
        holds = np.array(sorted(self.holds[ride]))
        held = pieces.copy()
        first = holds.searchsorted(held.ends(held.now).min(axis=0))
        chosen = held.branch(first, np.full(len(held), len(holds) - 1), most=limits.max_branches)
        held.held_until[self.columns[ride]] = holds[chosen]
        held.require_above(holds[chosen], held.now)
        pieces.add(held)

    def find_holds(self, pieces: Pieces, limits: Limits, ride: Ride) -> bool:
        """Called at the start of the delivery.

        Returns True if a wait on the way needs a new hold.
        """
        minutes = pieces.ends(pieces.now - pieces.collected_at[self.columns[ride]]).max(axis=0)
        has_waited = (pieces.waited_at > ride.collection) & (abs(pieces.now.imag) < ZERO_SLOPE)
        starts = pieces.now.real[has_waited & (minutes > ride.limit + TOLERANCE)]
        service = limits.timetable.calls[ride.collection].service
        known = self.holds[ride]
        found = set((starts - ride.limit - service).round(8).tolist()) - known
        new = sorted(found)[: _MAX_HOLDS - len(known)]
        known.update(new)
        return bool(new)

    def finish(self, pieces: Pieces, limits: Limits, ride: Ride) -> None:
        column = self.columns[ride]
        spare = pieces.collected_at[column] + ride.limit - pieces.now
        pieces.require_at_most(spare * (pieces.held_until[column] > 0), 0)  # no longer than needed
        if limits.is_strict:
            pieces.require_at_most(pieces.now - pieces.collected_at[column], ride.limit)
        else:
            overrun = pieces.excess(pieces.now - pieces.collected_at[column], ride.limit)
            pieces.overrun += overrun
        pieces.collected_at[column] = 0
        pieces.held_until[column] = 0
