"""The data of a map of cost by location: the sites of a depot study, or the customers."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...model import Place, Scenario
from ...studies.answers import amount
from ...studies.findings import measure_name, signed_percent
from ...studies.study import Study

# From cheap to expensive. Each colour is darker than the last, so they also work in greyscale.
_SHADES = ("#f5d867", "#f5a94e", "#e8714a", "#b83a5e", "#62246e")
_NO_VALUE, BEST = "#aab3bc", "#14786c"
_MANY = 150


@dataclass(frozen=True, kw_only=True)
class Spot:
    place: Place
    colour: str
    radius: float
    """In pixels."""
    about: str


@dataclass(frozen=True, kw_only=True)
class Shading:
    scenario: Scenario
    title: str
    key: list[tuple[str, str]]
    """Each colour with its label."""
    spots: list[Spot]
    """Later ones are drawn on top."""
    orders: Sequence[Place] = ()
    best: Sequence[Place] = ()


def shading_of(study: Study) -> Shading | None:
    if study.details.sites and study.outcomes:
        return _sites(study)
    return _customers(study) if study.details.customers and study.baseline else None


def _classes(
    values: Sequence[float], show: Callable[[float], str]
) -> tuple[Callable[[float], str], list[tuple[str, str]]]:
    """A function from a value to its colour, and the legend.

    The colours hold about equal counts.
    """
    ordered, count = sorted(values), len(_SHADES)
    ends = (math.ceil(len(ordered) * at / count) for at in range(1, count + 1))
    tops = sorted({ordered[end - 1] for end in ends if end})
    shades = [_SHADES[at * (count - 1) // max(len(tops) - 1, 1)] for at in range(len(tops))]
    key = []
    for at, top in enumerate(tops):
        lowest = next(value for value in ordered if bisect_left(tops, value) == at)
        key.append((shades[at], " to ".join(dict.fromkeys((show(lowest), show(top))))))
    return lambda value: shades[bisect_left(tops, value)], key


def _sites(study: Study) -> Shading:
    base, sites = study.outcomes[0][1], study.details.sites
    changes = {s: s.measure / (base.measure or 1) - 1 for s in sites if s.measure is not None}
    colour_of, key = _classes(list(changes.values()), signed_percent)
    if len(changes) < len(sites):
        key.append((_NO_VALUE, "Serves fewer orders"))
    name = measure_name(base)
    spots = [
        Spot(
            place=site,
            colour=colour_of(changes[site]) if site in changes else _NO_VALUE,
            radius=11,
            about=f"{name} {signed_percent(changes[site])}"
            if site in changes
            else f"It {site.problem}",
        )
        for site in reversed(sites)
    ]
    return Shading(
        scenario=base.scenario,
        title=f"{name} compared with now",
        key=key,
        spots=spots,
        orders=list({o.spot: o for plan in base.plans for o in plan.scenario.orders}.values()),
        best=[study.best_site] if study.best_site else [],
    )


def _customers(study: Study) -> Shading:
    scenario, entries = study.baseline[0].scenario, study.details.customers[::-1]
    costs = [entry.shown_for(scenario).total for entry in entries]
    colour_of, key = _classes(costs, lambda cost: amount(scenario, cost))
    largest = 13 if len(entries) < _MANY else 7
    spots = [
        Spot(
            place=entry,
            colour=colour_of(cost),
            radius=round(3 + largest * math.sqrt(max(cost, 0) / (max(costs) or 1)), 1),
            about=f"Costs {amount(scenario, cost)} to serve"
            + f" ({entry.status})" * bool(entry.status),
        )
        for entry, cost in zip(entries, costs, strict=True)
    ]
    return Shading(scenario=scenario, title="Cost to serve", key=key, spots=spots)
