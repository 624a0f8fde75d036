"""What a study found, in sentences and rows. Serving less is never called a saving."""

from ..files.exports.rows import Row
from ..model import Plan
from ..model.units import OBJECTIVE_LABELS, Units, counted
from .study import Case, Study

_PER_UNIT = "Cost per unit"
_NOTICEABLE = 0.001

Runs = list[tuple[Case, Plan]]


def measure(plan: Plan) -> float:
    """The objective, without any charge for imbalance."""
    charge = plan.scenario.settings.balance_weight * plan.spread
    return plan.objective - (0 if plan.scenario.objective == "vehicles" else charge)


def shortcoming(base: Plan, plan: Plan) -> str:
    """Why a plan's figure cannot be set against the base's; empty if it can."""
    missed = {order.id: order.missing_visits for order in base.missed}
    if any(order.missing_visits > missed.get(order.id, 0) for order in plan.missed):
        return f"leaves {counted(len(plan.missed), 'order')} unserved"
    return f"breaks a rule ({plan.violations[0].detail})" if plan.violations else ""


def verdict(base: Plan, plan: Plan) -> str:
    """One sentence on `plan` against `base`."""
    units, name = Units(plan.scenario), OBJECTIVE_LABELS[plan.scenario.objective].split(",")[0]
    if problem := shortcoming(base, plan):
        return (
            f"It {problem}, so its {name.lower()} of {units.objective(measure(plan))} is no saving."
        )
    before, after = measure(base), measure(plan)
    if abs(after - before) <= 5e-5 * before:
        text = f"{name} stays at {units.objective(after)}"
    else:
        share = f" ({abs(after / before - 1):.1%})" if before else ""
        verb, change = "falls" if after < before else "rises", units.objective(abs(after - before))
        text = f"{name} {verb} by {change}{share} to {units.objective(after)}"
    if more := plan.totals.vehicles - base.totals.vehicles:
        text += f", with {counted(abs(more), 'more vehicle' if more > 0 else 'fewer vehicle')}"
    if (gained := len(base.missed) - len(plan.missed)) > 0:
        text += f", and it serves {counted(gained, 'more order')}"
    elif plan.missed:
        text += f"; both plans leave {counted(len(plan.missed), 'order')} unserved"
    if len(plan.skipped) != len(base.skipped):
        text += (
            f"; it skips {counted(len(plan.skipped), 'optional order')}, not {len(base.skipped)}"
        )
    return f"{text}."


def headline(study: Study) -> str:
    if len(planned := study.planned) < 2:
        return "There is nothing to compare yet."
    (_, base), *others = planned
    if study.kind in ("compare", "traffic"):
        return f"{others[0][0].label}: {verdict(base, others[0][1])}"
    fair = [(case, plan) for case, plan in others if not shortcoming(base, plan)]
    if not fair:
        return "Every change leaves orders unserved, or breaks a rule."
    if study.kind == "trade-off":
        by_fleet = fair[0][0].parameter == "fleet"
        return _smallest_fleet(base, fair, others) if by_fleet else _most_even(base, fair)
    case, plan = max(fair, key=lambda pair: abs(measure(pair[1]) - measure(base)))
    text = f"The largest effect is from {case.label}. {verdict(base, plan)}"
    if short := len(others) - len(fair):
        text += f" {counted(short, 'case')} cannot be served in full."
    return text


def _smallest_fleet(base: Plan, fair: Runs, every: Runs) -> str:
    used = base.totals.vehicles
    plan = min((plan for _, plan in fair), key=lambda p: (p.totals.vehicles, measure(p)))
    if (fewest := plan.totals.vehicles) < used:
        return f"The smallest fleet found to serve as much is {fewest}. {verdict(base, plan)}"
    text = f"No fleet smaller than {used} was found to serve as much."
    if used == 1:
        text = "One vehicle is enough."
    if smaller := [run for run in every if run[0].factor < used]:
        case, plan = max(smaller, key=lambda run: run[0].factor)
        text += f" With {case.factor:g}, the best plan {shortcoming(base, plan)}."
    case, plan = min(fair, key=lambda run: (measure(run[1]), run[0].factor))
    if measure(plan) < (1 - _NOTICEABLE) * measure(base):
        text += f" {case.label}: {verdict(base, plan)}"
    return text


def _most_even(base: Plan, fair: Runs) -> str:
    plan = min((plan for _, plan in fair), key=lambda p: (p.spread, measure(p)))
    show = Units(plan.scenario).spread
    return (
        f"The spread can go from {show(base.spread)} to {show(plan.spread)}. {verdict(base, plan)}"
    )


def figures(plan: Plan) -> dict[str, float | None]:
    """The measures that studies compare, by their headings."""
    scenario, totals, currency = plan.scenario, plan.totals, plan.scenario.settings.currency
    km, hours, an_hour = ("", "", 1) if scenario.unitless else (" (km)", " (h)", 60)
    found: dict[str, float | None] = {}
    if scenario.has_cost_rates:
        found[f"Cost ({currency})"] = plan.cost.total
        each = plan.cost.total / totals.carried if totals.carried else None
        if not any(kind.compartments for kind in scenario.vehicle_types):  # several products
            found[f"{_PER_UNIT} ({currency}/{scenario.dimensions[0]})"] = each
    found |= {
        f"Distance{km}": totals.distance,
        f"Driving{hours}": totals.driving_min / an_hour,
        f"Working{hours}": totals.working_min / an_hour,
        f"Waiting{hours}": totals.waiting_min / an_hour,
        "Vehicles": totals.vehicles,
        "Full (%)": plan.fullness and 100 * plan.fullness,
        "Unserved orders": len(plan.missed),
    }
    if any(order.skip_cost is not None for order in scenario.orders):
        found["Skipped orders"] = len(plan.skipped)
    return found


def cost_pairs(base: Plan, plan: Plan) -> dict[str, tuple[float, float]]:
    """Each component that costs something in either plan."""
    pairs = {name: (amount, getattr(plan.cost, name)) for name, amount in vars(base.cost).items()}
    return {name: pair for name, pair in pairs.items() if any(pair)}


def _rounded(name: str, value: float | None) -> float | None:
    return value and round(value, 4 if name.startswith(_PER_UNIT) and abs(value) < 10 else 1) + 0


def case_rows(study: Study) -> list[Row]:
    base, rows = study.results[0].plan, []
    for result in study.results:
        row: Row = {"Case": result.case.label, "Change": result.error or "not run"}
        if base and (plan := result.plan):
            change = f"{measure(plan) / measure(base) - 1:+.1%}" if measure(base) else ""
            change = "none" if change[1:] == "0.0%" else change
            row["Change"] = "" if plan is base else shortcoming(base, plan) or change
            row |= {name: _rounded(name, value) for name, value in figures(plan).items()}
        rows.append(row)
    return rows


def difference_rows(base: Plan, plan: Plan) -> list[Row]:
    before, after = figures(base), figures(plan)
    for name, pair in cost_pairs(base, plan).items():
        what = "skipped orders" if name == "skipped" else name
        label = f"Cost of {what} ({plan.scenario.settings.currency})"
        before[label], after[label] = pair
    return [
        {
            "Measure": name,
            "Before": _rounded(name, old),
            "After": _rounded(name, new),
            "Difference": _rounded(name, new - old),
        }
        for name, old in before.items()
        if old is not None and (new := after.get(name)) is not None
    ]


def traffic_rows(study: Study) -> list[Row]:
    plans = {(case.parameter, case.factor): plan.totals for case, plan in study.planned}
    rows = []
    for size in sorted(
        size for name, size in plans if name == "timed" and ("worst", size) in plans
    ):
        worst, timed = plans["worst", size], plans["timed", size]
        row: Row = {"Orders": size}
        for label, field in (("Minutes", "driving_min"), ("Km", "distance"), ("Routes", "trips")):
            one, other = getattr(worst, field), getattr(timed, field)
            row[f"{label}, worst"], row[f"{label}, timed"] = round(one, 1), round(other, 1)
            row[f"{label} saved"] = round(one - other, 1)
        rows.append(row)
    return rows
