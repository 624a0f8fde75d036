"""Mixes of vehicle sizes, ranked by a rough estimate of what a plan on each would cost."""

from itertools import combinations_with_replacement

import numpy as np

from .encoding import Encoding
from .kernels.layout import EPSILON, NEW_ROUTE, NONE, SAME_TRIP, Array

# One step removes and adds up to this many vehicles, as far as the number of choices allows.
_MAX_CHOICES, _MAX_VEHICLES = 250, 5
_MAX_STEPS, _KEPT = 8, 10
# A fleet with no spare capacity costs more by the first share. That extra cost halves if each
# vehicle has room for the second share of a visit.
_TIGHT_COST, _TIGHT_ROOM = 0.06, 0.005


class _Estimate:
    """Estimates a route's cost as its round trip, plus its share of the legs between stops.

    The vehicles with the lowest cost per unit of load go to the farthest stops.
    """

    def __init__(self, encoding: Encoding, tours: Array) -> None:
        instance = encoding.instance
        self.kinds = kinds = instance.kinds
        tasks, depot = instance.tasks[tours["task"]], kinds["depot"][0]
        places, is_first = tasks["place"], tours["begins"] == NEW_ROUTE
        is_last = np.roll(is_first, -1)
        profile = kinds["profile"][0]  # which all kinds of one family share
        legs = instance.km[profile]
        between = np.where(is_first, 0, legs[np.roll(places, 1), places])
        out, back = legs[depot, places], legs[places, depot]
        radial, route_of = out + back, np.cumsum(is_first) - 1
        km = out[is_first].sum() + between.sum() + back[is_last].sum()
        round_trips = np.bincount(route_of, radial) / np.bincount(route_of)
        between *= max(km - round_trips.sum(), 0) / (between.sum() or 1)
        farthest_first = np.argsort(-radial, kind="stable")
        self.load, self.radial, self.between = (
            np.concatenate([[0], np.cumsum(values[farthest_first])])
            for values in (tasks["size"], radial * tasks["size"], between)
        )
        minutes = instance.minutes[profile, depot, places].sum() * (
            instance.settings[0]["pace"] or 1
        )
        per_min = (kinds["per_driving_min"] + kinds["per_working_min"]) * kinds["drive_factor"]
        self.per_km = kinds["per_km"] + per_min * minutes / (out.sum() or 1)

    def costs(self, mixes: Array) -> Array:
        """The cost of each mix: a row of counts by kind, with enough capacity for the load."""
        order = np.argsort(self.per_km / self.kinds["capacity"], kind="stable")
        counts, kinds = mixes[:, order], self.kinds[order]
        borders = np.pad(np.cumsum(counts * kinds["capacity"], axis=1), ((0, 0), (1, 0)))
        borders *= self.load[-1] / borders[:, -1:]
        radial, between = (
            np.diff(np.interp(borders, self.load, sums)) for sums in (self.radial, self.between)
        )
        km = counts * radial / np.maximum(np.diff(borders), 1e-9) + between
        cost = km @ self.per_km[order] + counts @ (kinds["fixed"] + kinds["per_trip"])
        mean_size = self.load[-1] / (len(self.load) - 1)
        room = (counts @ kinds["capacity"] - self.load[-1]) / counts.sum(axis=1) / mean_size
        return np.asarray(cost * (1 + _TIGHT_COST / (1 + np.maximum(room, 0) / _TIGHT_ROOM)))


def mix_of(encoding: Encoding, tours: Array) -> Array:
    heads = tours["kind"][tours["begins"] == NEW_ROUTE]
    return np.bincount(heads[heads != NONE], minlength=len(encoding.instance.kinds))


def promising(encoding: Encoding, tours: Array) -> list[tuple[Array, float]]:
    """The mixes estimated to be cheaper than the plan's, with their savings.

    Every row of `tours` must be served.
    """
    estimate, capacities = _Estimate(encoding, tours), encoding.instance.kinds["capacity"]
    changes, load = _changes(len(capacities)), estimate.load[-1]
    holds_any_visit = capacities >= encoding.instance.tasks["size"][tours["task"]].max()
    own = mix = mix_of(encoding, tours)
    best = own[None]
    for _ in range(_MAX_STEPS):
        fewer = mix - changes[(changes <= mix).all(axis=1)]
        spare = (fewer @ capacities)[:, None] + changes @ capacities - load
        most_spare = max(mix @ capacities - load, capacities.max())
        rows, columns = np.nonzero((spare >= 0) & (spare <= most_spare))
        near = fewer[rows] + changes[columns]
        near = near[(near <= encoding.fleet.sizes).all(axis=1) & (near @ holds_any_visit > 0)]
        near = np.vstack([best, near])
        near = near[np.argsort(estimate.costs(near), kind="stable")][: 100 * _KEPT]
        best = near[np.sort(np.unique(near, axis=0, return_index=True)[1])][:_KEPT]
        if (best[0] == mix).all():
            break
        mix = best[0]
    savings = estimate.costs(own[None]) - estimate.costs(best)
    return [(mix, saving) for mix, saving in zip(best, savings, strict=True) if saving > EPSILON]


def _changes(kinds: int) -> Array:
    """Every way to choose a few vehicles, as rows of counts."""
    rows = [np.zeros(kinds, int)]
    for size in range(1, _MAX_VEHICLES + 1):
        choices = list(combinations_with_replacement(range(kinds), size))
        if size > 1 and len(rows) + len(choices) > _MAX_CHOICES:
            break
        rows += [np.bincount(choice, minlength=kinds) for choice in choices]
    return np.array(rows)


def with_mix(encoding: Encoding, tours: Array, mix: Array) -> Array:
    """The plan on these vehicles, the heaviest route on the largest, even if overloaded."""
    sizes, capacities = encoding.instance.tasks["size"], encoding.instance.kinds["capacity"]
    routes = np.split(tours.copy(), np.flatnonzero(tours["begins"] == NEW_ROUTE)[1:])
    while True:
        routes.sort(key=lambda route: -sizes[route["task"]].sum())
        longer = [at for at, route in enumerate(routes) if len(route) > 1]
        if len(routes) >= mix.sum() or not longer:
            break
        routes += np.array_split(routes.pop(longer[0]), 2)
    kinds = np.repeat(np.arange(len(mix)), mix)
    kinds = kinds[np.argsort(-capacities[kinds], kind="stable")]
    for at, route in enumerate(routes):
        route["kind"] = kinds[at] if at < len(kinds) else NONE
        route["begins"] = SAME_TRIP if at < len(kinds) else NEW_ROUTE
        route["begins"][0] = NEW_ROUTE
    return np.concatenate(routes)
