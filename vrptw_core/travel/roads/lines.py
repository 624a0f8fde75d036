"""The lines along which a plan's legs are drawn: from the cache, else from the source."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from ...model import Plan, RoadProfile
from .cache import RoadCache, key
from .source import Line, Point, RoadSource, TooBig, halved, point_of

_POINTS_PER_REQUEST = 100

Shapes = dict[tuple[str, str, str], Line]
"""By the vehicle, and the ids of the leg's two ends."""


def road_shapes(plan: Plan, source: RoadSource | None = None) -> Shapes:
    """With no source, only those in the cache."""
    scenario = plan.scenario
    if (roads := scenario.travel.roads) is None:
        return {}
    points = {place.id: point_of(place) for place in scenario.places}
    legs: dict[RoadProfile, list[tuple[str, str, str]]] = defaultdict(list)
    for route in plan.routes:
        kind = scenario.type_of(route.vehicle)
        assert kind
        stops = (stop for stop in route.stops if stop.kind != "break")
        legs[scenario.road_profile_of(kind)] += [
            (route.vehicle, a.place, b.place) for a, b in pairwise(stops) if b.distance
        ]
    shapes: Shapes = {}
    for profile, own in legs.items():
        ends = [(points[a], points[b]) for _, a, b in own]
        lines = _lines(ends, RoadCache(roads.id, profile), source and source.for_profile(profile))
        shapes |= {leg: line for leg, line in zip(own, lines, strict=True) if line}
    return shapes


def _lines(
    legs: Sequence[tuple[Point, Point]], cache: RoadCache, source: RoadSource | None
) -> list[Line | None]:
    keys = [(key(a), key(b)) for a, b in legs]
    known = cache.shapes(keys)
    chains: list[list[Point]] = []
    for (a, b), leg in zip(legs, keys, strict=True):
        if leg not in known:
            if not chains or chains[-1][-1] != a or len(chains[-1]) >= _POINTS_PER_REQUEST:
                chains.append([a])
            chains[-1].append(b)
    while source and chains:
        chain = chains.pop()
        try:
            lines = source.legs(chain)
        except TooBig:
            half = halved(source, len(chain) - 1)
            chains += [chain[: half + 1], chain[half:]]
            continue
        fetched = dict(zip(pairwise(map(key, chain)), lines, strict=True))
        cache.keep_shapes(fetched)
        known |= fetched
    return [known.get(leg) for leg in keys]
