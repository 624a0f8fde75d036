"""A firm's store, and the steps that the dashboard takes on it."""

import datetime

from vrptw_core import Scenario, build_problem, evaluate
from vrptw_core.dispatch import plan_history
from vrptw_core.dispatch.booking import book_orders
from vrptw_core.dispatch.replanning import PreviousPlan, replan
from vrptw_core.dispatch.states import order_states
from vrptw_core.store import Database, OrderBook, Scenarios, day_key

DATE = datetime.date.today() + datetime.timedelta(days=3)
NEXT = DATE + datetime.timedelta(days=1)
SETUP = Scenario(
    dimensions=["kg"],
    depots=[{"id": "D", "lat": 40, "lon": -3}],
    vehicle_types=[
        {"id": "van", "count": 3, "names": ["Ana", "Luis", "Eva"], "capacity": 60}
        | {"shift_start": 480, "shift_end": 1080}
    ],
    settings={"reload_for_late_orders": True, "cost_per_reassignment": 1},
)


class Firm:
    def __init__(self, date=DATE):
        self.date, self.key = date, day_key(date)
        self.restart()

    def restart(self):
        self.book = OrderBook(Database())
        self.store = Scenarios(self.book.database)

    @property
    def saved(self):
        return self.store.open(self.key)

    @property
    def scenario(self):
        return self.saved.scenario

    @property
    def plan(self):
        stored = self.store.current_plan(self.key)
        return stored and evaluate(stored.scenario, stored.routes)

    @property
    def is_up_to_date(self):
        return plan_history.is_current(self.store.current_plan(self.key).scenario, self.scenario)

    @property
    def states(self):
        return {entry.name: state for entry, state in order_states(self.book, self.date)}

    def add(self, *orders):
        return book_orders(self.book, orders, ["kg"], self.date)

    def edit(self, name, **changes):
        orders = [o.replace(**changes) if o.id == name else o for o in self.scenario.orders]
        self.store.save(self.saved, self.scenario.replace(orders=orders))

    def changing(self):
        return plan_history.changing(self.store, self.key, "a test")

    def replan(self, **options):
        last = self.store.current_plan(self.key)
        before = last and PreviousPlan(last.scenario, last.routes)
        plan = replan(build_problem(self.scenario), before, iterations=200, **options)
        self.store.add_plan(self.key, plan)
        return plan
