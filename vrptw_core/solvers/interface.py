"""The options that every solver takes, and the solution that it returns."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..model import InputError, Problem, Route, Scenario
from .rules import rules_used

_SWITCHES = {"true": "yes", "1": "yes", "on": "yes", "false": "no", "0": "no", "off": "no"}


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """A solver parameter: a number between two limits, or one of several choices."""

    name: str
    help: str
    default: float | str
    low: float = 0
    high: float = 1
    choices: tuple[str, ...] = ()

    def read(self, given: object) -> float | str:
        if self.choices:
            if self.choices == ("no", "yes"):
                given = _SWITCHES.get(str(given).lower(), given)
            if given not in self.choices:
                raise InputError(f"{self.name} must be one of {', '.join(self.choices)}.")
            return str(given)
        is_integer = isinstance(self.default, int)
        try:
            value = float(str(given))
        except ValueError:
            value = float("nan")
        if not self.low <= value <= self.high or (is_integer and not value.is_integer()):
            what = "a whole number" if is_integer else "a number"
            raise InputError(f"{self.name} must be {what} from {self.low} to {self.high}.")
        return int(value) if is_integer else value


@dataclass(frozen=True, kw_only=True)
class SolveOptions:
    """The options of one solve. With neither limit, the solver decides when to stop."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    workers: int = 1
    start: Sequence[Route] = ()
    parameters: Mapping[str, float | str]
    should_stop: Callable[[], bool] = lambda: False
    report: Callable[[float, Callable[[], Sequence[Route]] | None], None] = lambda *_: None
    """Takes the share of the work done and, if the best routes changed, a function for them."""
    began: float = field(default_factory=time.perf_counter)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    @property
    def seconds_left(self) -> float:
        return float("inf") if self.seconds is None else self.seconds - self.elapsed

    @property
    def spent(self) -> float:
        return min(self.elapsed / self.seconds, 1) if self.seconds else 0

    @property
    def is_over(self) -> bool:
        return self.seconds_left <= 0 or self.should_stop()

    def with_default_limit(self, seconds: float) -> "SolveOptions":
        """The same options, with a time limit of this many more seconds if they have no limit."""
        has_limit = self.seconds is not None or self.iterations is not None
        return self if has_limit else replace(self, seconds=self.elapsed + seconds)

    def share(self, part: float) -> "SolveOptions":
        """The same options, with a time limit that ends after this share of the remaining time."""
        return replace(self, seconds=self.elapsed + part * self.seconds_left)


@dataclass(frozen=True, kw_only=True)
class Solution:
    """Visit sequences, and a proved lower bound on the objective if the solver has one."""

    routes: Sequence[Route]
    bound: float | None = None
    iterations: int = 0
    warnings: Sequence[str] = ()
    solver: str = ""
    """The solver that did the work, if it was delegated to another one."""


@dataclass(frozen=True, kw_only=True)
class Solver:
    """A solver as the registry lists it."""

    name: str
    """What the command line, the API and stored plans call it."""
    title: str = ""
    """Plain words for menus, followed by the name in brackets. The default is the name alone."""
    summary: str
    supports: frozenset[str]
    """The rules that it supports, by their names in rules.py."""
    run: Callable[[Problem, SolveOptions], Solution]
    parameters: tuple[Parameter, ...] = ()
    unsupported_feature: Callable[[Scenario], str | None] = lambda _: None
    """Names anything else in a scenario that the solver does not support, such as its size."""
    complete: Callable[[dict[str, float | str], Mapping[str, object]], None] = lambda *_: None
    """Checks the parameters together and adjusts the defaults. It also gets the given values."""
    prepare: Callable[[], None] = lambda: None
    """One-off work, such as compiling, that does not count against a time limit."""
    is_prepared: Callable[[], bool] = lambda: True
    """False if `prepare` will take long enough that the user should be told."""
    plans_from_now: bool = False
    """Whether it can plan the rest of a day that has started, which needs many rules at once."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "title", self.title or self.name)

    def refusal(self, scenario: Scenario, used: set[str] | None = None) -> str | None:
        """Why it cannot plan this scenario, or None if it can. `used` is `rules_used(scenario)`."""
        lacking = sorted((rules_used(scenario) if used is None else used) - self.supports)
        if scenario.progress and not self.plans_from_now:
            lacking.append("a day that is under way")
        if not lacking and (other := self.unsupported_feature(scenario)):
            lacking = [other]
        return f"The {self.name} solver does not support {', '.join(lacking)}." if lacking else None

    def read_parameters(self, given: Mapping[str, object]) -> dict[str, float | str]:
        known = {parameter.name: parameter for parameter in self.parameters}
        if unknown := sorted(set(given) - set(known)):
            offer = f"it has {', '.join(known)}" if known else "it has none"
            raise InputError(f"The {self.name} solver has no parameter '{unknown[0]}'; {offer}.")
        values = {name: known[name].read(given.get(name, known[name].default)) for name in known}
        self.complete(values, given)
        return values
