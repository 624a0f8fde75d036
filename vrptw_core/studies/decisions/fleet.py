"""The cheapest fleet to own over several days. `per_vehicle` is paid every day, used or not."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...api import evaluate
from ...files.exports.calls import vehicles_label
from ...model import Plan, Scenario
from ...model.notices import listing
from ..details import FleetOption
from ..experiment import Day, Experiment, experiment_on
from ..runner import SolveTask, StudyOptions
from ..study import Result, Study
from .fleet_mixes import Mix, Mixes, contains, envelope, with_count_changed
from .fleet_plans import DayPlan, FleetPlans
from .time_limits import options_per_day

# Using an owned vehicle costs nothing extra. This tiny share of its price makes the search prefer
# fewer vehicles when all else is equal.
_ALREADY_PAID = 1e-6
_SHARE, _SHARE_OF_ONE_DAY = 0.6, 0.3
_RUNS, _RUNS_PER_DAY, _RUNS_AT_ONCE = 32, 7, 6
_SMALLER, _LARGER = 4, 2
_MAX_RETRIED = 6


def fleet_study(days: Sequence[Day], options: StudyOptions) -> Study:
    title = "Which vehicles to own"
    with experiment_on(
        days, options_per_day(options, days), kind="fleet", title=title
    ) as experiment:
        search = _FleetSearch(experiment)
        search.start()
        search.improve()
        search.retry_near_misses()
        search.improve()
        search.try_other_sizes()
        search.conclude()
        return experiment.study()


def fleet_label(scenario: Scenario, counts: dict[str, int]) -> str:
    kinds = {kind.id: kind for kind in scenario.vehicle_types}
    parts = [
        vehicles_label(kinds[name], count) if name in kinds else f"{count} × {name}"
        for name, count in counts.items()
        if count
    ]
    return listing(parts, 12) or "no vehicles"


class _FleetSearch:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.scenarios = [_without_vehicle_ties(day.scenario) for day in experiment.days]
        self.mixes = Mixes(self.scenarios)
        self.plans = FleetPlans(self.mixes, len(self.scenarios))
        self.current = self.mixes.current(experiment.baseline)
        self.share = _SHARE if len(self.scenarios) > 1 else _SHARE_OF_ONE_DAY
        self.runs_left = self.runs = _RUNS + _RUNS_PER_DAY * len(self.scenarios)
        self.tried = {self.current}

    def _with_mix(self, day: int, mix: Mix, price: float = 1) -> Scenario:
        scenario, types = self.scenarios[day], []
        own = {kind.id: kind for kind in scenario.vehicle_types}
        for name, count in self.mixes.counts(mix).items():
            kind = own.get(name, self.mixes.kinds[name])
            costs = kind.costs.replace(per_vehicle=price * kind.costs.per_vehicle)
            types.append(kind.replace(count=count, costs=costs))
        return scenario.replace(vehicle_types=types)

    def _solve(
        self, runs: Iterable[tuple[Mix, int]], until: float, *, share: float = 0, price: float = 0
    ) -> dict[int, DayPlan]:
        """With a `price` of 1, each vehicle used is charged for, as in a normal plan of the day."""
        tasks = {}
        for mix, day in runs:
            start = self._nearest(day, mix)
            label = fleet_label(self.scenarios[day], self.mixes.counts(mix))
            case = self.experiment.case(
                day, self._with_mix(day, mix, price or _ALREADY_PAID), label
            )
            repeat = len(self.plans.found[day])
            tasks[mix, day] = SolveTask(
                case=case, start=start.routes, share=share or self.share, repeat=repeat
            )
        found = dict(self.experiment.trials(tasks, until))
        added = {}
        for mix, day in tasks:  # in a fixed order, so that a seeded study is repeatable
            if not price and not self.experiment.runner.is_stopped:
                self.plans.searched[day].add(mix)
            if (mix, day) in found:
                added[day] = self.plans.add(day, found[mix, day])
        return added

    def _nearest(self, day: int, mix: Mix) -> DayPlan:
        """The plan to start from: the best one for which this mix lacks the fewest vehicles."""

        def distance(found: DayPlan) -> tuple[object, ...]:
            lacking = sum(max(needed - has, 0) for needed, has in zip(found.mix, mix, strict=True))
            return found.service, lacking, found.score

        return min(self.plans.found[day], key=distance)

    def start(self) -> None:
        """Plans each day with an unlimited fleet: first with vehicle costs, then without them."""
        for day, plan in enumerate(self.experiment.best.plans):
            self.plans.add(day, evaluate(self.scenarios[day], plan.sequences, explain=False))
        unlimited = [(self.mixes.largest, day) for day in self.plans.days]
        if any(kind.count is not None for kind in self.mixes.kinds.values()):
            self._solve(unlimited, 0.25, price=1)
        self._solve(unlimited, 0.3)
        for attempt in zip(*self.plans.found, strict=False):
            self.tried.add(envelope([found.mix for found in attempt]))

    @property
    def best(self) -> Mix:
        mixes = sorted({*self.tried, *map(self.plans.needed, self.tried)})
        return min(mixes, key=lambda mix: (self.plans.value(mix), sum(mix), mix != self.current))

    def improve(self) -> None:
        """Tries other mixes day by day, and drops each as soon as it can no longer be the best."""
        while self.runs_left > 0 and not self.experiment.runner.is_stopped:
            best = self.best
            to_beat, runs = (self.plans.value(best), sum(best)), []
            for mix in self.mixes.alternatives(best):
                if (self.plans.bound(mix), sum(mix)) < to_beat:
                    self.tried.add(mix)
                    done = sum(mix in searched for searched in self.plans.searched)
                    runs += [(mix, day) for day in self.plans.open_days(mix)[: 1 + done]]
                if len(runs) >= _RUNS_AT_ONCE:
                    break
            if not runs and self.best == best:
                return
            self.runs_left -= len(runs)
            self._solve(runs, 0.75 - 0.45 * max(self.runs_left, 0) / self.runs)

    def retry_near_misses(self) -> None:
        """Retries the mixes that nearly fitted a day, since a quick search can miss a plan."""
        best, misses = self.best, []
        for day in self.plans.days:
            for mix in self.plans.searched[day]:
                found = self.plans.best(day, mix)
                lost = self.plans.lost(day, found) if found else 0
                if lost and self.mixes.owning(mix) < self.mixes.owning(best):
                    misses.append((lost, mix, day))
        closest = sorted(misses)[: min(_MAX_RETRIED, 2 * len(self.scenarios))]
        self._solve([(mix, day) for _, mix, day in closest], self.experiment.done, share=1)

    def try_other_sizes(self) -> None:
        """Plans all days for the current fleet, the best one, and some smaller and larger ones."""
        best, step = self.best, max(1, round(sum(self.best) / 10))
        self._complete([self.current, best], 0.8)
        for by, count, until in ((-1, _SMALLER, 0.95), (1, _LARGER, 0.98)):
            mix = best
            for _ in range(count):
                for _ in range(step):
                    mix = self._one_more_or_fewer(mix, by)
                self._complete([mix], until)
                if len(self._days_not_fitting(mix)) > len(self.scenarios) / 2 and by < 0:
                    break
        self._complete([self.best], 0.98)

    def _complete(self, mixes: Sequence[Mix], until: float) -> None:
        self.tried |= set(mixes)
        runs = [(mix, day) for mix in dict.fromkeys(mixes) for day in self.plans.open_days(mix)]
        self._solve(runs, (self.experiment.done + until) / 2)

    def _one_more_or_fewer(self, mix: Mix, by: int) -> Mix:
        """Changes the most promising group by one vehicle. A tie goes to the largest group."""
        options = {with_count_changed(mix, group, by): total for group, total in enumerate(mix)}
        possible = filter(self.mixes.is_possible, options)
        return min(possible, key=lambda new: (self.plans.bound(new), -options[new]), default=mix)

    def _days_not_fitting(self, mix: Mix) -> list[int]:
        found = ((day, self.plans.best(day, mix)) for day in self.plans.days)
        return [day for day, plan in found if plan is None or self.plans.lost(day, plan)]

    def _option(self, mix: Mix) -> FleetOption:
        found = [plan for day in self.plans.days if (plan := self.plans.best(day, mix))]
        names = [result.case.day or "The day" for result in self.experiment.results]
        return FleetOption(
            counts=self.mixes.counts(mix),
            owning=len(found) * self.mixes.owning(mix),
            running=sum(plan.running for plan in found),
            courier=sum(plan.courier for plan in found),
            km={kind: sum(plan.km.get(kind, 0) for plan in found) for kind in self.mixes.kinds},
            days_not_fitting=tuple(names[day] for day in self._days_not_fitting(mix)),
            unserved=sum(plan.missed for plan in found),
            is_present=mix == self.current,
        )

    def _is_worth_showing(self, mix: Mix, best: Mix) -> bool:
        lost = self.plans.value(mix)[0]
        is_far_too_small = lost > 0 and 2 * sum(mix) < sum(best)
        return lost < math.inf and (mix == self.current or not is_far_too_small)

    def conclude(self) -> None:
        experiment, best = self.experiment, self.best
        complete = [mix for mix in sorted(self.tried) if not self.plans.open_days(mix)]
        others = sorted({*complete, self.current} - {best}, key=self.plans.value)
        known = [mix for mix in others if self._is_worth_showing(mix, best)]
        experiment.record(fleets=[self._option(mix) for mix in (best, *known)])
        label = f"Own {fleet_label(self.scenarios[0], self.mixes.counts(best))}"
        for day in self.plans.days:
            for found in self.plans.found[day]:
                if contains(self.current, found.mix) and found is self.plans.best(day, found.mix):
                    plan = evaluate(self._with_mix(day, found.mix), found.routes, explain=False)
                    experiment.offer(day, plan)
            chosen = self.plans.best(day, best)
            assert chosen
            case = replace(experiment.case(day, self._with_mix(day, best), label), parameter="own")
            plan = evaluate(case.scenario, chosen.routes)
            unchanged = experiment.best.plans[day]
            if _trips(plan) == _trips(unchanged) and _has_the_vehicles(case.scenario, unchanged):
                # So that routes keep their drivers.
                plan = evaluate(case.scenario, unchanged.sequences)
            plan = replace(plan, solver="the fleet study")
            experiment.results.append(Result(case=case, plan=plan))
        self._note_assumptions()

    def _note_assumptions(self) -> None:
        note, scenario = self.experiment.note, self.scenarios[0]
        if self.mixes.owning(self.mixes.largest):
            note(
                "The cost per vehicle is paid every day, whether or not the vehicle is used. "
                "The baseline counts only the vehicles that are used, so its cost can be lower."
            )
        else:
            note("No cost per vehicle is set, so owning a vehicle counts as free.")
        if any(kind.count is None for kind in scenario.vehicle_types):
            note(
                "For a vehicle type with no fixed count, the current fleet is taken to be the "
                "number that the baseline uses."
            )
        if any(
            day.scenario != free
            for day, free in zip(self.experiment.days, self.scenarios, strict=True)
        ):
            note("This study ignores locks, unavailable vehicles and the rule to use all vehicles.")
        if self.runs_left <= 0:
            note("There are too many possible fleets, so only those close to the best were tried.")


def _trips(plan: Plan) -> set[object]:
    return {(route.vehicle_type, route.depot, route.route.trips) for route in plan.routes}


def _has_the_vehicles(scenario: Scenario, plan: Plan) -> bool:
    counts = {kind.id: kind.count or 0 for kind in scenario.vehicle_types}
    return all(
        plan.scenario.fleet_order(r.vehicle)[1] <= counts[r.vehicle_type] for r in plan.routes
    )


def _without_vehicle_ties(scenario: Scenario) -> Scenario:
    """Removes the locks and settings that tie work to the vehicles that are owned now."""
    return scenario.replace(locks=(), settings=scenario.settings.replace(use_all_vehicles=False))
