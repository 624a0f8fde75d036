"""Random working days: whatever happens in whichever sequence, nothing is lost or rewritten."""

import random
from collections import Counter

import pytest

from vrptw_core import InputError, Order
from vrptw_core.dispatch import day, edits, events, plan_history, reports, states
from vrptw_core.dispatch.moves import move_stop
from vrptw_core.dispatch.states import order_states

from . import invariants
from .firm import DATE, NEXT, SETUP, Firm

# What the planner may refuse, without changing anything.
REFUSALS = ("already been to", "no route", "No route", "cannot be undone", "booked again")
TIME_RULES = {"window", "shift"}


class RandomDay(Firm):
    def __init__(self, seed):
        super().__init__()
        self.rng, self.files, self.now = random.Random(seed), [], None
        self.book.set_setup(SETUP)

    def order(self):
        rng = self.rng
        opens = rng.choice((480, 540, 660, 780))
        return Order(
            id=f"o{rng.random():.9f}",
            lat=round(40 + rng.uniform(-0.1, 0.1), 2),
            lon=round(-3 + rng.uniform(-0.1, 0.1), 2),
            **{rng.choice(("demand", "demand", "demand", "pickup")): rng.randint(1, 20)},
            service_min=rng.choice((5, 20)),
            windows=[(opens, opens + 180)] * rng.randint(0, 1),
        )

    def some_order(self):
        return self.rng.choice(self.scenario.orders).id

    def tick(self):
        """Most steps come a little later than the one before."""
        if self.now is not None or self.rng.random() < 0.3:
            self.now = (self.now or 490) + self.rng.choice((0, 10, 45))
        return self.now

    def upload(self):
        self.files.append([self.order() for _ in range(10 if not self.files else 3)])
        self.add(*self.files[-1])

    def upload_again(self):
        assert self.add(*self.rng.choice(self.files)).added == 0

    def late_order(self):
        with self.changing() as work:
            work.advance(self.tick())
        self.files.append([self.order()])
        self.add(*self.files[-1])
        self.plan_again()

    def edit_an_order(self):
        self.edit(self.some_order(), service_min=self.rng.choice((3, 12)), notes="ring")

    def leave_out(self):
        with self.changing() as work:
            work.advance(self.tick())
            made = {v.order for state in work.problem.under_way.values() for v in state.visits}
            if (name := self.some_order()) not in made:
                visit = next(
                    (v for r in work.plan.sequences for v in r.visits if v.order == name), None
                )
                routes = move_stop(work.plan.sequences, visit, to=None) if visit else None
                work.take(edits.placed_by_hand(work.scenario, [name], is_served=False), routes)

    def cancel(self):
        with self.changing() as work:
            work.advance(self.tick())
            events.remove_orders(work, [self.some_order()])

    def restore(self):
        self.book.move({entry.key: "" for entry in self.book.cancelled_on(DATE)}, DATE)

    def postpone(self):
        day.postpone(self.book, DATE, {self.some_order(): "by hand"}, now=self.tick())

    def bring_back(self):
        day.bring_back(self.book, [entry.key for entry in self.book.postponed_from(DATE)], DATE)

    def report(self):
        self.now, name = self.tick() or 500, self.some_order()
        with self.changing() as work:
            states.check_not_retried(self.book, DATE, [name])
            reports.report_stops(work, {name: self.rng.choice(("done", "failed"))}, self.now)
            work.advance(self.now)

    def retry(self):
        states = order_states(self.book, DATE)
        day.retry_failed(
            self.book, DATE, [e.name for e, s in states if s == "failed" and not e.state]
        )

    def run_late(self):
        self.now = self.tick() or 500
        with self.changing() as work:
            reports.run_late(work, self.rng.choice(SETUP.vehicles), 20, self.now)
            work.advance(self.now)

    def break_down(self):
        with self.changing() as work:
            work.advance(self.tick())
            events.make_unavailable(
                work, self.rng.choice(SETUP.vehicles[:2]), collect=self.rng.random() < 0.7
            )
        self.plan_again()

    def undo(self):
        target = self.rng.choice(
            (plan_history.undo_target, plan_history.undo_target, plan_history.redo_target)
        )
        kept = self.store.plan_ids(self.key)
        if plan_id := target(self.store, self.key):
            plan_history.go_to_plan(self.store, self.key, plan_id)
        assert self.store.plan_ids(self.key) == kept

    def plan_again(self):
        with self.changing() as work:
            work.advance(self.tick())
        plan = self.replan(freely=self.rng.random() < 0.2)
        assert not plan.violations and self.is_up_to_date
        invariants.check_goods_stay_with_their_vehicle(work.plan, plan)
        served = {visit.order for route in plan.sequences for visit in route.visits}
        assert served.isdisjoint(self.scenario.hand_edits.left_out)

    def plan_unattended(self):
        plan = day.plan_day(self.book, DATE, seconds=0.03).plan
        assert {violation.rule for violation in plan.violations} <= TIME_RULES | {"capacity"}

    def check_every_order_is_in_one_state(self):
        today, tomorrow = order_states(self.book, DATE), order_states(self.book, NEXT)
        uploaded = Counter(order.id for file in self.files for order in file)
        assert Counter(entry.order.id for entry, _ in today) == uploaded
        moved_on = [e.order.id for e, s in today if s == "postponed" or e.state == "retried"]
        assert Counter(entry.order.id for entry, _ in tomorrow) == Counter(moved_on)
        assert not any(entry.order.origin for entry, _ in tomorrow)
        here = {entry.name for entry, state in today if state not in ("postponed", "cancelled")}
        assert {order.id for order in self.scenario.orders} == here


STEPS = (
    *("upload", "upload_again", "late_order", "edit_an_order", "leave_out", "cancel", "restore"),
    *("postpone", "bring_back", "report", "report", "retry", "run_late", "break_down"),
    *("undo", "undo", "plan_again", "plan_again", "plan_unattended", "restart"),
)


@pytest.mark.parametrize("seed", range(20))
def test_a_random_day(seed):
    firm = RandomDay(seed)
    firm.upload()
    firm.plan_again()
    plan, states = firm.plan, firm.states
    for step in firm.rng.choices(STEPS, k=25):
        saved = firm.saved
        try:
            getattr(firm, step)()
        except InputError as error:
            assert any(text in str(error) for text in REFUSALS), step
            assert (firm.saved, firm.plan.sequences) == (saved, plan.sequences), step
        firm.check_every_order_is_in_one_state()
        new_plan, new_states = firm.plan, firm.states
        invariants.check_the_past_is_unchanged(plan, new_plan)
        invariants.check_time_runs_forward(new_plan)
        over = {name for name, state in states.items() if state in ("done", "failed")}
        assert {new_states[name] for name in over} <= {"done", "failed"}, step
        # Until the next re-plan, news and edits can make stops late or leave goods on board.
        assert {v.rule for v in new_plan.violations} <= TIME_RULES | {"capacity"}, step
        plan, states = new_plan, new_states
