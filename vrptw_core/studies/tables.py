"""A study's results as table rows for a page, a report or a spreadsheet."""

from ..files.exports.rows import Row
from ..model.notices import listing
from ..model.units import Units, counted
from .answers import WORKING_DAYS, current_fleet, per_year
from .decisions.fleet import fleet_label
from .findings import (
    WITHIN_VARIATION,
    PlanOrOutcome,
    is_noise,
    is_real_effect,
    measure_name,
    signed_percent,
    why_not_comparable,
)
from .outcome import Outcome
from .study import Study, outcome_of

BASELINE, BETTER_BASELINE = "Baseline", "Improved baseline"
_PER_UNIT = "Cost per unit"
_DETAILS = (_PER_UNIT, "Driving", "Waiting", "Capacity", "Fuel")
# These do not add up over days.
_NOT_YEARLY = (_PER_UNIT, "Vehicles", "Capacity", "Unserved", "Skipped")
_COST_PARTS = {
    "driving": "driving time",
    "working": "working time",
    "waiting": "waiting time",
    "skipped": "skipped orders",
}
_FLEET_PARTS = {
    "owning": "Ownership cost",
    "running": "Running cost",
    "courier": "Courier cost",
    "total": "Total",
}
_DAYS_NOT_FITTING = "Days with too few vehicles"


def figures(plans: PlanOrOutcome) -> dict[str, float | None]:
    """The measures that studies compare, by their headings."""
    outcome = Outcome.of(plans)
    scenario, totals, cost = outcome.scenario, outcome.totals, outcome.cost.total
    km, hours, per_hour = ("", "", 1) if scenario.unitless else (" (km)", " (h)", 60)
    found: dict[str, float | None] = {}
    if scenario.has_cost_rates:
        currency = scenario.settings.currency
        found[f"Cost ({currency})"] = cost
        # Tanks hold several products.
        if not any(kind.compartments for kind in scenario.vehicle_types):
            each = cost / totals.carried if totals.carried else None
            found[f"{_PER_UNIT} ({currency}/{scenario.dimensions[0]})"] = each
    found |= {
        f"Distance{km}": totals.distance,
        f"Driving time{hours}": totals.driving_min / per_hour,
        f"Working time{hours}": totals.working_min / per_hour,
        f"Waiting time{hours}": totals.waiting_min / per_hour,
        "Vehicles": totals.vehicles,
        "Capacity used (%)": outcome.fullness and 100 * outcome.fullness,
        "Unserved orders": len(outcome.missed),
    }
    if any(order.skip_cost is not None for order in scenario.orders):
        found["Skipped orders"] = outcome.skipped
    if outcome.fuel_and_co2:
        found["Fuel (L)"], found["CO₂ (kg)"] = outcome.fuel_and_co2
    return found


def cost_pairs(base: PlanOrOutcome, plan: PlanOrOutcome) -> dict[str, tuple[float, float]]:
    """Each component that costs something in either plan."""
    pairs = {name: (amount, getattr(plan.cost, name)) for name, amount in vars(base.cost).items()}
    return {name: pair for name, pair in pairs.items() if any(pair)}


def _rounded(name: str, value: float | None) -> float | None:
    is_fine = name.startswith(_PER_UNIT) and abs(value or 0) < 10
    return value and round(value, 4 if is_fine else 2 if name.startswith("Cost") else 1) + 0


def _rounded_figures(plans: PlanOrOutcome) -> Row:
    return {name: _rounded(name, value) for name, value in figures(plans).items()}


def _change(study: Study, base: Outcome, found: Outcome) -> str:
    if problem := why_not_comparable(base, found):
        return problem
    difference = found.measure - base.measure
    change = f"{difference / base.measure:+.1%}" if base.measure else ""
    if change[1:] == "0.0%":
        return "no change"
    is_small = is_noise(difference, base.measure, study.details.variation)
    return f"{change}, {WITHIN_VARIATION}" if is_small else change


def _spread(study: Study, outcome: Outcome) -> Row:
    """The spread column of a trade-off study. Empty in any other study."""
    case = study.results[-1].case
    if case.parameter != "balance":
        return {}
    balance = case.scenario.settings.balance
    unit = case.scenario.dimensions[0] if balance == "load" else "min"
    return {f"Spread ({unit})": round(outcome.spread_of(balance), 1)}


def case_rows(study: Study, working_days: int = WORKING_DAYS) -> list[Row]:
    base, rows = outcome_of(study.by_change[0]), list[Row]()
    change = f"Change in {measure_name(base).lower()}" if base else "Change"
    for index, results in enumerate(study.by_change):
        error = next((result.error for result in results if result.error), "not run")
        row: Row = {"Case": results[0].case.label, change: error}
        if base and (found := outcome_of(results)):
            row[change] = _change(study, base, found) if index else ""
            row |= _spread(study, found)
            if base.scenario.has_cost_rates and not base.scenario.unitless:
                yearly = round(per_year(base, found.cost.total - base.cost.total, working_days))
                is_real = is_real_effect(base, found, study.details.variation)
                row[f"Change per year ({base.scenario.settings.currency})"] = (
                    yearly if is_real else None
                )
            row |= _rounded_figures(found)
        rows.append(row)
    if study.better_baseline:
        started = {"Case": BASELINE, change: "", **_rounded_figures(Outcome.of(study.baseline))}
        rows[0]["Case"] = BETTER_BASELINE
        rows.insert(0, dict.fromkeys(rows[0]) | started)
    elif study.baseline and study.kind != "traffic":
        rows[0]["Case"] = BASELINE
    return rows


def without_detail_columns(row: Row) -> Row:
    """Drops the less important columns, so that the table fits on a sheet of paper."""
    return {name: value for name, value in row.items() if not name.startswith(_DETAILS)}


def difference_rows(
    base: PlanOrOutcome,
    plan: PlanOrOutcome,
    *,
    started: PlanOrOutcome | None = None,
    working_days: int = 0,
) -> list[Row]:
    """`started` is the baseline, if `base` is a better plan for the same inputs."""
    sides = {"Before": base} if started is None else {BASELINE: started, BETTER_BASELINE: base}
    columns = {label: figures(side) for label, side in (*sides.items(), ("After", plan))}
    for name in cost_pairs(base, plan):
        what = _COST_PARTS.get(name, name)
        for column, side in zip(columns.values(), (*sides.values(), plan), strict=True):
            column[f"Cost of {what} ({plan.scenario.settings.currency})"] = getattr(side.cost, name)
    *_, before, after = columns.values()
    rows = []
    for name, old in before.items():
        if old is not None and (new := after.get(name)) is not None:
            row: Row = {"Measure": name}
            row |= {label: _rounded(name, column.get(name)) for label, column in columns.items()}
            row["Difference"] = _rounded(name, new - old)
            if working_days and not plan.scenario.unitless:
                yearly = round(per_year(Outcome.of(base), new - old, working_days))
                row["Per year"] = None if name.startswith(_NOT_YEARLY) else yearly
            rows.append(row)
    return rows


def before_and_after_rows(study: Study, after: Outcome, working_days: int) -> list[Row]:
    """A difference that may be random variation gets no yearly figure."""
    base = study.outcomes[0][1]
    if study.kind == "fleet":
        return _fleets_side_by_side(study, after, working_days)
    return difference_rows(
        base,
        after,
        started=Outcome.of(study.baseline) if study.better_baseline else None,
        working_days=working_days * is_real_effect(base, after, study.details.variation),
    )


def heading(study: Study, name: str, *, in_money: bool = False) -> str:
    scenario = study.outcomes[0][1].scenario
    is_money = in_money and scenario.has_cost_rates
    unit = scenario.settings.currency if is_money else Units(scenario).objective_unit
    return f"{name} ({unit})" if unit else name


def _fleet_heading(study: Study, part: str) -> str:
    """Without cost rates, the "running" part is the objective, such as distance."""
    base = study.outcomes[0][1]
    is_objective = part == "running" and not base.scenario.has_cost_rates
    return heading(study, measure_name(base) if is_objective else _FLEET_PARTS[part], in_money=True)


def _fleets_side_by_side(study: Study, after: Outcome, working_days: int) -> list[Row]:
    best = study.details.fleets[0]
    current = current_fleet(study) or best
    pairs: dict[str, tuple[float, float]] = {
        f"Vehicles: {name}": (current.counts[name], count)
        for name, count in best.counts.items()
        if count or current.counts[name]
    }
    if len(study.days) > 1:
        pairs[_DAYS_NOT_FITTING] = len(current.days_not_fitting), len(best.days_not_fitting)
    pairs["Unserved visits"] = current.unserved, best.unserved
    not_yearly = set(pairs)
    for part in _FLEET_PARTS:
        if any(pair := (getattr(current, part), getattr(best, part))):
            pairs[_fleet_heading(study, part)] = pair
    emitted = after.fuel_and_co2_of([current.km]), after.fuel_and_co2_of([best.km])
    if emitted[0] and emitted[1]:
        pairs["Fuel (L)"], pairs["CO₂ (kg)"] = zip(emitted[0], emitted[1], strict=True)
    return [
        {
            "Measure": name,
            "Current fleet": round(old, 2),
            "Best fleet": round(new, 2),
            "Difference": round(new - old, 2) + 0,
            "Per year": None
            if name in not_yearly or current.days_not_fitting
            else round(per_year(after, new - old, working_days)),
        }
        for name, (old, new) in pairs.items()
    ]


def entry_rows(study: Study, working_days: int = WORKING_DAYS) -> list[Row]:
    """A row for each site, fleet, time window or customer. Other studies get one per case."""
    if study.kind == "traffic":
        return traffic_rows(study)
    make = {"depot": _sites, "fleet": _fleets, "windows": _windows, "customers": _customers}
    if study.kind not in make or not study.outcomes:
        return case_rows(study, working_days)
    return make[study.kind](study, working_days)


def _sites(study: Study, _: int) -> list[Row]:
    base, sites = study.outcomes[0][1], study.details.sites
    positions = [", ".join(map(str, s.spot)) if isinstance(s.spot, tuple) else "" for s in sites]
    says_more = any(
        position_text not in ("", site.label)
        for site, position_text in zip(sites, positions, strict=True)
    )
    return [
        {
            "Site": site.label,
            **({"Position": position} if says_more else {}),
            heading(study, measure_name(base)): site.measure and round(site.measure, 2),
            "Change": site.problem or signed_percent((site.measure or 0) / (base.measure or 1) - 1),
            "Based on": "full search" if site.is_finalist else "quick search",
        }
        for site, position in zip(sites, positions, strict=True)
    ]


def _fleets(study: Study, _: int) -> list[Row]:
    options, scenario, rows = study.details.fleets, study.outcomes[0][1].scenario, []
    parts = [part for part in ("owning", "courier") if any(getattr(o, part) for o in options)]
    for option in sorted(options, key=lambda option: (option.size, option.total)):
        marks = " (best)" * (option is options[0]) + " (current)" * option.is_present
        row: Row = {"Fleet": fleet_label(scenario, option.counts) + marks, "Vehicles": option.size}
        for part in (*parts, "running", "total"):
            row[_fleet_heading(study, part)] = round(getattr(option, part), 2)
        if len(study.days) > 1:
            row[_DAYS_NOT_FITTING] = ", ".join(option.days_not_fitting)
        rows.append(row | {"Unserved visits": option.unserved})
    return rows


def _windows(study: Study, working_days: int) -> list[Row]:
    base, rows = study.outcomes[0][1], []
    for entry in study.details.windows:
        is_small = is_noise(entry.saving, base.objective, study.details.variation)
        note = WITHIN_VARIATION * is_small if entry.is_tried else "not tried"
        row: Row = {"Customer": entry.label, "Time window": entry.windows}
        row[heading(study, "Saving")] = round(entry.saving, 2) if entry.is_tried else None
        if not base.scenario.unitless:
            yearly = round(per_year(base, entry.saving, working_days))
            row[heading(study, "Saving per year")] = None if note else yearly
        fits = entry.serves_more and f"makes room for {counted(entry.serves_more, 'more visit')}"
        rows.append(row | {"Note": fits or note})
    return _without_empty_notes(rows)


def _customers(study: Study, working_days: int) -> list[Row]:
    base, rows = Outcome.of(study.baseline), []
    scenario, entries = base.scenario, study.details.customers
    total = sum(entry.shown_for(scenario).total for entry in entries) or 1
    for entry in entries:
        share = entry.shown_for(scenario)
        row: Row = {"Customer": entry.label}
        if len(base.plans) > 1:
            row["Orders"] = entry.orders
        row[heading(study, "Cost to serve", in_money=True)] = round(share.total, 2)
        row["Share (%)"] = round(100 * share.total / total, 1)
        for part, value in share:
            row[part.replace("_", " ").capitalize()] = round(value, 2) + 0
        if len(scenario.dimensions) == 1 and any(each.quantity for each in entries):
            each = round(share.total / entry.quantity, 4) if entry.quantity else None
            row[f"Per {scenario.dimensions[0].removesuffix('s')}"] = each
        if not scenario.unitless:
            yearly = round(per_year(base, share.total, working_days))
            row[heading(study, "Per year", in_money=True)] = yearly
        rows.append(row | {"Note": entry.status})
    return _without_empty_notes(rows)


def _without_empty_notes(rows: list[Row]) -> list[Row]:
    if any(row["Note"] for row in rows):
        return rows
    return [{name: value for name, value in row.items() if name != "Note"} for row in rows]


def shortfall_rows(study: Study, outcome: Outcome) -> list[Row]:
    """The broken rules, unserved orders and skipped orders of each day."""
    rows: list[Row] = []
    for day, plan in zip(study.days, outcome.plans, strict=True):
        labels = {order.id: order.label for order in plan.scenario.orders}
        for what, which in (
            ("Broken rules", [violation.detail for violation in plan.violations]),
            ("Unserved orders", [labels[order.id] for order in plan.missed]),
            ("Skipped optional orders", [labels[order.id] for order in plan.skipped]),
        ):
            row: Row = {"Issue": what, "Count": len(which), "Details": listing(which, 8)}
            rows += [{"Day": day, **row} if day else row] * bool(which)
    return rows


def traffic_rows(study: Study) -> list[Row]:
    plans = {(case.parameter, case.factor): plan.totals for case, plan in study.planned}
    rows = []
    for size in sorted(
        size for name, size in plans if name == "timed" and ("worst", size) in plans
    ):
        worst, timed = plans["worst", size], plans["timed", size]
        row: Row = {"Orders": size}
        for label, field in (("Minutes", "driving_min"), ("Km", "distance"), ("Trips", "trips")):
            one, other = getattr(worst, field), getattr(timed, field)
            row[f"{label} (worst case)"] = round(one, 1)
            row[f"{label} (by time of day)"] = round(other, 1)
            row[f"{label} saved"] = round(one - other, 1)
        rows.append(row)
    return rows
