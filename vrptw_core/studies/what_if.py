"""The studies that change a scenario: a comparison, sensitivity, trade-offs and traffic."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ..api import evaluate
from ..files.exports.calls import vehicles_label
from ..model import InputError, Plan, Route, Scenario
from ..model.units import counted, number
from . import variations
from .runner import Terms
from .study import Case, Result, Study
from .together import solve_together
from .variations import VARIABLES

UNCHANGED = "As it is"
WINDOW_HOURS, ONE_VISIT = "window_hours", "one_visit"
_BALANCE_WEIGHTS = (0.005, 0.02, 0.05, 0.15, 0.5, 3)
_FLEET_STEPS, _TRAFFIC_SIZES = 5, 16


def unchanged(scenario: Scenario) -> Case:
    return Case(label=UNCHANGED, scenario=scenario)


def _variant(
    base: Case, make: Callable[[], Scenario], label: str, parameter: str, factor: float
) -> Case | Result:
    case = replace(base, label=label, parameter=parameter, factor=factor)
    try:
        scenario = make()
    except InputError as error:
        return Result(case=case, error=str(error))
    if scenario == base.scenario and parameter in (*VARIABLES, WINDOW_HOURS, ONE_VISIT):
        notice = f"{label} changes nothing, since this scenario does not use it."
        scenario = scenario.replace(notices=(*scenario.notices, notice))
    return replace(case, scenario=scenario)


def compare(
    base: Case, changed: Scenario, label: str, terms: Terms, start: Sequence[Route] = ()
) -> Study:
    other = replace(base, label=label, scenario=changed)
    return solve_together(
        kind="compare", title=label, base=base, others=lambda _: [other], terms=terms, start=start
    )


def sensitivity(
    base: Case, vary: Mapping[str, Sequence[float]], terms: Terms, start: Sequence[Route] = ()
) -> Study:
    """`vary` gives factors for VARIABLES, hours for WINDOW_HOURS, and [1] for ONE_VISIT."""
    for name, factors in vary.items():
        if name not in (known := (*VARIABLES, WINDOW_HOURS, ONE_VISIT)):
            raise InputError(f"'{name}' cannot be varied; choose from {', '.join(known)}.")
        if not all(0 < factor <= 100 or (factor == 0 and "cost" in name) for factor in factors):
            raise InputError(f"The factors of {name} must be above 0 and at most 100.")

    def others(plan: Plan) -> Iterator[Case | Result]:
        scenario = base.scenario
        for name, factors in vary.items():
            if name == ONE_VISIT:
                merged = partial(variations.with_visits_merged, scenario)
                yield _variant(base, merged, "All visits merged into one", name, 0)
                continue
            for factor in sorted(set(factors) - ({1} if name in VARIABLES else set())):
                if name == WINDOW_HOURS:
                    widened = partial(variations.with_windows_of, scenario, factor)
                    yield _variant(base, widened, f"{factor:g}-hour windows", name, factor)
                else:
                    label = f"{VARIABLES[name].label} ×{factor:g}"
                    yield _variant(base, partial(_scaled, plan, name, factor), label, name, factor)

    title = ", ".join(VARIABLES[n].label if n in VARIABLES else n.replace("_", " ") for n in vary)
    return solve_together(
        kind="sensitivity",
        title=title,
        base=base,
        others=lambda plan: list(others(plan)),
        terms=terms,
        start=start,
    )


def _scaled(plan: Plan, name: str, factor: float) -> Scenario:
    is_cut = name == "vehicles" and factor < 1  # an unlimited fleet cannot grow
    scenario = variations.with_the_fleet_counted(plan) if is_cut else plan.scenario
    return VARIABLES[name].scaled(scenario, factor)


def fleet_front(base: Case, terms: Terms, start: Sequence[Route] = ()) -> Study:
    """Takes away the least used vehicles step by step, and adds some of the busiest type."""

    def others(plan: Plan) -> Iterator[Case | Result]:
        idlest_last = sorted(plan.routes, key=lambda route: -route.totals.working_min)
        used, kinds = len(idlest_last), [route.vehicle_type for route in idlest_last]
        step = max(1, used // 12)
        types = {kind.id: kind for kind in base.scenario.vehicle_types}
        for size in range(
            used + 2 * step if used else 0, max(0, used - _FLEET_STEPS * step), -step
        ):
            counts = Counter([*kinds, *kinds[:1] * size][:size])
            fleet = {kind.id: counts[kind.id] for kind in base.scenario.vehicle_types}
            make = partial(variations.with_counts, base.scenario, fleet)
            label = f"At most {counted(size, 'vehicle')}"
            if len(fleet) > 1:
                parts = (vehicles_label(types[name], count) for name, count in counts.items())
                label += f" ({', '.join(parts)})"
            yield _variant(base, make, label, "fleet", size)

    return solve_together(
        kind="trade-off",
        title="Fleet size",
        base=base,
        others=lambda plan: list(others(plan)),
        terms=terms,
        start=start,
    )


def balance_front(base: Case, balance: str, terms: Terms, start: Sequence[Route] = ()) -> Study:
    """Charges ever more for the spread of `balance`: "load" or "working_time"."""

    def weighted(weight: float) -> Scenario:
        settings = base.scenario.settings.replace(balance=balance, balance_weight=weight)
        return base.scenario.replace(settings=settings)

    def others(plan: Plan) -> list[Case | Result]:
        weights = [share * plan.rank[-1] / (plan.spread or 1) for share in _BALANCE_WEIGHTS]
        return [
            _variant(base, partial(weighted, w), f"Balance weight {number(w, 4)}", "balance", w)
            for w in weights
        ]

    first = replace(base, label="No balancing", scenario=weighted(0), parameter="balance", factor=0)
    title = f"Balance of {balance.replace('_', ' ')}"
    return solve_together(
        kind="trade-off", title=title, base=first, others=others, terms=terms, start=start
    )


def traffic_study(scenario: Scenario, terms: Terms) -> Study:
    """Timed against worst-case traffic for the first 2, 4, ... orders, and a replay.

    The results are: timed, worst case, no traffic, the smaller pairs, and last the plan made
    without traffic as it would run in timed traffic.
    """
    traffic, count = scenario.travel.traffic, len(scenario.orders)
    if traffic is None:
        raise InputError("The traffic study needs a traffic model; choose one first.")
    models = {
        "timed": ("Timed traffic", traffic.replace(worst_case=False)),
        "worst": ("Worst-case traffic", traffic.replace(worst_case=True)),
        "none": ("No traffic", None),
    }

    def case(name: str, orders: int) -> Case:
        label, model = models[name]
        cut = (
            scenario.replace(orders=scenario.orders[:orders], locks=())
            if orders < count
            else scenario
        )
        return Case(
            label=label if orders == count else f"{label}, {orders} orders",
            scenario=cut.replace(travel=scenario.travel.replace(traffic=model)),
            parameter=name,
            factor=orders,
        )

    step = 2 * max(1, -(-count // (2 * _TRAFFIC_SIZES)))
    smaller = [case(name, size) for size in range(step, count, step) for name in ("timed", "worst")]
    timed = case("timed", count)
    study = solve_together(
        kind="traffic",
        title=traffic.name or "Traffic",
        base=timed,
        others=lambda _: [case("worst", count), case("none", count), *smaller],
        terms=terms,
    )
    if (blind := study.results[2].plan) is None:
        return study
    replayed = replace(timed, label="Planned without traffic, driven in it", parameter="replay")
    result = Result(case=replayed, plan=evaluate(timed.scenario, blind.sequences))
    return replace(study, results=(*study.results, result))
