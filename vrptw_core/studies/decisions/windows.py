"""Which time windows cost the most. Each customer's windows are widened in turn.

When a search finds a saving, a control search starts from its result with the original window. Any
saving that remains was not caused by the wider window, and is not counted.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model import InputError, Lock, Order, Plan, Scenario
from ...model.notices import listing
from ...model.units import Units, counted
from ...travel import build_problem
from ..details import Variation, WindowSaving
from ..experiment import Change, Day, Experiment, experiment_on
from ..outcome import TOLERANCE, Outcome, is_better
from ..runner import SolveTask, StudyOptions
from ..study import Study
from ..variations import with_windows_widened
from .known_customers import Customer, customers_of, order_ids_on, place_of
from .time_limits import options_per_day

DEFAULT_MINUTES = 60.0
_WIDENED_TOGETHER = 3
_MAX_TRIALS = 300
# All trials together get the time of this many full searches. Each gets a share of a full search
# between the minimum and the maximum.
_FULL_SEARCHES, _MIN_SHARE, _MAX_SHARE = 15, 0.06, 0.15
# A quick search of a large plan may change only the nearest routes, with about this many stops.
_FREE_STOPS = 45

Trial = tuple[int, int]
"""The indexes of a customer and a day."""


def windows_study(
    days: Sequence[Day], options: StudyOptions, minutes: float = DEFAULT_MINUTES
) -> Study:
    """Each window opens `minutes` / 2 earlier and closes `minutes` / 2 later."""
    if not 0 < minutes < 1e6:
        raise InputError("Time windows must be widened by a number of minutes above 0.")
    scenarios = [day.scenario for day in days]
    customers = [
        customer
        for customer in customers_of(scenarios)
        if any(_has_a_window(scenarios[day], order) for day, order in customer)
    ]
    title = "Which time windows cost the most"
    with experiment_on(
        days, options_per_day(options, days), kind="windows", title=title
    ) as experiment:
        experiment.record(minutes=minutes)
        if customers:
            _WindowSearch(experiment, customers, minutes).run()
        return experiment.study()


def _has_a_window(scenario: Scenario, order: Order) -> bool:
    windows = (*scenario.windows_of(order), *(order.origin.windows if order.origin else ()))
    return bool(windows and order.visits and not order.is_closed)


@dataclass
class _WindowSearch:
    experiment: Experiment
    customers: list[Customer]
    minutes: float

    def __post_init__(self) -> None:
        self.starts = self.experiment.best.plans
        self.problems = [build_problem(plan.scenario) for plan in self.starts]

    def widened(self, customers: Sequence[Customer], day: int) -> Scenario:
        return with_windows_widened(
            self.starts[day].scenario, order_ids_on(customers, day), self.minutes
        )

    def run(self) -> None:
        chosen = self._shortlist()
        trials = sorted(
            {
                (customer_index, day)
                for customer_index in chosen
                for day, _ in self.customers[customer_index]
            }
        )
        share = min(max(_FULL_SEARCHES / len(trials), _MIN_SHARE), _MAX_SHARE)
        wider = self._search({t: self.starts[t[1]] for t in trials}, share, 0.65, widen=True)
        gains = {t: plan for t, plan in wider.items() if is_better(plan, self.starts[t[1]])}
        controls = self._search(gains, share, 0.85, widen=False)
        entries = [
            self._entry(customer_index, wider, controls)
            for customer_index in range(len(self.customers))
        ]
        for day in range(len(self.starts)):
            if own := [plan for (_, its_day), plan in controls.items() if its_day == day]:
                self.experiment.offer(day, min(own, key=lambda plan: plan.rank))
        ranked = sorted(
            zip(entries, self.customers, strict=True),
            key=lambda pair: (-pair[0].saving, -pair[0].serves_more, not pair[0].is_tried),
        )
        self.experiment.record(windows=[entry for entry, _ in ranked])
        self._note_variation(controls)
        self._note_assumptions(len(self.customers) - len(chosen))
        helpful = [pair for pair in ranked if pair[0].serves_more]
        helpful += [pair for pair in ranked if pair[0].saving]
        if top := helpful[:_WIDENED_TOGETHER]:
            self._widen_together(top, gains)

    def _shortlist(self) -> list[int]:
        """The indexes of the customers to try.

        If there are too many, one plan is made with all windows widened. The customers that it
        serves furthest outside their original windows are chosen.
        """
        if sum(map(len, self.customers)) <= _MAX_TRIALS:
            return list(range(len(self.customers)))
        tasks = {
            day: SolveTask(
                case=self.experiment.case(
                    day, self.widened(self.customers, day), "All time windows widened"
                ),
                start=plan.sequences,
            )
            for day, plan in enumerate(self.starts)
        }
        beyond = {
            day: self._minutes_outside_windows(day, p)
            for day, p in self.experiment.trials(tasks, 0.3)
        }
        scores = [
            sum(beyond.get(day, {}).get(order.id, 0) for day, order in customer)
            for customer in self.customers
        ]
        ranked = sorted(range(len(scores)), key=lambda customer_index: -scores[customer_index])
        trials = np.cumsum([len(self.customers[customer_index]) for customer_index in ranked])
        return ranked[: max(1, int((trials <= _MAX_TRIALS).sum()))]

    def _minutes_outside_windows(self, day: int, plan: Plan) -> dict[str, float]:
        problem = self.problems[day]
        found = {order.id: float("inf") for order in self.starts[day].missed}
        for stop in (stop for route in plan.routes for stop in route.stops if stop.kind == "order"):
            windows = problem.scenario.windows_of(problem.orders[stop.id])
            outside = (max(a - stop.start, stop.start - (b or stop.start), 0) for a, b in windows)
            found[stop.id] = found.get(stop.id, 0) + min(outside, default=0)
        return found

    def _search(
        self, starts: Mapping[Trial, Plan], share: float, until: float, *, widen: bool
    ) -> dict[Trial, Plan]:
        def scenario_of(customer_index: int, day: int) -> Scenario:
            return (
                self.widened([self.customers[customer_index]], day)
                if widen
                else self.starts[day].scenario
            )

        tasks, scenarios = {}, {trial: scenario_of(*trial) for trial in starts}
        for (customer_index, day), start in starts.items():
            locked = scenarios[customer_index, day].replace(locks=self._locks(customer_index, day))
            case = self.experiment.case(day, locked, self.customers[customer_index][0][1].label)
            tasks[customer_index, day] = SolveTask(
                case=case, start=start.sequences, share=share, repeat=customer_index
            )
        found = self.experiment.trials(tasks, until)
        return {trial: replace(plan, scenario=scenarios[trial]) for trial, plan in found}

    def _locks(self, customer: int, day: int) -> list[Lock]:
        """The scenario's own locks, plus locks that freeze the routes far from the customer."""
        problem, plan = self.problems[day], self.starts[day]
        rows = [problem.index[name] for name in order_ids_on([self.customers[customer]], day)]
        away = problem.minutes[rows].min(axis=0)
        locks, stops = {lock.vehicle: lock for lock in problem.scenario.locks}, 0
        nearest_first = sorted(
            plan.routes, key=lambda r: min(away[problem.index[v.order]] for v in r.route.visits)
        )
        for place, planned in enumerate(nearest_first):
            if stops >= _FREE_STOPS and place > 2 and not planned.violations:
                route = planned.route
                locks[route.vehicle] = Lock(
                    vehicle=route.vehicle, frozen=route.trips, closed=True, depot=route.depot
                )
            stops += planned.totals.stops
        return list(locks.values())

    def _entry(
        self, customer_index: int, wider: Mapping[Trial, Plan], controls: Mapping[Trial, Plan]
    ) -> WindowSaving:
        customer, saving, serves_more = self.customers[customer_index], 0.0, 0
        days = sorted({day for day, _ in customer})
        for day in (day for day in days if (customer_index, day) in controls):
            after = wider[customer_index, day]
            before = min(
                self.starts[day], controls[customer_index, day], key=lambda plan: plan.rank
            )
            if is_better(after, before):
                gained = Outcome.of(before).rank[1] - Outcome.of(after).rank[1]
                serves_more += max(int(gained), 0)
                saving += max(before.objective - after.objective, 0)
        day, order = customer[0]
        scenario = self.starts[day].scenario
        windows = scenario.windows_of(order) or (order.origin.windows if order.origin else ())
        return WindowSaving.checked(
            **place_of(customer),
            windows="; ".join(map(Units(scenario).window, windows)),
            saving=saving,
            serves_more=serves_more,
            is_tried=all((customer_index, day) in wider for day in days),
        )

    def _note_variation(self, controls: Mapping[Trial, Plan]) -> None:
        """Records the random variation, which here is the median gain of the control searches."""
        gains = dict.fromkeys((customer_index for customer_index, _ in controls), 0.0)
        for (customer_index, day), plan in controls.items():
            if plan.rank[:-1] == self.starts[day].rank[:-1]:
                gains[customer_index] += max(self.starts[day].objective - plan.objective, 0)
        typical = float(np.median(list(gains.values()) or [0]))
        share = typical / (Outcome.of(self.starts).objective or 1)
        vehicles = self.experiment.details.variation.vehicles
        self.experiment.record(
            variation=Variation(share=share * (share > TOLERANCE), vehicles=vehicles)
        )

    def _note_assumptions(self, untried: int) -> None:
        half = Units(self.starts[0].scenario).duration(self.minutes / 2)
        self.experiment.note(
            f"Each time window opens {half} earlier and closes {half} later. Each saving is for "
            "one customer alone, so the savings cannot be added up."
        )
        if untried:
            self.experiment.note(
                f"The study did not try {counted(untried, 'customer')}, because a plan with all "
                "time windows widened used their extra time the least."
            )

    def _widen_together(
        self, top: Sequence[tuple[WindowSaving, Customer]], gains: Mapping[Trial, Plan]
    ) -> None:
        chosen, first = [customer for _, customer in top], self.customers.index(top[0][1])
        change = Change(
            label=f"Wider time windows for {listing(entry.label for entry, _ in top)}",
            apply=lambda _, day: self.widened(chosen, day),
            starts=tuple(gains.get((first, day), plan) for day, plan in enumerate(self.starts)),
        )
        self.experiment.compare([change])
