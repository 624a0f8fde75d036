"""The road shapes for a study's maps."""

from dataclasses import replace

from ..travel.roads import RoadSource
from ..travel.shapes import fetch_road_shapes
from .study import Study


def with_roads_drawn(study: Study, source: RoadSource | None = None) -> Study:
    """Fetches the road shapes of the busiest day, which is the only one that maps show.

    Returns the same study, or a copy with a warning if fetching failed.
    """
    if not study.outcomes:
        return study
    day = study.results[study.outcomes[0][1].busiest_day].case.day
    shown = (plan for case, plan in study.planned if case.day == day)
    if warning := fetch_road_shapes(shown, source):
        return replace(study, details=study.details.replace(notes=(*study.details.notes, warning)))
    return study
