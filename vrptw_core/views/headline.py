"""A plan's headline figures, for the top of a page or a report."""

from dataclasses import dataclass

from ..model import Plan
from ..model.units import Units, counted, number


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    note: str


def headline_figures(plan: Plan) -> list[Figure]:
    scenario, totals, units = plan.scenario, plan.totals, Units(plan.scenario)
    orders, found = sum(order.visits > 0 for order in scenario.orders), []

    def hours(minutes: float) -> str:
        return number(minutes, 0) if scenario.unitless else f"{minutes / 60:,.1f} h"

    if plan.cost.total:
        each = plan.cost.total / (totals.carried or totals.stops)
        unit = scenario.dimensions[0] if totals.carried else "stop"
        note = f"{units.money(each, 0 if each >= 100 else 2 if each >= 1 else 3)} / {unit}"
        found.append(Figure("Cost", units.money(plan.cost.total, 0), note))
    driving = (
        f"{number(totals.driving_min)} min"
        if not scenario.unitless
        else f"{number(totals.service_min, 0)} in service"
    )
    driving += (
        f", {totals.delay_min / totals.driving_min:.0%} traffic" if totals.delay_min > 0 else ""
    )
    late = f", {units.span(totals.late_min)} late" if totals.late_min else ""
    found += [
        Figure(
            "Distance",
            units.distance(totals.distance),
            f"{units.distance(totals.distance / max(totals.stops, 1))} a stop",
        ),
        Figure("Driving", hours(totals.driving_min), driving),
        Figure("Working", hours(totals.working_min), f"{hours(totals.waiting_min)} waiting{late}"),
        Figure("Vehicles", f"{totals.vehicles:,}", counted(totals.trips, "trip")),
        Figure(
            "Served",
            f"{orders - len(plan.unserved):,} of {orders:,}",
            counted(totals.stops, "stop"),
        ),
    ]
    if plan.fullness is not None:
        found.append(
            Figure(
                "How full",
                f"{plan.fullness:.0%}",
                f"{number(totals.carried, 0)} {scenario.dimensions[0]}",
            )
        )
    return found
