"""A study is a list of cases and their results. It can be saved as JSON."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

from ..api import evaluate
from ..files.scenario_file import read_scenario, scenario_as_dict
from ..model import InputError, Plan, Scenario
from .details import DepotSite, Details
from .outcome import TOLERANCE, Outcome, is_better


@dataclass(frozen=True, kw_only=True)
class Case:
    """A scenario to solve, the solver to use, and how the case differs from the others."""

    label: str
    scenario: Scenario
    day: str = ""
    """In a study of several days, each change has a case for each day."""
    parameter: str = ""
    factor: float = 1
    solver: str = "auto"
    parameters: Mapping[str, object] = field(default_factory=dict)
    best_known: float | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    """If it has neither a plan nor an error, the case has not been run."""

    case: Case
    plan: Plan | None = None
    error: str = ""
    trace: tuple[tuple[float, float], ...] = ()
    """Seconds and objective, each time that the best plan changed."""


@dataclass(frozen=True, kw_only=True)
class Study:
    kind: str
    title: str
    results: tuple[Result, ...]
    """In a what-if study, the first results are the best plans found for the unchanged days."""
    baseline: tuple[Plan, ...] = ()
    """The plans that the study started from, one for each day."""
    details: Details = field(default_factory=Details)

    @property
    def planned(self) -> list[tuple[Case, Plan]]:
        return [(result.case, result.plan) for result in self.results if result.plan]

    @property
    def days(self) -> list[str]:
        return list(dict.fromkeys(result.case.day for result in self.results))

    @property
    def by_change(self) -> list[list[Result]]:
        """The results of each change, day by day."""
        groups = defaultdict(list)
        for result in self.results:
            groups[result.case.label, result.case.parameter, result.case.factor].append(result)
        return list(groups.values())

    @cached_property
    def outcomes(self) -> list[tuple[Case, Outcome]]:
        """The changes that have a plan for every day."""
        return [(group[0].case, found) for group in self.by_change if (found := outcome_of(group))]

    @property
    def better_baseline(self) -> Outcome | None:
        """The outcome of the unchanged days, if the study improved on any starting plan."""
        best = self.outcomes[0][1] if self.outcomes else None
        return best if best and any(map(is_better, best.plans, self.baseline)) else None

    @property
    def best_site(self) -> DepotSite | None:
        """The best site of a depot study. None if no site is better than changing nothing."""
        if len(self.outcomes) < 2 or not self.details.sites or self.details.sites[0].problem:
            return None
        *counts, value = self.outcomes[1][1].rank
        is_gain = (*counts, value + TOLERANCE * value) < self.outcomes[0][1].rank
        return self.details.sites[0] if is_gain else None

    def with_plans(self, change: Callable[[Plan], Plan]) -> "Study":
        results = (replace(r, plan=change(r.plan)) if r.plan else r for r in self.results)
        return replace(self, results=tuple(results), baseline=tuple(map(change, self.baseline)))

    def to_json(self) -> str:
        stored = {"kind": self.kind, "title": self.title}
        started = (Result(case=Case(label="", scenario=p.scenario), plan=p) for p in self.baseline)
        return json.dumps(
            stored
            | {
                "results": list(map(_as_dict, self.results)),
                "baseline": list(map(_as_dict, started)),
                "details": self.details.model_dump(mode="json", exclude_defaults=True),
            }
        )

    @classmethod
    def from_json(cls, text: str) -> "Study":
        stored = json.loads(text)
        baseline = outcome_of([_from_dict(each) for each in stored.get("baseline", ())])
        return cls(
            kind=stored["kind"],
            title=stored["title"],
            results=tuple(map(_from_dict, stored["results"])),
            baseline=baseline.plans if baseline else (),
            details=Details(**stored.get("details", {})),
        )


def outcome_of(results: list[Result]) -> Outcome | None:
    """None unless every result has a plan."""
    plans = [result.plan for result in results if result.plan]
    return Outcome.of(plans) if plans and len(plans) == len(results) else None


def _as_dict(result: Result) -> dict[str, Any]:
    case, plan = result.case, result.plan
    return {
        "case": {
            part.name: getattr(case, part.name) for part in fields(case) if part.name != "scenario"
        },
        "scenario": scenario_as_dict(case.scenario, plan.sequences if plan else (), brief=True),
        "plan": plan and {name: getattr(plan, name) for name in ("solver", "bound", "seconds")},
        "error": result.error,
        "trace": result.trace,
    }


def _from_dict(stored: dict[str, Any]) -> Result:
    scenario, routes = read_scenario("A saved study", json.dumps(stored["scenario"]))
    case = Case(scenario=scenario, **stored["case"])
    try:
        plan = stored["plan"] and replace(evaluate(scenario, routes), **stored["plan"])
    except InputError as error:  # its road source is no longer available
        return Result(case=case, error=str(error))
    return Result(
        case=case, plan=plan, error=stored["error"], trace=tuple(map(tuple, stored["trace"]))
    )
