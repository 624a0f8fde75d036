"""Explains why no vehicle can serve an order, even if it has no other orders."""

from collections.abc import Sequence
from dataclasses import replace

from ...model import Violation
from ..rules import broken_rules
from .road_access import reaching
from .trials import BASIC_RULES, Trial


def why_not_alone(tried: Sequence[Trial]) -> Violation:
    """A vehicle that has no road to the order gives the reason only if no other has one."""
    closest = max(reaching(tried) or tried, key=lambda trial: trial.closeness)
    why = closest.obstacles[0]
    if why.rule == "unreachable" and closest.itinerary.problem.scenario.travel.roads:
        return why  # other orders make no difference to that
    if why.rule not in BASIC_RULES and not closest.itinerary.problem.scenario.progress:
        why = _caused_by_break(closest, why) or _caused_by_start_or_end(closest, why) or why
    return replace(why, detail=f"even as the only order on a trip, {why.detail}")


def with_alternative(remedy: str, other: str) -> str:
    return f"{remedy} Or {other[0].lower()}{other[1:]}"


def _works_without(trial: Trial, *fields: str) -> bool:
    """Whether the route would keep every rule if its vehicle type did not have these."""
    route = trial.itinerary
    if not all(getattr(route.kind, field) for field in fields):
        return False
    kind = route.kind.model_copy(update=dict.fromkeys(fields))
    vehicle = route.problem.vehicle(kind, route.vehicle.depot)
    return not broken_rules(replace(route, vehicle=vehicle))


def _caused_by_break(trial: Trial, why: Violation) -> Violation | None:
    if _works_without(trial, "driver_break"):
        return Violation(
            rule="break",
            detail=f"the driver's break does not fit: {why.detail}",
            remedy=with_alternative(why.remedy, "move or shorten the break."),
        )
    if _works_without(trial, "driving_break"):
        detail = f"the driving breaks do not fit: {why.detail}"
    elif _works_without(trial, "driver_break", "driving_break"):
        detail = f"the driver's break and the driving breaks do not fit: {why.detail}"
    else:
        return None
    return Violation(rule="driving_break", detail=detail, remedy=why.remedy)


def _caused_by_start_or_end(trial: Trial, why: Violation) -> Violation | None:
    kind = trial.itinerary.kind.id
    for fields in (("start",), ("end",), ("start", "end")):
        if _works_without(trial, *fields):
            which = " and ".join(fields)
            return replace(
                why,
                detail=f"{why.detail}, since {kind} does not {which} at the depot",
                remedy=with_alternative(why.remedy, f"let {kind} {which} at the depot."),
            )
    return None
