"""Compares two outcomes in words. Serving fewer orders is never called a saving."""

from collections.abc import Sequence

from ..model import Plan
from ..model.units import OBJECTIVE_LABELS, Units, counted
from .details import Variation
from .outcome import TOLERANCE, Outcome

PlanOrOutcome = Plan | Outcome
WITHIN_VARIATION = "within the random variation between runs"
_NO_VARIATION = Variation()


def measure_name(outcome: Outcome) -> str:
    return OBJECTIVE_LABELS[outcome.scenario.objective].split(",")[0]


def percent(share: float) -> str:
    return "under 0.1%" if 0 < share < 0.0005 else f"{share:.1%}"


def signed_percent(share: float) -> str:
    return f"{round(share, 3) + 0:+.1%}"


def why_not_comparable(base: PlanOrOutcome, plan: PlanOrOutcome) -> str:
    """Why a plan cannot fairly be compared with the base. Empty if it can."""
    before, after = Outcome.of(base), Outcome.of(plan)
    if any(visits > before.missed.get(order, 0) for order, visits in after.missed.items()):
        return f"leaves {counted(len(after.missed), 'order')} unserved"
    return f"breaks a rule ({after.violations[0].detail})" if after.violations else ""


def is_noise(difference: float, total: float, variation: Variation) -> bool:
    return TOLERANCE * total < abs(difference) < variation.share * total


def is_real_effect(before: Outcome, after: Outcome, variation: Variation) -> bool:
    """Whether the difference is real: the plans are comparable, and it is not random variation."""
    difference = abs(after.measure - before.measure)
    return not why_not_comparable(before, after) and (
        difference >= variation.share * before.measure
        and (difference > TOLERANCE * before.measure or before.cost.total != after.cost.total)
    )


def describe_difference(
    base: PlanOrOutcome, plan: PlanOrOutcome, variation: Variation = _NO_VARIATION
) -> str:
    """One sentence that compares `plan` with `base`."""
    old, new = Outcome.of(base), Outcome.of(plan)
    show, name = Units(new.scenario).objective, measure_name(new)
    before, after = old.measure, new.measure
    if (problem := why_not_comparable(old, new)) and after > before:
        return f"It {problem}, and {name.lower()} also rises to {show(after)}."
    if problem:
        return f"It {problem}, so its {name.lower()} of {show(after)} does not count as a saving."
    if len(new.plans) > 1:
        name += f" over {len(new.plans)} days"
    if abs(after - before) <= TOLERANCE * before:
        text = f"{name} stays at {show(after)}"
    else:
        share = f" ({percent(abs(after / before - 1))})" if before else ""
        verb = "falls" if after < before else "rises"
        text = f"{name} {verb} by {show(abs(after - before))}{share} to {show(after)}"
    if is_noise(after - before, before, variation):
        text += f", a difference {WITHIN_VARIATION} ({percent(variation.share)})"
    elif abs(more := new.totals.vehicles - old.totals.vehicles) > variation.vehicles:
        text += f", with {counted(abs(more), 'more vehicle' if more > 0 else 'fewer vehicle')}"
    if (gained := len(old.missed) - len(new.missed)) > 0:
        text += f", and it serves {counted(gained, 'more order')}"
    elif new.missed:
        text += f"; both plans leave {counted(len(new.missed), 'order')} unserved"
    if new.skipped != old.skipped:
        text += f"; it skips {counted(new.skipped, 'optional order')} instead of {old.skipped}"
    return f"{text}."


def summary(plans: PlanOrOutcome | Sequence[Plan]) -> str:
    """The key figures that identify a baseline on every page and in every report."""
    outcome = Outcome.of(plans)
    units, parts = Units(outcome.scenario), []
    if outcome.scenario.has_cost_rates:
        parts.append(units.money(outcome.cost.total))
    if outcome.scenario.objective in ("time", "duration"):
        parts.append(f"{units.objective(outcome.measure)} of {measure_name(outcome).lower()}")
    most = "up to " * (len(outcome.plans) > 1)
    parts += [
        units.distance(outcome.totals.distance),
        most + counted(outcome.totals.vehicles, "vehicle"),
    ]
    if (settings := outcome.scenario.settings).balance_weight:
        spread = units.spread(outcome.spread_of(settings.balance))
        parts.append(f"a spread of {spread} in {settings.balance.replace('_', ' ')} between routes")
    if outcome.missed:
        parts.append(f"{counted(len(outcome.missed), 'order')} unserved")
    return ", ".join(parts)
