"""Describes an edit in words: its cost, the rules that it breaks, and its steps."""

from collections.abc import Iterable

from ...evaluation import Effect
from ...files.exports.calls import vehicle_name
from ...model import Scenario, Violation
from ...model.units import Units
from .draft import Draft

_RULES = {
    "access": "Vehicle too large",
    "allowed_vehicles": "Vehicle not allowed",
    "break": "Break",
    "capacity": "Over capacity",
    "goods": "Goods not on board",
    "intake": "Depot intake",
    "lock": "Locked",
    "max_km": "Max distance",
    "max_ride_min": "Max ride time",
    "max_working_min": "Max working time",
    "release": "Release time",
    "shift": "End of shift",
    "unreachable": "No road",
    "window": "Time window",
}


def rule_names(violations: Iterable[Violation]) -> list[str]:
    rules = dict.fromkeys(violation.rule for violation in violations)
    return [_RULES.get(rule) or rule.replace("_", " ").capitalize() for rule in rules]


def price(scenario: Scenario, effect: Effect) -> str:
    """The change in the objective, followed by the change in cost if cost is not the objective."""
    units, parts = Units(scenario), []
    if scenario.objective == "vehicles" and effect.vehicles:
        parts.append(_signed(effect.vehicles, 0, "vehicle" + "s" * (abs(effect.vehicles) > 1)))
    if scenario.objective != "cost":
        distance = "" if scenario.unitless else "km"
        unit = distance if scenario.objective == "vehicles" else units.objective_unit
        parts.append(_signed(effect.value, 1, unit))
    if scenario.has_cost_rates:
        parts.append(_signed(effect.cost, 2, scenario.settings.currency))
    return ", ".join(parts)


def _signed(value: float, decimals: int, unit: str) -> str:
    sign = "−" if round(value, decimals) < 0 else "+"
    return f"{sign}{abs(value):,.{decimals}f} {unit}".strip()


def steps(draft: Draft) -> list[str]:
    """The draft's changes as instructions, starting with the newly served orders."""
    scenario, orders = draft.scenario, draft.problem.orders
    before = {(v.order, r.vehicle) for r in draft.plan.sequences for v in r.visits}
    after = dict.fromkeys((v.order, r.vehicle) for r in draft.sequences for v in r.visits)
    new = {visit.order for visit in draft.added}
    moved = sorted((pair for pair in after if pair not in before), key=lambda p: p[0] not in new)
    return [
        *(
            f"{'Give' if order in new else 'Move'} {orders[order].label} to "
            f"{vehicle_name(scenario, vehicle)}"
            for order, vehicle in moved
        ),
        *(f"Reorder the stops of {vehicle_name(scenario, v)}" for v in _reordered(draft)),
        *(f"Leave out {orders[visit.order].label}" for visit in draft.dropped),
    ]


def _reordered(draft: Draft) -> list[str]:
    """The vehicles whose remaining stops are in a different sequence."""
    found = []
    for old in draft.plan.sequences:
        if new := draft.changed.get(old.vehicle):
            kept = set(old.visits) & set(new.route.visits)
            if [v for v in old.visits if v in kept] != [v for v in new.route.visits if v in kept]:
                found.append(old.vehicle)
    return found
