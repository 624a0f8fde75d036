"""A depot may need a minimum quantity of pick-ups each day."""

from collections.abc import Iterator, Sequence

from ...model import Intake, Problem, RoutePlan, Violation
from ...model.clock import DAY
from ...model.units import Units
from ..schedule import TOLERANCE


def daily_intake(problem: Problem, routes: Sequence[RoutePlan]) -> Iterator[Intake]:
    """The quantity that arrives each day at each depot that has a minimum."""
    for depot in problem.scenario.depots:
        if not depot.min_daily_intake:
            continue
        amounts = dict.fromkeys(problem.open_days(depot), 0.0)
        last_day = max(amounts)
        for planned in routes:
            for arrival, amount in planned.unloads if planned.depot == depot.id else ():
                day = int((arrival + TOLERANCE) // DAY)
                if arrival <= (last_day + 1) * DAY + TOLERANCE:  # the last midnight still counts
                    amounts[min(day, last_day)] += amount
        for day, amount in amounts.items():
            yield Intake(depot=depot.id, day=day, amount=amount, minimum=depot.min_daily_intake)


def intake_violations(problem: Problem, intake: Sequence[Intake]) -> Iterator[Violation]:
    units = Units(problem.scenario)
    for day in intake:
        if day.amount < day.minimum - TOLERANCE:
            yield Violation(
                rule="intake",
                detail=f"depot {day.depot} receives {units.load(day.amount)} on day {day.day + 1}, "
                f"but needs {units.load(day.minimum)}",
                remedy="Lower its minimum intake, or base another vehicle there.",
            )
