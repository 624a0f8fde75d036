"""A study is a list of cases and how each turned out. It can be saved as JSON."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from ..api import evaluate
from ..files.scenario_file import read_scenario, scenario_as_dict
from ..model import InputError, Plan, Scenario


@dataclass(frozen=True, kw_only=True)
class Case:
    """A scenario to solve, how, and what sets it apart."""

    label: str
    scenario: Scenario
    parameter: str = ""
    factor: float = 1
    solver: str = "auto"
    parameters: Mapping[str, object] = field(default_factory=dict)
    best_known: float | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    """With neither plan nor error, the case has not been run."""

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
    """In a what-if study the first is the unchanged case."""

    @property
    def planned(self) -> list[tuple[Case, Plan]]:
        return [(result.case, result.plan) for result in self.results if result.plan]

    def to_json(self) -> str:
        results = [_as_dict(result) for result in self.results]
        return json.dumps({"kind": self.kind, "title": self.title, "results": results})

    @classmethod
    def from_json(cls, text: str) -> "Study":
        stored = json.loads(text)
        return cls(**{**stored, "results": tuple(map(_from_dict, stored["results"]))})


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
    except InputError as error:  # its roads are no longer at hand
        return Result(case=case, error=str(error))
    return Result(
        case=case, plan=plan, error=stored["error"], trace=tuple(map(tuple, stored["trace"]))
    )
