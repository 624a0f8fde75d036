"""A route's schedule, found by trying every whole minute as its departure.

That is exact if all times are whole minutes. Otherwise the grid is refined round the best
departures, and results are as good as `tolerance` says.
"""

from dataclasses import dataclass
from math import ceil, inf

import numpy as np

from .attempts import SLACK, Attempts, joined
from .calls import itinerary, or_infinite
from .driver import Driver
from .legs import DAY, leg_km, leg_minutes

FINER_STEPS = (0.1, 0.01, 0.001)
REFINED_DEPARTURES = 10
ROUNDS_OF_HOLDING = 12


@dataclass(frozen=True, kw_only=True)
class Schedule:
    margin: float
    value: float
    """The objective value, including lateness but not the cost of reassignment."""
    late: float
    working: float
    departure: float
    waiting: float
    unloads: tuple
    """(day, amount) for each call at the depot that brings something."""


def has_whole_minutes(problem):
    """Whether all driving times are whole minutes, as all other generated times are."""
    types = problem.scenario.vehicle_types
    legs = np.concatenate([problem.matrices_of(kind).minutes / kind.speed_factor for kind in types])
    return not problem.scenario.travel.timed_traffic and bool((legs == legs.round()).all())


def tolerance(problem):
    """The finest step, times a generous cost for each minute."""
    return 1e-4 if has_whole_minutes(problem) else 50 * FINER_STEPS[-1]


def best_schedule(problem, kind, depot, trips):
    """The best schedule, or None if the route is late, has a leg with no road, or is too long."""
    route = _Route(problem, kind, depot, trips)
    if route.km == inf or route.km > or_infinite(kind.max_km) + SLACK:
        return None
    found = route.ranked(route.whole_minutes())
    if not found.count:
        return None
    for step in () if has_whole_minutes(problem) else FINER_STEPS:
        best = list(dict.fromkeys(found.departure.tolist()))[:REFINED_DEPARTURES]
        near = np.unique(np.add.outer(best, step * np.arange(-10, 11)).round(9))
        near = near[(near >= route.earliest) & (near <= route.latest)]
        found = route.ranked(near)
    figures = ("margin", "value", "late", "working", "departure", "waiting")
    unloads = tuple(
        (int(found["arrival", number][0] // DAY), call.unloads)
        for number, call in enumerate(route.calls)
        if call.unloads
    )
    return Schedule(unloads=unloads, **{name: float(found[name][0]) for name in figures})


def lower_bound(problem, kind, depot, trips):
    """A route's value if it never waited, rested or was late, and timed traffic took no time."""
    route = _Route(problem, kind, depot, trips)
    if route.km == inf:
        return inf
    legs = zip(route.sources, route.calls, strict=True)
    driving = 0
    if not problem.scenario.travel.timed_traffic:
        driving = sum(leg_minutes(problem, kind, a, b.place, np.zeros(1))[0] for a, b in legs)
    working = driving + sum(call.service for call in route.calls)
    return route.value(Attempts(driving=driving, working=working, waiting=0, late=0))


class _Route:
    def __init__(self, problem, kind, depot, trips):
        self.problem = problem
        self.kind = kind
        self.trips = trips
        self.driver = Driver(kind, problem.scenario.settings)
        start, self.earliest, self.latest, self.calls = itinerary(problem, kind, depot, trips)
        self.sources = [start, *(call.place for call in self.calls[:-1])]
        self.km = sum(
            leg_km(problem, kind, source, call.place)
            for source, call in zip(self.sources, self.calls, strict=True)
        )
        self.collections = [c for c in self.calls if c.kind == "collect" and c.ride is not None]

    def whole_minutes(self):
        """The departures to try.

        Once every window has opened and lunch is past, only traffic changes, and it repeats daily.
        """
        scenario = self.problem.scenario
        lunch = self.kind.driver_break
        openings = [call.windows[-1][0] for call in self.calls]
        settled = max(self.earliest, *openings, lunch.latest if lunch else 0)
        last = min(
            settled + (DAY if scenario.travel.timed_traffic else 0),
            self.latest,
            or_infinite(self.kind.shift_end),
            *(max(w[1] for w in c.windows) + scenario.settings.max_late_min for c in self.calls),
        )
        return np.arange(ceil(self.earliest), last + SLACK, dtype=float)

    def ranked(self, departures):
        """The attempts that keep every rule, best first."""
        done = self._keeping_ride_limits(departures)
        done = done.but(working=done.time - done.departure)
        done = done.where(
            (done.time <= or_infinite(self.kind.shift_end) + SLACK)
            & (done.working <= or_infinite(self.kind.max_working_min) + SLACK)
        )
        done = done.but(value=self.value(done))
        criteria = (done.departure, done.working, done.late, done.value, done.margin)
        order = np.lexsort([values.round(6) for values in criteria])
        return Attempts({name: values[order] for name, values in done.items()})

    def _keeping_ride_limits(self, departures):
        """Postpones the collection of goods whose ride is too long because of a wait on the way."""
        names = [("hold", call.ride) for call in self.collections]
        holds = dict.fromkeys(names, np.zeros(len(departures)))
        if not holds:
            return self._follow(departures, holds)
        kept = []
        for _ in range(ROUNDS_OF_HOLDING):
            done = self._follow(departures, holds)
            fits = np.ones(done.count, bool)
            fixable = fits.copy()
            later = []
            for call in self.collections:
                needed = done["delivered", call.ride] - call.max_ride - call.service
                too_long = needed > done["collected", call.ride] + SLACK
                is_just_enough = done["hold", call.ride] <= np.maximum(needed, 0) + SLACK
                fits &= is_just_enough & ~too_long
                fixable &= is_just_enough & (~too_long | (done["waited", call.ride] > SLACK))
                later.append(np.where(too_long, needed, done["hold", call.ride]))
            kept.append(done.where(fits))
            again = np.array([done.departure, *later])[:, fixable & ~fits]
            if not again.size:
                break
            departures, *times = np.unique(again, axis=1)
            holds = dict(zip(names, times, strict=True))
        return joined(kept)

    def _follow(self, departures, holds):
        going = Attempts.leaving_at(departures, holds)
        for number, (source, call) in enumerate(zip(self.sources, self.calls, strict=True)):
            if call.kind == "release":
                waits = going.time < call.windows[0][0] - SLACK
                going = joined([going.where(~waits), self.driver.call(going.where(waits), call, 0)])
                continue
            minutes = leg_minutes(self.problem, self.kind, source, call.place, going.time)
            going = self.driver.drive(going, minutes)
            if call.unloads:
                going = going.but({("arrival", number): going.time})
            parking = 0 if source.spot == call.place.spot else call.parking
            going = self.driver.call(going, call, parking)
            if call.ride is not None:
                event = "collected" if call.kind == "collect" else "delivered"
                waited = going.waiting - going.get(("waited", call.ride), 0)
                going = going.but({(event, call.ride): going.start, ("waited", call.ride): waited})
        return self.driver.finish(going)

    def value(self, done):
        scenario = self.problem.scenario
        rates = self.kind.costs
        overtime = np.maximum(done.working - or_infinite(self.kind.overtime_after_min), 0)
        hourly = (
            rates.per_driving_hour * done.driving
            + rates.per_working_hour * done.working
            + rates.per_waiting_hour * done.waiting
            + rates.per_overtime_hour * overtime
        )
        cost = (
            rates.per_vehicle
            + rates.per_trip * len(self.trips)
            + rates.per_stop * sum(map(len, self.trips))
            + rates.per_km * self.km
            + hourly / 60
        )
        by_objective = {"cost": cost, "time": done.driving, "duration": done.working}
        lateness = scenario.settings.cost_per_late_min * done.late
        return by_objective.get(scenario.objective, self.km) + lateness
