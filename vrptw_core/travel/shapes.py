"""Fills the cache of road shapes, from which maps and exports draw."""

from collections.abc import Iterable

from ..model import Plan
from .matrices import source_for
from .roads import RoadSource, ServiceError, road_shapes


def fetch_road_shapes(plans: Iterable[Plan], source: RoadSource | None = None) -> str:
    """Returns a warning if the source failed."""
    try:
        for plan in plans:
            road_shapes(plan, source or source_for(plan.scenario))
    except ServiceError as error:
        return f"Some legs are drawn straight. {error}"
    return ""
