"""The studies that change a scenario: a comparison, sensitivity, balance and traffic."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ..api import evaluate
from ..model import InputError, Plan, Scenario
from . import variations
from .experiment import Change, Day, experiment_on
from .runner import StudyOptions
from .study import Result, Study
from .variations import VARIABLES

WINDOW_HOURS, ONE_VISIT = "window_hours", "one_visit"
# The charge for the baseline's spread, as a share of its objective.
_BALANCING = {
    "Very light": 0.005,
    "Light": 0.02,
    "Moderate": 0.05,
    "Strong": 0.15,
    "Very strong": 0.5,
    "Maximum": 3,
}
_TRAFFIC_SIZES = 16


def compare(days: Sequence[Day], options: StudyOptions, changes: Sequence[Change]) -> Study:
    """Compares all the changes together with the unchanged scenario."""

    def apply(baseline: Sequence[Plan], day: int) -> Scenario:
        plans = list(baseline)
        for change in changes:
            plans[day] = replace(plans[day], scenario=change.apply(plans, day))
        return plans[day].scenario

    label = ", ".join(change.label for change in changes)
    with experiment_on(days, options, kind="compare", title=label) as experiment:
        experiment.compare([Change(label=label, apply=apply, parameter="compare")])
        return experiment.study()


def make_change(label: str, make: Callable[[Scenario], Scenario]) -> Change:
    return Change(label=label, apply=lambda baseline, day: make(baseline[day].scenario))


def scale_variable(name: str, factor: float) -> Change:
    """Scales one of VARIABLES by a factor. The label looks like "Demand +20%"."""

    def apply(baseline: Sequence[Plan], day: int) -> Scenario:
        plan = baseline[day]
        is_cut = name == "vehicles" and factor < 1  # an unlimited fleet cannot grow
        scenario = variations.with_counts_as_used(plan) if is_cut else plan.scenario
        return VARIABLES[name].scaled(scenario, factor)

    label = f"{VARIABLES[name].label} {percent_of(factor)}"
    return Change(label=label, apply=apply, parameter=name, factor=factor)


def percent_of(factor: float) -> str:
    return f"{100 * (factor - 1):+,.6g}%"


def sensitivity(
    days: Sequence[Day], options: StudyOptions, vary: Mapping[str, Sequence[float]]
) -> Study:
    """`vary` gives factors for VARIABLES, hours for WINDOW_HOURS, and [1] for ONE_VISIT."""
    for name, factors in vary.items():
        if name not in (known := (*VARIABLES, WINDOW_HOURS, ONE_VISIT)):
            raise InputError(f"'{name}' cannot be varied; choose from {', '.join(known)}.")
        if not all(0 < factor <= 100 or (factor == 0 and "cost" in name) for factor in factors):
            raise InputError(f"The factors of {name} must be above 0 and at most 100.")
    with experiment_on(days, options, kind="sensitivity", title="What matters most") as experiment:
        experiment.compare(
            [replace(c, apply=partial(_apply_and_note_if_unused, c)) for c in _changes_for(vary)]
        )
        return experiment.study()


def _changes_for(vary: Mapping[str, Sequence[float]]) -> Iterator[Change]:
    for name, factors in vary.items():
        if name == ONE_VISIT:
            merged = make_change("All visits merged into one", variations.with_visits_merged)
            yield replace(merged, parameter=name, factor=0)
        elif name == WINDOW_HOURS:
            for hours in sorted(set(factors)):
                widen = partial(variations.with_minimum_window_hours, hours=hours)
                yield replace(
                    make_change(f"{hours:g}-hour time windows", widen), parameter=name, factor=hours
                )
        else:
            yield from (scale_variable(name, factor) for factor in sorted(set(factors) - {1}))


def _apply_and_note_if_unused(change: Change, baseline: Sequence[Plan], day: int) -> Scenario:
    scenario = change.apply(baseline, day)
    if scenario != baseline[day].scenario:
        return scenario
    notice = f"{change.label} changes nothing, since this scenario does not use it."
    return scenario.replace(notices=(*scenario.notices, notice))


def balance_front(days: Sequence[Day], options: StudyOptions, balance: str) -> Study:
    """Solves with increasing charges for the spread of `balance`: "load" or "working_time"."""

    def weighted(label: str, weight: float) -> Change:
        def make(scenario: Scenario) -> Scenario:
            settings = scenario.settings.replace(balance=balance, balance_weight=weight)
            return scenario.replace(settings=settings)

        return replace(make_change(label, make), parameter="balance", factor=weight)

    title = f"Balance of {balance.replace('_', ' ')}"
    with experiment_on(days, options, kind="trade-off", title=title) as experiment:
        best = experiment.best
        unit = best.rank[-1] / len(days) / (best.spread_of(balance) or 1)
        changes = [weighted(f"{how} balancing", share * unit) for how, share in _BALANCING.items()]
        if best.scenario.settings.balance_weight:
            changes.insert(0, weighted("No balancing", 0))
        experiment.compare(changes)
        return experiment.study()


def traffic_study(day: Day, options: StudyOptions) -> Study:
    """Compares timed with worst-case traffic, for all orders and for the first 2, 4, ... of them.

    The results come in this order: timed traffic, worst case, no traffic, the pairs for fewer
    orders, and finally the plan that ignores traffic, evaluated in timed traffic.
    """
    scenario = day.scenario
    traffic, count = scenario.travel.traffic, len(scenario.orders)
    if traffic is None:
        raise InputError("The traffic study needs a traffic model; choose one first.")
    models = {
        "timed": ("Timed traffic", traffic.replace(worst_case=False)),
        "worst": ("Worst-case traffic", traffic.replace(worst_case=True)),
        "none": ("No traffic", None),
    }

    def cut(name: str, orders: int) -> Scenario:
        first = {"orders": scenario.orders[:orders], "locks": ()} if orders < count else {}
        return scenario.replace(travel=scenario.travel.replace(traffic=models[name][1]), **first)

    def change(name: str, orders: int) -> Change:
        label = models[name][0] + f", {orders} orders" * (orders < count)
        return Change(
            label=label, apply=lambda *_: cut(name, orders), parameter=name, factor=orders
        )

    step = 2 * max(1, -(-count // (2 * _TRAFFIC_SIZES)))
    sizes = range(step, count, step)
    smaller = [change(name, size) for size in sizes for name in ("timed", "worst")]
    timed = Day(cut("timed", count)) if traffic.worst_case else day
    with experiment_on([timed], options, kind="traffic", title="What traffic costs") as trial:
        trial.compare([change("worst", count), change("none", count), *smaller])
        study = trial.study()
    first, *others = study.results
    case = replace(first.case, label=models["timed"][0], parameter="timed", factor=count)
    results = [replace(first, case=case), *others]
    if without_traffic := results[2].plan:
        replayed = replace(case, label="Result if traffic is ignored", parameter="replay")
        results.append(
            Result(case=replayed, plan=evaluate(case.scenario, without_traffic.sequences))
        )
    return replace(study, results=tuple(results))
