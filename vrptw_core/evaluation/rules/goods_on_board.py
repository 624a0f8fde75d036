"""Once the day has started, goods stay in the vehicle that has them."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    problem, past, vehicle = route.problem, route.past, route.route.vehicle
    if not problem.under_way:
        return
    name_of = problem.scenario.name_of
    if past and past.has_finished:
        state = "has stopped" if past.stopped_at else "has finished the day"
        yield Violation(rule="goods", detail=f"{name_of(vehicle)} {state}", remedy="Plan again.")
    for number, trip in enumerate(route.trips):
        for visit in (
            task.visit for task in trip if not (past and problem.is_on_board(task.visit, past))
        ):
            if (carrier := problem.carriers.get(visit)) and not visit.is_part:
                yield Violation(
                    rule="goods",
                    detail=f"the goods of {visit.order} are on board with {name_of(carrier)}",
                    remedy=f"Keep the order with {name_of(carrier)}.",
                    order=visit.order,
                )
            elif past and number == 0 and problem.needs_loading(visit):
                yield Violation(
                    rule="goods",
                    detail=f"{name_of(vehicle)} has left without the goods of {visit.order}",
                    remedy="Load them on a new trip, or on a vehicle that is at the depot.",
                    order=visit.order,
                )
