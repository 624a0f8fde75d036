"""What a report's figures rest on."""

from ...model import Plan, VehicleType
from ...model.notices import is_alert
from ...model.units import OBJECTIVE_LABELS, Units, number

_MOST_LISTED = 20


def assumptions(plan: Plan) -> list[str]:
    scenario, units = plan.scenario, Units(plan.scenario)
    goal = OBJECTIVE_LABELS[scenario.objective].lower()
    depots = [
        f"Depot: {d.label}, open {units.window((d.opens, d.closes))}." for d in scenario.depots
    ]
    return [
        *filter(None, [scenario.description, units.travel_source]),
        f"Objective: serve as much as possible, then the least {goal}.",
        *_first(depots, "depots"),
        *_first([_about(kind, units) for kind in scenario.vehicle_types], "vehicle types"),
        *(notice for notice in plan.warnings if not is_alert(notice)),
    ]


def _first(lines: list[str], what: str) -> list[str]:
    more = len(lines) - _MOST_LISTED
    return [*lines[:_MOST_LISTED], *[f"Further {what}, not listed: {more:,}."] * (more > 0)]


def _about(kind: VehicleType, units: Units) -> str:
    facts = [f"{'unlimited' if kind.count is None else kind.count} available"]
    facts += [units.load(amount, at) for at, amount in enumerate(kind.capacity) if amount]
    if kind.names[: kind.count]:
        facts[0] += f" ({', '.join(kind.names[: kind.count])})"
    if kind.compartments:
        facts.append(f"compartments of {' + '.join(map(number, kind.compartments))}")
    for verb, place in (("starts", kind.start), ("ends", kind.end)):
        if place:
            facts.append(f"{verb} at {place.label or 'a place of its own'}")
    if rest := kind.driving_break:
        facts.append(f"{units.span(rest.minutes)} of rest per {units.span(rest.after_min)} driven")
    if kind.overtime_after_min is not None:
        facts.append(f"overtime after {units.span(kind.overtime_after_min)}")
    facts += [
        f"{number(rate, 4)} {units.scenario.settings.currency} {name.replace('_', ' ')}"
        for name, rate in kind.costs
        if rate
    ]
    if kind.fuel_l_per_100km:
        facts.append(f"{number(kind.fuel_l_per_100km)} L per 100 km")
        facts.append(f"{number(kind.co2_kg_per_l)} kg of CO₂ per L")
    return f"Vehicle type {kind.id}: {', '.join(facts)}."
