"""Orders that only some vehicle types can reach by road."""

from collections.abc import Sequence

from ...model import Route, Violation, Visit
from ...model.notices import listing
from .trials import BASIC_RULES, Trial, Trials


def reaching(tried: Sequence[Trial]) -> list[Trial]:
    """The trials whose vehicle has a road to the order and back."""
    return [trial for trial in tried if "unreachable" not in trial.rules]


def only_types_that_reach(tried: Sequence[Trial]) -> list[str]:
    """The ids of the types that can reach the order. It is empty if all can, or if none can."""
    types = _type_ids(reaching(tried))
    return types if len(types) < len(_type_ids(tried)) else []


def with_road_access(why: Violation, tried: Sequence[Trial], *, could_fit: bool) -> Violation:
    """Says which types can reach the order, since the reason and the remedy are about those."""
    types = only_types_that_reach(tried)
    if not types or why.rule in ("not_planned", "cheaper_to_skip"):
        return why
    remedy = why.remedy
    if why.rule in BASIC_RULES and not could_fit:
        remedy += f" Any other vehicle must be able to use the same roads as {types[0]}."
    detail = f"only vehicles of type {listing(types)} can reach it by road. {why.sentence[:-1]}"
    return Violation(rule=why.rule, detail=detail, remedy=remedy)


def why_no_vehicle_reaches(trials: Trials, visit: Visit) -> Violation | None:
    """Returns None unless a vehicle type whose count is 0 could reach the order."""
    scenario = trials.problem.scenario
    tried = [
        trials.alone(Route(vehicle=kind.vehicle(1), depot=depot.id, trips=()), visit)
        for kind in scenario.vehicle_types
        if kind.count == 0
        for depot in scenario.homes_of(kind)
    ]
    if not (types := _type_ids(reaching(tried))):
        return None
    return Violation(
        rule="vehicles",
        detail=f"only vehicles of type {listing(types)} can reach it by road, "
        "and the fleet has none",
        remedy=f"Add a vehicle ({', '.join(types)}).",
    )


def _type_ids(tried: Sequence[Trial]) -> list[str]:
    return list(dict.fromkeys(trial.itinerary.kind.id for trial in tried))
