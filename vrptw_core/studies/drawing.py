"""The road shapes for a study's maps."""

from dataclasses import replace

from ..travel import source_for
from ..travel.roads import RoadSource, ServiceError, road_shapes
from .study import Study


def with_roads_drawn(study: Study, source: RoadSource | None = None) -> Study:
    """Fills the cache from which maps draw. They show only the busiest day."""
    if not study.outcomes:
        return study
    day = study.outcomes[0][1].busiest_day
    try:
        for _, outcome in study.outcomes:
            # In the solver lab, solvers differ in their number of runs.
            plan = outcome.plans[min(day, len(outcome.plans) - 1)]
            road_shapes(plan, source or source_for(plan.scenario))
    except ServiceError as error:
        notes = (*study.details.notes, f"Some legs are drawn straight. {error}")
        return replace(study, details=study.details.replace(notes=notes))
    return study
