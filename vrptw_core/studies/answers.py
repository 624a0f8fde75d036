"""A study's result in sentences: the headline, the yearly figures and the notes."""

from collections.abc import Callable

from ..files.exports.rows import objective_text
from ..model import Scenario
from ..model.units import Units, counted, number
from .decisions.fleet import fleet_label
from .details import FleetOption
from .findings import (
    WITHIN_VARIATION,
    describe_difference,
    is_noise,
    is_real_effect,
    percent,
    summary,
    why_not_comparable,
)
from .outcome import TOLERANCE, Fuel, Outcome
from .quality import assessment
from .study import Case, Study

WORKING_DAYS = 250
_NO_RESULT_YET = "There is nothing to compare yet."

CaseOutcome = tuple[Case, Outcome]


def headline(study: Study) -> str:
    if not study.outcomes:
        return _NO_RESULT_YET
    return _HEADLINES.get(study.kind, _one_change)(study)


def amount(scenario: Scenario, value: float, decimals: int = 2) -> str:
    """Formats a value as money if there are cost rates, otherwise in the objective's unit."""
    units = Units(scenario)
    return units.money(value, decimals) if scenario.has_cost_rates else units.objective(value)


def _verdict(study: Study, outcome: Outcome) -> str:
    return describe_difference(study.outcomes[0][1], outcome, study.details.variation)


def _as_subject(label: str) -> str:
    """Adds "Order" to a numeric label, which would look like an amount in a sentence."""
    return f"Order {label}" if label.isdigit() else label


def _lower_first(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def _one_change(study: Study) -> str:
    if len(study.outcomes) < 2:
        return _NO_RESULT_YET
    case, outcome = study.outcomes[1]
    return f"{case.label}: {_lower_first(_verdict(study, outcome))}"


def featured_case(study: Study) -> CaseOutcome | None:
    """The change that the headline is about."""
    if len(study.outcomes) < 2:
        return None
    (_, base), *others = study.outcomes
    if study.kind not in ("sensitivity", "trade-off"):
        return others[0]
    fair = [(case, found) for case, found in others if not why_not_comparable(base, found)]

    def rank(run: CaseOutcome) -> tuple[float, ...]:
        case, found = run
        if case.parameter == "fleet":  # only in studies saved by older releases
            return found.totals.vehicles, found.measure
        if study.kind == "trade-off":
            return found.spread_of(others[-1][1].scenario.settings.balance), found.measure
        return (-abs(found.measure - base.measure),)

    return min(fair, key=rank, default=None)


def _many_changes(study: Study) -> str:
    (_, base), *others = study.outcomes
    if (run := featured_case(study)) is None:
        return "Every change leaves orders unserved or breaks a rule." if others else _NO_RESULT_YET
    case, found = run
    effect = _lower_first(_verdict(study, found))
    if case.parameter == "fleet":
        size = counted(found.totals.vehicles, "vehicle")
        return f"The smallest fleet found that serves the same orders has {size}: {effect}"
    if study.kind == "trade-off":
        balance, show = found.scenario.settings.balance, Units(found.scenario).spread
        before, after = (show(each.spread_of(balance)) for each in (base, found))
        spread = f"The spread in {balance.replace('_', ' ')} between routes"
        return f"{spread} can go from {before} to {after}: {effect}"
    text = f"The largest effect is from {case.label}: {effect}"
    if short := sum(bool(why_not_comparable(base, other)) for _, other in others):
        text += f" In {counted(short, 'case')}, orders are left unserved or a rule is broken."
    return text


def _traffic(study: Study) -> str:
    if len(study.outcomes) < 2:
        return _NO_RESULT_YET
    (_, timed), (_, worst), *_ = study.outcomes
    effect = describe_difference(worst, timed, study.details.variation)
    return f"With traffic by time of day instead of the worst case: {_lower_first(effect)}"


def _depot(study: Study) -> str:
    if len(study.outcomes) < 2:
        return "No plan was found for any other site."
    site, effect = study.details.sites[0], _lower_first(_verdict(study, study.outcomes[1][1]))
    if study.best_site:
        what = "to move the depot to" if study.details.depot else "for a new depot"
        return f"The best site {what} is {site.label}: {effect}"
    advice = "The depot is best where it is" if study.details.depot else "No new depot would help"
    return f"{advice}. Even at the best site tried ({site.label}), {effect}"


def _fleet(study: Study) -> str:
    if not study.details.fleets:
        return _NO_RESULT_YET
    base, best = study.outcomes[0][1], study.details.fleets[0]
    scenario, current = base.scenario, current_fleet(study)
    over = f" over {len(base.plans)} days" * (len(base.plans) > 1)
    best_text = fleet_label(scenario, best.counts)
    best_text += f", with a total of {amount(scenario, best.total)}{over}"
    if best.courier:
        best_text += f" (including {Units(scenario).money(best.courier)} for a courier)"
    if best.is_present:
        return f"The current fleet is the cheapest to own: {best_text}."
    text = f"The cheapest fleet to own is {best_text}"
    if current is None:
        return f"{text}."
    current_text, saving = fleet_label(scenario, current.counts), current.total - best.total
    if short := len(current.days_not_fitting):
        when = f" on {counted(short, 'day')}" * (len(base.plans) > 1)
        return f"{text}. The current fleet ({current_text}) cannot serve every order{when}."
    if saving <= TOLERANCE * current.total:
        return f"{text}, the same as the current fleet ({current_text})."
    share = percent(saving / current.total)
    text += f": {amount(scenario, saving)} ({share}) less than the current fleet ({current_text})"
    variation = study.details.variation
    if is_noise(saving, current.running, variation):
        text += f", a difference {WITHIN_VARIATION} ({percent(variation.share)})"
    return f"{text}."


def current_fleet(study: Study) -> FleetOption | None:
    return next((option for option in study.details.fleets if option.is_present), None)


def _windows(study: Study) -> str:
    entries, base = study.details.windows, study.outcomes[0][1]
    if not entries:
        return _NO_RESULT_YET if study.details.interruption else "No order has a time window."
    units, minutes = Units(base.scenario), study.details.minutes
    by = "an hour" if minutes == 60 and not base.scenario.unitless else units.duration(minutes)
    if (room := max(entries, key=lambda entry: entry.serves_more)).serves_more:
        more = counted(room.serves_more, "more visit")
        return (
            f"The time window of {room.label} matters the most: widening it by {by} makes room "
            f"for {more}."
        )
    if not (top := entries[0]).saving:
        return f"No saving was found from widening any single time window by {by}."
    over = f" over {len(base.plans)} days" * (len(base.plans) > 1)
    text = (
        f"The time window of {top.label} costs the most: widening it by {by} reduces "
        f"{objective_text(base.plans[0])} by {units.objective(top.saving)}{over} "
        f"({percent(top.saving / base.objective)})"
    )
    if is_noise(top.saving, base.objective, study.details.variation):
        text += f", a difference {WITHIN_VARIATION}"
    return f"{text}."


def _customers(study: Study) -> str:
    if not (entries := study.details.customers):
        return _NO_RESULT_YET
    scenario, days = study.baseline[0].scenario, len(study.baseline)
    costs = [entry.shown_for(scenario).total for entry in entries]
    total, over = sum(costs), f" over {days} days" * (days > 1)
    if not total:
        return "Serving these customers costs nothing."
    return (
        f"{_as_subject(entries[0].label)} costs the most to serve: "
        f"{amount(scenario, costs[0])}{over}, which is {costs[0] / total:.1%} of the total and "
        f"{costs[0] * len(costs) / total:.1f} times the average per customer."
    )


_HEADLINES: dict[str, Callable[[Study], str]] = {
    "sensitivity": _many_changes,
    "trade-off": _many_changes,
    "traffic": _traffic,
    "depot": _depot,
    "fleet": _fleet,
    "windows": _windows,
    "customers": _customers,
    "quality": assessment,
}


def per_year(outcome: Outcome, value: float, working_days: int) -> float:
    return value * working_days / outcome.days


def consequences(study: Study, working_days: int = WORKING_DAYS) -> list[str]:
    """The sentences after the headline: the proposed change and its yearly figures."""
    if len(study.outcomes) < 2 or study.kind in ("sensitivity", "trade-off", "traffic", "quality"):
        return []
    (_, before), (_, after), *_ = study.outcomes
    lines = [_one_change(study)] if study.kind in ("windows", "customers") else []
    scenario, variation = before.scenario, study.details.variation
    has_rates, fuel = scenario.has_cost_rates, (before.fuel_and_co2, after.fuel_and_co2)
    if study.kind == "fleet":
        old, new = current_fleet(study), study.details.fleets[0]
        change = new.total - old.total if old and not old.days_not_fitting else 0
        is_real = abs(change) > max(TOLERANCE, variation.share) * new.running
        fuel = (before.fuel_and_co2_of([(old or new).km]), before.fuel_and_co2_of([new.km]))
    else:
        change = (
            after.cost.total - before.cost.total if has_rates else after.measure - before.measure
        )
        serves_as_many = len(after.missed) == len(before.missed)
        is_real = serves_as_many and is_real_effect(before, after, variation)
    if is_real and not scenario.unitless and scenario.objective != "vehicles":
        lines.append(_yearly(before, change, fuel, working_days))
    if is_real and has_rates and (added := _orders(after) - _orders(before)) > 0:
        each = amount(scenario, change / added)
        lines.append(f"To break even, each added order must earn at least {each}.")
    return lines


def _orders(outcome: Outcome) -> int:
    return sum(len(plan.scenario.orders) for plan in outcome.plans)


def _yearly(before: Outcome, change: float, fuel: tuple[Fuel, Fuel], working_days: int) -> str:
    scenario, yearly = before.scenario, abs(per_year(before, change, working_days))
    daily, annual = amount(scenario, abs(change) / before.days), amount(scenario, round(yearly), 0)
    text = f"That is {daily} {_more_or_less(change)} per day, or {annual} per year"
    text += f" of {working_days:,} working days"
    if fuel[0] and fuel[1]:
        pairs = zip(fuel[0], fuel[1], strict=True)
        litres, kilograms = (per_year(before, new - old, working_days) for old, new in pairs)
        if abs(litres) >= 1:
            text += f", with {abs(litres):,.0f} L {_more_or_less(litres)} fuel and "
            text += f"{number(abs(kilograms) / 1000, 1)} t {_more_or_less(kilograms)} CO₂"
    return f"{text}."


def _more_or_less(change: float) -> str:
    return "more" if change > 0 else "less"


def problems(study: Study) -> list[str]:
    """The reasons why the study is incomplete, if it is."""
    failed = (
        f"{', '.join(filter(None, (r.case.label, r.case.day)))}: {r.error}"
        for r in study.results
        if r.error
    )
    stopped = study.details.interruption
    return [
        *[f"{stopped} The finished runs are kept."] * bool(stopped),
        *failed,
        *study.details.failures,
    ]


def notes(study: Study) -> list[str]:
    """The study's assumptions, and the size of the random variation between its runs."""
    if (share := study.details.variation.share) <= TOLERANCE:
        return list(study.details.notes)
    varies = f"Repeated runs on the same inputs differ by about {share:.2%}"
    return [*study.details.notes, f"{varies}, so a smaller difference may be due to chance."]


def about_the_baseline(study: Study) -> str:
    """Empty unless the study found a better plan for the unchanged inputs."""
    if (better := study.better_baseline) is None:
        return ""
    text = f"The study found a better plan for the same inputs: {summary(better)}."
    return text + " All effects are measured against that plan." * (study.kind != "quality")
