"""Chooses the reason that is shown for each unserved order."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ...model import Order, Problem, RoutePlan, Unserved, Violation, Visit
from ...model.units import Units, number
from .alone import why_not_alone, with_alternative
from .in_parts import can_go_in_parts, why_not_in_parts
from .insertion import why_not_inserted
from .on_board import why_not_from_on_board
from .road_access import reaching, why_no_vehicle_reaches, with_road_access
from .trials import Trial, Trials

_CLOSED = Violation(
    rule="closed",
    detail="the customer is closed on this day",
    remedy="Plan it on another day, or give it a time window.",
)
_LEFT_OUT = Violation(
    rule="left_out",
    detail="it was left out by hand",
    remedy="Move it to a vehicle, or let the solver decide again.",
)
_NO_FLEET = Violation(rule="vehicles", detail="the fleet is empty", remedy="Add a vehicle.")


class Explainer:
    """Tries each missing visit on an empty vehicle, then in parts or inserted into routes."""

    def __init__(self, problem: Problem, routes: Sequence[RoutePlan]) -> None:
        self.scenario = problem.scenario
        self.handed_over = problem.scenario.handed_over
        self.trials = Trials(problem, routes)
        self.windows_used: dict[str, set[int | None]] = defaultdict(set)
        for planned in routes:
            for visit in planned.route.visits:
                self.windows_used[visit.order].add(visit.window)

    def explain(self, order: Order, missing: int) -> Unserved:
        why, could_fit = self._obstacle(order)
        detail = why.sentence
        if order.origin and order.id in self.handed_over:
            where = f"Its goods are in {order.origin.name}"
            detail = f"{where}, and no vehicle can collect them. {detail}"
        if missing < order.visits:
            detail = f"{missing} of {order.visits} visits cannot be made. {detail}"
        return Unserved(
            id=order.id,
            reason=why.rule,
            detail=detail,
            remedy=why.remedy,
            missing_visits=missing,
            could_fit=could_fit,
            is_optional=order.skip_cost is not None,
        )

    def _obstacle(self, order: Order) -> tuple[Violation, bool]:
        """The reason, and whether the order could be served if there were no other orders."""
        if order.is_closed:
            return _CLOSED, False
        if order.id in self.scenario.hand_edits.left_out:
            return _LEFT_OUT, False
        if self.scenario.progress and (why := why_not_from_on_board(self.trials, order)):
            return why, False
        visit = self._missing_visit(order)
        alone = [self.trials.alone(empty, visit) for empty in self.trials.empty_routes(order)]
        if not alone:
            return _NO_FLEET, False
        if not reaching(alone) and (why := why_no_vehicle_reaches(self.trials, visit)):
            return why, False
        why, could_fit = self._obstacle_of_the_fleet(order, visit, alone)
        return with_road_access(why, alone, could_fit=could_fit), could_fit

    def _obstacle_of_the_fleet(
        self, order: Order, visit: Visit, alone: Sequence[Trial]
    ) -> tuple[Violation, bool]:
        """`alone` holds the results of trying the visit on each empty vehicle."""
        if feasible := [trial for trial in alone if not trial.obstacles]:
            if order.skip_cost is not None and any(map(self.trials.is_type_available, feasible)):
                return self._cheaper_to_skip(order.skip_cost, feasible), True
            return why_not_inserted(self.trials, order, visit, alone), True
        if order.splittable and any((*order.demand, *order.pickup)):
            why, could_fit = why_not_in_parts(self.trials, order, visit)
            if could_fit and order.skip_cost is not None:
                return self._cheaper_to_skip(order.skip_cost, alone), True
            return why, could_fit
        why = why_not_alone(alone)
        if why.rule in ("capacity", "compartments") and can_go_in_parts(self.trials, order, visit):
            why = replace(why, remedy=with_alternative(why.remedy, "make the order splittable."))
        return why, False

    def _missing_visit(self, order: Order) -> Visit:
        if order.visits == 1:
            return Visit(order=order.id)
        used = self.windows_used[order.id]
        pattern = max(order.patterns, key=lambda option: len(used.intersection(option)))
        window = next((window for window in pattern if window not in used), pattern[0])
        return Visit(order=order.id, window=window)

    def _cheaper_to_skip(self, skip_cost: float, feasible: Sequence[Trial]) -> Violation:
        remedy = "Remove its skip cost so that it must be served"
        if not any(self.trials.is_free(trial.vehicle) for trial in feasible):
            remedy += ", and add a vehicle if there is no room"
        elif self.scenario.objective != "vehicles":  # there, no cost outweighs a vehicle
            remedy += ", or raise that cost"
        is_money = self.scenario.objective == "cost"
        price = Units(self.scenario).money(skip_cost) if is_money else number(skip_cost)
        return Violation(
            rule="cheaper_to_skip",
            detail=f"it is optional, and the plan pays its skip cost of {price} instead",
            remedy=f"{remedy}.",
        )
