"""Solves changes against one baseline, so that random differences are not reported as effects.

First the unchanged days are solved several times, which also measures the random variation between
runs. Every change starts from the best of those plans. Each case then evaluates the plans of all
cases under its own inputs, takes the best, and is solved again from it. A final exchange gives
every case the best plan from the same shared set.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from statistics import median

from ..evaluation import evaluate_routes
from ..model import InputError, Plan, Route, Scenario
from ..travel import build_problem
from .details import Details, Variation
from .outcome import Outcome, is_better
from .runner import Key, Runner, SolveTask, StudyOptions
from .split_orders import with_parts_rescaled
from .study import Case, Result, Study

UNCHANGED = "Unchanged"
_FIRST_ROUND_SHARE = 0.6
_MIN_SHARE = 0.1
_RANDOM_SOLVERS = ("auto", "search", "gvns")
_REPEATS_OF_ONE_DAY = 3


@dataclass(frozen=True)
class Day:
    scenario: Scenario
    plan: Plan | None = None
    """The plan in use. Without one, the study makes its own baseline."""
    name: str = ""
    best_known: Plan | None = None
    """The best plan from an earlier study, so that this study's baseline is at least as good."""

    def __post_init__(self) -> None:
        # A plan stays current when only names or fuel rates change, and should show the new ones.
        if self.plan and self.plan.scenario != self.scenario:
            object.__setattr__(self, "plan", replace(self.plan, scenario=self.scenario))


@dataclass(frozen=True, kw_only=True)
class Change:
    label: str
    apply: Callable[[Sequence[Plan], int], Scenario]
    """Returns the changed inputs of one day, given the baseline's plans and the day's index."""
    parameter: str = ""
    factor: float = 1
    starts: tuple[Plan, ...] = ()
    """A starting plan for each day, if a better one than the baseline is known."""


@contextmanager
def experiment_on(
    days: Sequence[Day], options: StudyOptions, *, kind: str, title: str
) -> Iterator["Experiment"]:
    """Yields an experiment whose baseline has been solved."""
    _check_days_are_comparable(days)
    with Runner(options) as runner:
        experiment = Experiment(days, runner, kind=kind, title=title)
        experiment.solve_baseline()
        yield experiment


def _check_days_are_comparable(days: Sequence[Day]) -> None:
    if not days:
        raise InputError("There is no day to study.")
    for what, values in (
        ("objectives", {day.scenario.objective for day in days}),
        ("currencies", {day.scenario.settings.currency for day in days}),
    ):
        if len(values) > 1:
            raise InputError(
                f"The days have different {what} ({', '.join(sorted(values))}), so their figures "
                "cannot be added up; use the same one for all days."
            )


class Experiment:
    def __init__(self, days: Sequence[Day], runner: Runner, *, kind: str, title: str) -> None:
        self.days, self.runner, self.kind, self.title = days, runner, kind, title
        self.results = [
            Result(case=self.case(index, day.scenario, UNCHANGED)) for index, day in enumerate(days)
        ]
        self.baseline: tuple[Plan, ...] = ()
        self.details = Details()
        self.done = 0.0

    @property
    def best(self) -> Outcome:
        """The best plans so far for the unchanged days."""
        return Outcome.of([r.plan for r in self.results[: len(self.days)] if r.plan])

    def case(self, day: int, scenario: Scenario, label: str = "") -> Case:
        options, name = self.runner.options, self.days[day].name
        return Case(
            label=label,
            scenario=scenario,
            day=name or (f"Day {day + 1}" if len(self.days) > 1 else ""),
            solver=options.solver,
            parameters=options.parameters,
        )

    def study(self) -> Study:
        return Study(
            kind=self.kind,
            title=self.title,
            results=tuple(self.results),
            baseline=self.baseline,
            details=self.details.replace(**self.runner.interruption_details()),
        )

    def record(self, **details: object) -> None:
        self.details = self.details.replace(**details)

    def note(self, sentence: str) -> None:
        self.record(notes=(*self.details.notes, sentence))

    def _run(self, tasks: Mapping[Key, SolveTask], until: float) -> Iterator[tuple[Key, Result]]:
        begins = self.done
        for count, found in enumerate(self.runner.run(tasks), start=1):
            yield found
            self.done = begins + max(until - begins, 0) * count / len(tasks)
            self.runner.options.on_progress(self.done, self.study())

    def trials(self, tasks: Mapping[Key, SolveTask], until: float) -> Iterator[tuple[Key, Plan]]:
        """Runs tasks that are not kept as results. `until` is the progress when they end."""
        brief = {key: replace(task, is_trial=True) for key, task in tasks.items()}
        for key, result in self._run(brief, until):
            if result.plan:
                yield key, result.plan
            else:
                failure = f"{result.case.label}: {result.error}"
                self.record(failures=tuple(dict.fromkeys((*self.details.failures, failure))))

    def solve_baseline(self) -> None:
        repeats = _REPEATS_OF_ONE_DAY if len(self.days) == 1 else 1
        repeats *= self.runner.options.solver in _RANDOM_SOLVERS
        tasks = {}
        for index, day in enumerate(self.days):
            case = self.results[index].case
            self.results[index] = Result(case=case, plan=day.plan)
            if day.plan and day.best_known:
                self.offer(index, day.best_known)
            start = self.results[index].plan
            tasks[index, 0] = SolveTask(case=case, start=start.sequences if start else ())
            for repeat in range(1, repeats + 1):
                tasks[index, repeat] = SolveTask(case=case, repeat=repeat, share=_FIRST_ROUND_SHARE)
        found = dict(self._run(tasks, 0.2))
        searches = []
        for index, day in enumerate(self.days):
            own = [found[key] for key in tasks if key[0] == index and key in found]
            for result in own:
                self.results[index] = _better(self.results[index], result)
            if self.results[index].plan is None:
                why = self.results[index].error or self.runner.failure
                why = why or "The study was stopped before it found a plan."
                raise InputError(f"{day.name}: {why}" if len(self.days) > 1 else why)
            searches.append([result.plan for result in own if result.plan])
        pairs = zip(self.days, self.best.plans, strict=True)
        self.baseline = tuple(day.plan or best for day, best in pairs)
        self.record(variation=_variation(self.best, searches))

    def offer(self, day: int, plan: Plan) -> None:
        """Uses a trial's routes for the unchanged day, if they are better than its current ones."""
        own = self.results[day]
        assert own.plan
        self.results[day] = replace(own, plan=_best_of({plan.sequences: plan.scenario}, own.plan))

    def compare(self, changes: Sequence[Change]) -> None:
        """Adds a result for each change and day. This is the last step of a study."""
        tasks = {}
        for change in changes:
            for day, best in enumerate(self.best.plans):
                result = self._unsolved(change, day)
                if not result.error:
                    start = change.starts[day] if change.starts else best
                    tasks[len(self.results)] = self._task(
                        result.case, day, start, _FIRST_ROUND_SHARE
                    )
                self.results.append(result)
        self._solve(tasks, self.done + _FIRST_ROUND_SHARE * (1 - self.done))
        self._share_plans()
        again = {
            index: self._task(
                result.case, index % len(self.days), result.plan, 1 - _FIRST_ROUND_SHARE
            )
            for index, result in enumerate(self.results)
            if result.plan and result.plan.status != "optimal"
        }
        self._solve({index: replace(task, repeat=1) for index, task in again.items()}, 0.98)
        self._share_plans()

    def _unsolved(self, change: Change, day: int) -> Result:
        case = self.case(day, self.days[day].scenario, change.label)
        case = replace(case, parameter=change.parameter, factor=change.factor)
        try:
            return Result(case=replace(case, scenario=change.apply(self.baseline, day)))
        except InputError as error:
            return Result(case=case, error=str(error))

    def _task(self, case: Case, day: int, start: Plan, share: float) -> SolveTask:
        """A case with only some of the orders needs far less time."""
        size = len(case.scenario.orders) / (len(self.days[day].scenario.orders) or 1)
        routes = with_parts_rescaled(start.sequences, start.scenario, case.scenario)
        return SolveTask(case=case, start=routes, share=share * min(max(size**3, _MIN_SHARE), 1))

    def _solve(self, tasks: Mapping[int, SolveTask], until: float) -> None:
        for index, result in self._run(tasks, until):
            self.results[index] = _better(self.results[index], result)

    def _share_plans(self) -> None:
        for day in range(len(self.days)):
            own = self.results[day :: len(self.days)]
            pool = {result.plan.sequences: result.plan.scenario for result in own if result.plan}
            self.results[day :: len(self.days)] = [
                replace(result, plan=_best_of(pool, result.plan)) if result.plan else result
                for result in own
            ]


def _variation(best: Outcome, searches: Sequence[Sequence[Plan]]) -> Variation:
    """The gap between the best plan and the median of the other runs, summed over the days."""
    gaps, vehicles = 0.0, 0
    for plan, found in zip(best.plans, searches, strict=True):
        alike = [other for other in found if other.rank[:2] == plan.rank[:2]]
        alike = [other for other in alike if len(other.missed) == len(plan.missed)]
        if others := sorted(alike, key=lambda other: other.objective)[1:]:
            # With a charge for imbalance, plans with similar objectives can differ more in cost.
            measures = (
                abs(Outcome.of(other).measure - Outcome.of(plan).measure) for other in others
            )
            gaps += max(
                median(other.objective for other in others) - plan.objective, median(measures)
            )
            counts = [other.totals.vehicles for other in (plan, *alike)]
            vehicles = max(vehicles, max(counts) - min(counts))
    return Variation(share=gaps / best.objective if best.objective else 0, vehicles=vehicles)


def _better(old: Result, new: Result) -> Result:
    if not old.plan:
        return new
    if not new.plan:
        warning = f"Another search of this case failed. {new.error}"
        return replace(old, plan=replace(old.plan, warnings=(*old.plan.warnings, warning)))
    if is_better(new.plan, old.plan):
        return new
    if new.plan.status == "optimal" and not is_better(old.plan, new.plan):
        return replace(old, plan=replace(old.plan, bound=new.plan.bound))
    return old


def _best_of(pool: Mapping[tuple[Route, ...], Scenario], own: Plan) -> Plan:
    """The best of `own` and the pool, which maps routes to the scenario they were made for."""
    problem, best = build_problem(own.scenario), own
    for routes, made_for in pool.items():
        fitted = with_parts_rescaled(routes, made_for, own.scenario)
        try:
            other = evaluate_routes(problem, fitted, explain=False)
        except InputError:
            continue  # it uses a depot, an order or a window that this case does not have
        if is_better(other, best) and not other.violations:
            best = other
    if best is own:
        return own
    best = evaluate_routes(problem, best.sequences)
    bound = None if own.bound is None else min(own.bound, best.objective)
    return replace(best, solver=own.solver, seconds=own.seconds, bound=bound)
