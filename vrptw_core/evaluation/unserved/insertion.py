"""Explains why an order that an empty vehicle could serve does not fit into the plan."""

from collections.abc import Sequence

from ...model import Order, RoutePlan, Violation, Visit
from .alone import with_alternative
from .road_access import only_types_that_reach
from .trials import Trial, Trials

_NEAREST_ROUTES = 3

NOT_PLANNED = Violation(
    rule="not_planned",
    detail="a vehicle could take it, but it is not in these routes",
    remedy="Plan again, with a longer time limit if needed.",
)
_ALL_HAVE_LEFT = Violation(
    rule="max_trips",
    detail="its goods are at the depot, and every vehicle has left on its last trip",
    remedy="Let vehicles come back for late orders, allow another trip, or add a vehicle.",
)


def why_not_inserted(
    trials: Trials, order: Order, visit: Visit, alone: Sequence[Trial]
) -> Violation:
    """`alone` holds the results of trying the visit on each empty vehicle."""
    scenario = trials.problem.scenario
    if any(trials.is_free(trial.vehicle) and not trial.obstacles for trial in alone):
        return NOT_PLANNED
    types = {trial.itinerary.kind.id for trial in alone if not trial.obstacles}
    added = []
    for planned in _nearest_routes(trials, order, types):
        for trial in trials.added_to(planned.route, visit):
            if not trial.obstacles:
                return NOT_PLANNED
            added.append(trial)

    busy = "every vehicle that could take it is in use"
    remedy = _vehicle_remedy(trials, alone)
    if not added:
        if unavailable := _unavailable(trials, alone):
            detail = f"{busy} or unavailable ({', '.join(unavailable)})"
            remedy = with_alternative(remedy, f"mark {unavailable[0]} as available.")
            return Violation(rule="lock", detail=detail, remedy=remedy)
        return Violation(rule="vehicles", detail=busy, remedy=remedy)

    have_all_left = all(planned.vehicle in trials.problem.under_way for planned in trials.routes)
    is_at_the_depot = trials.problem.needs_loading(visit)
    if (
        is_at_the_depot
        and have_all_left
        and all(trial.rules & {"goods", "max_trips"} for trial in added)
    ):
        return _ALL_HAVE_LEFT

    # The reason is the rule that keeps it off the existing trips. An extra trip is a second remedy.
    nearest = min(added, key=_distance_from_fitting)
    why = nearest.obstacles[0]
    remedy = with_alternative(remedy, why.remedy)
    extra_trip = next((trial for trial in added if trial.rules == {"max_trips"}), None)
    if extra_trip and why.rule != "max_trips":
        route = extra_trip.itinerary
        another = f"allow another trip ({len(route.trips)} trips for {route.kind.id})."
        remedy = with_alternative(remedy, another)
    detail = f"{busy}. If it is added to {scenario.name_of(nearest.vehicle)}, {why.detail}"
    return Violation(rule=why.rule, detail=detail, remedy=remedy)


def _distance_from_fitting(trial: Trial) -> tuple[bool, int, bool]:
    return "goods" in trial.rules, len(trial.obstacles), "max_trips" in trial.rules


def _vehicle_remedy(trials: Trials, alone: Sequence[Trial]) -> str:
    """A remedy that names only the vehicles that could take the order."""
    spare_vehicles = [trial for trial in alone if trial.vehicle in trials.spare_vehicles]
    if types := sorted(
        {trial.itinerary.kind.id for trial in spare_vehicles if not trial.obstacles}
    ):
        kinds = trials.problem.scenario.vehicle_types
        types_are_drivers = all(kind.drivers == (kind.id,) for kind in kinds)
        if types_are_drivers and not only_types_that_reach(alone):
            return "Add a vehicle, or raise this order's priority."
        return f"Add a vehicle ({', '.join(types)}), or raise this order's priority."
    barred = [trial for trial in spare_vehicles if trial.rules <= {"lock", "allowed_vehicles"}]
    if not barred:
        return "Raise this order's priority."
    trial = min(barred, key=lambda trial: (not trials.is_free(trial.vehicle), len(trial.rules)))
    steps = []
    if "lock" in trial.rules:
        steps.append("remove the lock")
    if "allowed_vehicles" in trial.rules:
        steps.append(f"allow another vehicle ({trial.itinerary.kind.id}) for this order")
    if not trials.is_free(trial.vehicle):
        steps.append(f"increase the number of vehicles ({trial.itinerary.kind.id})")
    text = " and ".join(steps)
    return f"{text[0].upper()}{text[1:]}, or raise this order's priority."


def _unavailable(trials: Trials, alone: Sequence[Trial]) -> list[str]:
    """The unavailable vehicles that could otherwise take the order."""
    vehicles = [
        trial.vehicle
        for trial in alone
        if [obstacle.order for obstacle in trial.obstacles] == [None] and trial.rules == {"lock"}
    ]
    return [trials.problem.scenario.name_of(vehicle) for vehicle in dict.fromkeys(vehicles)]


def _nearest_routes(trials: Trials, order: Order, types: set[str]) -> list[RoutePlan]:
    if trials.budget <= 0:
        return []
    problem = trials.problem
    km = problem.km[problem.index[order.id]]
    holder = problem.holders.get(order.id)
    allowed = set(order.allowed_vehicles)
    options = [
        planned
        for planned in trials.routes
        if planned.vehicle_type in types
        and planned.vehicle not in problem.scenario.unavailable
        and holder in (None, planned.vehicle)
        and (not allowed or allowed & {planned.vehicle, planned.vehicle_type})
    ]
    options.sort(key=lambda r: min((km[problem.index[v.order]] for v in r.route.visits), default=0))
    return options[:_NEAREST_ROUTES]
