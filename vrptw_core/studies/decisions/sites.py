"""Possible depot sites: on land among the orders, and near a road if roads are known."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...model import Order, Place, Plan, Scenario
from ...travel import build_problem
from ...travel.estimate import KM_PER_DEGREE
from ...travel.land import WATER, landmasses
from ...travel.roads import RoadSource
from ...travel.roads.network import km_to_a_road
from ...travel.towns import described

Points = NDArray[np.float64]
"""Rows of (east, north): in km for latitude and longitude, and unchanged for x and y."""

NEAR_A_ROAD_KM = 0.5
_AT_AN_ORDER_KM = 0.3
_SAME_SITE_STEPS = 0.45
_MAX_ORDERS_CHECKED = 200
_AROUND = np.array([(east, north) for east in (-1, 0, 1) for north in (-1, 0, 1) if east or north])


class Region:
    """The area of the orders, projected so that the scale is the same in all directions."""

    def __init__(self, scenarios: Sequence[Scenario], roads: RoadSource | None) -> None:
        self.scenarios, self.roads = scenarios, roads
        self.on_globe = scenarios[0].on_globe
        places = [place for scenario in scenarios for place in scenario.places]
        latitude = float(np.mean([place.lat or 0 for place in places]))
        self.scale = KM_PER_DEGREE * np.array([math.cos(math.radians(latitude)), 1])
        self.known = np.unique(self.points(places), axis=0)
        self.step = 1.0
        """The distance between grid points."""

    def points(self, places: Iterable[Place]) -> Points:
        if self.on_globe:
            return np.array([(p.lon, p.lat) for p in places], float).reshape(-1, 2) * self.scale
        return np.array([(p.x, p.y) for p in places], float).reshape(-1, 2)

    def grid(self, count: int) -> list[Place]:
        """About `count` usable sites on a regular grid."""
        low, high = self.known.min(axis=0), self.known.max(axis=0)
        size = high - low
        self.step = max(math.sqrt(size.prod() / count), size.max() / count, 1e-3)

        def laid_out() -> Points:
            counts = np.maximum(np.round(size / self.step), 1).astype(int)
            axes = [(np.arange(n) - (n - 1) / 2) * self.step for n in counts]
            return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2) + (low + high) / 2

        points = laid_out()
        self.step *= math.sqrt(max(float(self._is_on_land(points).mean()), 0.1))
        return self.usable(laid_out())

    def spread_out(self, sites: Sequence[Place]) -> list[Place]:
        """Drops each site that is so close to an earlier one that it is almost the same."""
        points, kept = self.points(sites), list[int]()
        for index, point in enumerate(points):
            if not kept or np.hypot(*(points[kept] - point).T).min() > _SAME_SITE_STEPS * self.step:
                kept.append(index)
        return [sites[index] for index in kept]

    def around(self, site: Place, steps: float) -> Points:
        return self.points([site]) + _AROUND * self.step * steps

    def median_of_trips(self, plans: Sequence[Plan], depot: str) -> Points:
        """Where the depot would make these same routes shortest, by Weiszfeld's iteration."""
        ends = []
        for plan in plans:
            places = {place.id: place for place in plan.scenario.places}
            for route in plan.routes:
                calls = [stop.place for stop in route.stops if stop.place]
                legs = (leg for leg in pairwise(calls) if depot in leg)
                ends += [places[name] for leg in legs for name in leg if name != depot]
        if not ends:
            return np.empty((0, 2))
        points = self.points(ends)
        centre = points.mean(axis=0)
        for _ in range(300):
            weights = 1 / np.maximum(np.hypot(*(points - centre).T), 1e-9)
            centre = weights @ points / weights.sum()
        return np.array([centre])

    def usable(self, points: Points) -> list[Place]:
        sites = [self._site(point) for point in points[self._is_on_land(points)]]
        sites = list({site.id: site for site in sites}.values())
        if not (sites and self.scenarios[0].travel.roads):
            return sites
        # One large request per day is much quicker than two small ones per site.
        as_orders = [Order(**dict(site), visits=0) for site in sites]
        for scenario in self.scenarios:
            build_problem(scenario.replace(orders=(*scenario.orders, *as_orders)), roads=self.roads)
        away = km_to_a_road(self.scenarios[0], sites)
        return [site for site, km in zip(sites, away, strict=True) if km <= NEAR_A_ROAD_KM]

    def _site(self, point: Points) -> Place:
        if not self.on_globe:
            x, y = (point.round(3) + 0).tolist()
            return Place(id=f"{x:g}, {y:g}", x=x, y=y)
        lat, lon = self._lat_lon(point[None])[0].round(5).tolist()
        return Place(id=f"{lat}, {lon}", name=described(lat=lat, lon=lon), lat=lat, lon=lon)

    def _lat_lon(self, points: Points) -> Points:
        return (points / self.scale)[:, ::-1]

    @cached_property
    def lands(self) -> set[int]:
        """The landmasses that have orders. Empty for x and y, or if most orders are at sea."""
        if not self.on_globe:
            return set()
        sample = self.known[:: 1 + len(self.known) // _MAX_ORDERS_CHECKED]
        found = landmasses(self._lat_lon(sample))
        return set(found.tolist()) - {WATER} if (found == WATER).mean() < 0.5 else set()

    def _is_on_land(self, points: Points) -> NDArray[np.bool_]:
        if not (self.lands and len(points)):
            return np.ones(len(points), bool)
        nearest = np.array([np.hypot(*(self.known - point).T).min() for point in points])
        is_on_land = np.isin(landmasses(self._lat_lon(points)), list(self.lands))
        return np.asarray(is_on_land | (nearest < min(_AT_AN_ORDER_KM, self.step / 100)))
