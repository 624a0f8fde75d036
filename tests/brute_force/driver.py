"""Every way of driving, resting and waiting that the rules allow."""

from math import inf

import numpy as np

from .attempts import SLACK, joined


class Driver:
    """Each method takes attempts, and returns those that follow from them."""

    def __init__(self, kind, settings):
        self.settings = settings
        self.lunch = kind.driver_break
        self.limit = kind.driving_break.after_min if kind.driving_break else inf
        self.rest_min = kind.driving_break.minutes if kind.driving_break else inf

    def drive(self, going, minutes):
        """Lunch on the road is taken at its latest start, or at the driving limit."""
        if not going.count:
            return going
        going = going.but(to_drive=minutes, driving=going.driving + minutes)
        arrived = []
        while going.count or not arrived:
            stretch = np.minimum(going.to_drive, self.limit - going.since_rest)
            paused = []
            if self.lunch:
                until = self.lunch.latest - going.time
                passing = (until >= -SLACK) & (until < stretch) & (going.lunches == 0)
                paused.append(self.take_lunch(self._advance(going, until).where(passing)))
            going = self._advance(going, stretch)
            arrived.append(going.where(going.to_drive <= SLACK))
            needs_rest = going.where(going.to_drive > SLACK)
            if needs_rest.count:
                paused.append(self._rested(needs_rest).but_later(self.rest_min))
                if self.lunch:
                    paused.append(self.take_lunch(needs_rest))
            going = joined([*paused, needs_rest.where(needs_rest.to_drive < 0)])
        return joined(arrived)

    def call(self, arrived, call, parking):
        """Parks, takes any breaks in either order, waits and serves."""
        if not arrived.count:
            return arrived
        parked = arrived.but_later(parking)
        ways = [(parked, None)]
        if self.lunch:
            ways.append((self.take_lunch(parked, parking), None))
        if self.limit < inf:
            ways += [(self._early_break(ready), "opening") for ready, _ in ways]
            if self.lunch:
                rested = self._early_break(parked)
                ways.append((self.take_lunch(rested), "opening or lunch"))
        ways = [(ready, waits_for) for ready, waits_for in ways if ready.count]
        done = joined([self._serve(ready, call, waits_for) for ready, waits_for in ways])
        if self.lunch:
            latest = self.lunch.latest
            excused = (done.departure >= latest - SLACK) | (done.time <= latest + SLACK)
            done = done.where(excused | (done.lunches > 0))
        return done

    def finish(self, done):
        return done.where(self._early_break_was_needed(done))

    def take_lunch(self, ready, parking=0):
        """Lunch may interrupt parking."""
        lunch = self.lunch
        ready = ready.where((ready.lunches == 0) & (ready.time - parking <= lunch.latest + SLACK))
        if not ready.count:
            return ready
        ready = self._wait(ready, lunch.earliest)
        if lunch.minutes >= self.rest_min:
            ready = self._rested(ready)
        return ready.but(lunches=ready.lunches + 1).but_later(lunch.minutes)

    def _serve(self, ready, call, waits_for):
        """`waits_for` names what must have caused a wait, if an early break was just taken."""
        most_late = self.settings.max_late_min if call.is_task else 0
        margin = self.settings.window_margin_min if call.is_task else 0
        protects_a_ride = call.kind == "collect" and call.ride is not None
        served = []
        for opens, deadline in call.windows:
            not_before = np.maximum(opens, ready["hold", call.ride]) if protects_a_ride else opens
            start = np.maximum(ready.time, not_before)
            target = min(deadline, max(opens, deadline - margin))
            allowed = start <= deadline + most_late + SLACK
            if waits_for and not protects_a_ride:
                awaited = opens if waits_for == "opening" else max(opens, self.lunch.earliest)
                allowed &= ready.break_began < awaited - SLACK
            chosen = ready.but(
                start=start,
                late=ready.late + np.maximum(start - deadline, 0),
                margin=ready.margin + np.maximum(start - target, 0) * bool(margin),
            ).where(allowed)
            served.append(self._wait(chosen, chosen.start).but_later(call.service))
            ready = ready.where(start > target + SLACK)
        return joined(served)

    def _advance(self, going, minutes):
        return going.but(
            time=going.time + minutes,
            since_rest=going.since_rest + minutes,
            to_drive=going.to_drive - minutes,
        )

    def _wait(self, ready, until):
        wait = np.maximum(until - ready.time, 0)
        ready = ready.but(time=ready.time + wait, waiting=ready.waiting + wait)
        is_rest = (wait >= self.rest_min - SLACK) & (ready.since_rest > 0)
        if not is_rest.any():
            return ready
        return joined([ready.where(~is_rest), self._rested(ready.where(is_rest))])

    def _early_break(self, ready):
        ready = ready.where((ready.since_rest > 0) & self._early_break_was_needed(ready))
        return ready.but(
            before_early_break=ready.since_rest,
            since_rest=np.zeros(ready.count),
            break_began=ready.time,
        ).but_later(self.rest_min)

    def _rested(self, ready):
        ready = ready.where(self._early_break_was_needed(ready))
        return ready.but(
            since_rest=np.zeros(ready.count), before_early_break=np.full(ready.count, inf)
        )

    def _early_break_was_needed(self, ready):
        """True also where the last rest was not an early break."""
        driven = ready.before_early_break + ready.since_rest
        return np.isinf(driven) | (driven > self.limit + SLACK)
