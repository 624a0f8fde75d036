"""Whether a changed scenario can use the travel matrices that were already built."""

from ..model import Scenario


def has_same_matrices(one: Scenario, other: Scenario) -> bool:
    """Whether `build_problem` would give both scenarios the same distances and times."""
    return (
        one.travel == other.travel
        and one.places == other.places
        and _road_needs(one) == _road_needs(other)
    )


def _road_needs(scenario: Scenario) -> list[tuple[object, ...]]:
    """The facts about the fleet on which road matrices depend.

    Each road profile has its own matrices. Also, an order with no road back to a depot counts as
    unreachable only if the vehicles must return.
    """
    if scenario.travel.roads is None:
        return []
    return [
        (kind.id, scenario.road_profile_of(kind), kind.returns) for kind in scenario.vehicle_types
    ]
