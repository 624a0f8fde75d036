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

    def duration(minutes: float) -> str:
        return number(minutes, 0) if scenario.unitless else units.duration(round(minutes))

    # With compartments each dimension is a product, so the first one is not the whole load.
    has_tanks = any(route.compartments for route in plan.routes)
    carried = 0 if has_tanks else totals.carried
    if plan.cost.total:
        each = plan.cost.total / (carried or totals.stops or 1)
        unit = scenario.dimensions[0] if carried else "stop"
        note = f"{units.money(each, 0 if each >= 100 else 2 if each >= 1 else 3)} / {unit}"
        if plan.cost.skipped:
            note = f"{units.money(plan.cost.skipped, 0)} is for skipped orders"
        found.append(Figure("Cost", units.money(plan.cost.total, 0), note))
    driving_note = f"{duration(totals.service_min)} of service"
    if totals.delay_min > 0:
        driving_note = f"{totals.delay_min / totals.driving_min:.0%} is traffic delay"
    served = orders - len({*(order.id for order in plan.unserved), *plan.failed})
    late = f", {units.duration(totals.late_min)} late" if totals.late_min else ""
    found += [
        Figure(
            "Distance",
            units.distance(totals.distance),
            f"{units.distance(totals.distance / max(totals.stops, 1))} per stop",
        ),
        Figure("Driving", duration(totals.driving_min), driving_note),
        Figure(
            "Working",
            duration(totals.working_min),
            f"{duration(totals.waiting_min)} waiting{late}",
        ),
        Figure("Vehicles", f"{totals.vehicles:,}", counted(totals.trips, "trip")),
        Figure("Served", f"{served:,} of {orders:,}", _served_note(plan)),
    ]
    if plan.fullness is not None:
        note = f"{number(totals.carried, 0)} {scenario.dimensions[0]}"
        if has_tanks:
            tanks = [tank for r in plan.routes for trip in r.compartments for tank in trip]
            note = f"{sum(bool(tank.dimension) for tank in tanks):,} of {len(tanks):,} compartments"
        found.append(Figure("Capacity used", f"{plan.fullness:.0%}", note))
    return found


def _served_note(plan: Plan) -> str:
    if progress := plan.scenario.progress:
        failed = len(plan.failed)
        # If drivers report by phone, stops that are only assumed from the time are counted
        # separately.
        has_phones = any(state.confirmed for state in progress.vehicles)
        assumed = (len(progress.outcomes) - len(progress.reports)) * has_phones
        others = ((assumed, "assumed"), (failed, "failed"))
        done = f"{len(progress.outcomes) - failed - assumed:,} done"
        return ", ".join([done, *(f"{count:,} {what}" for count, what in others if count)])
    return f"{len(plan.skipped):,} skipped" if plan.skipped else counted(plan.totals.stops, "stop")
