"""Chooses the extracts of least total area that cover a set of places."""

from collections.abc import Sequence

import numpy as np

from ..land import WATER, landmasses
from .catalogue import Points, Region

_POINTS_BETWEEN = 12


def smallest_cover(regions: Sequence[Region], points: Points) -> list[Region]:
    """Points that no region covers are passed over.

    Where it takes several regions, it also covers the land between them, which routes must cross.
    """
    chosen = _set_cover(regions, points)
    if len(chosen) < 2:
        return chosen
    between = _between([points[region.covers(points)] for region in chosen])
    return _set_cover(regions, np.concatenate([points, between[landmasses(between) != WATER]]))


def _set_cover(regions: Sequence[Region], points: Points) -> list[Region]:
    from scipy.optimize import LinearConstraint, milp

    useful = {region: covered for region in regions if (covered := region.covers(points)).any()}
    if not useful:
        return []
    needs = np.unique(np.array(list(useful.values())).T, axis=0)
    areas = np.array([region.area for region in useful])
    best = milp(
        areas / areas.min(),
        constraints=LinearConstraint(needs[needs.any(axis=1)], lb=1),
        integrality=np.ones(len(useful)),
    )
    chosen = [region for region, taken in zip(useful, best.x, strict=True) if taken > 0.5]
    return sorted(chosen, key=lambda region: -useful[region].sum())


def _between(groups: Sequence[Points]) -> Points:
    """Points on the straight lines from each group to the nearest of those before it."""
    lines = []
    for count, group in enumerate(groups[1:], start=1):
        before = np.concatenate(groups[:count])
        start = _nearest(before, group.mean(axis=0))
        lines.append(np.linspace(start, _nearest(group, start), _POINTS_BETWEEN))
    return np.concatenate(lines)


def _nearest(points: Points, target: Points) -> Points:
    return np.asarray(points[np.hypot(*(points - target).T).argmin()])
