"""A small firm whose drivers have their routes on their phones."""

import datetime
import itertools

from vrptw_core import Order, Route, evaluate
from vrptw_core.dispatch.phones import inbox, sending
from vrptw_core.model.clock import parse_clock
from vrptw_core.store.driver_links import DriverLinks
from vrptw_core.store.driver_reports import DriverReport, DriverReports

from .firm import DATE, SETUP, Firm

ROUTES = {"van-1": ["abcd"], "van-2": ["xy"]}
"""Ana's stops lie in a line north of the depot, and Luis's south, about 17 minutes apart."""
_ids = itertools.count()


def order(name, **fields):
    north = {"a": 1, "b": 2, "c": 3, "d": 4, "x": -1, "y": -2}.get(name, 2.5)
    usual = {"lat": 40 + north * 0.07, "lon": -3, "demand": 10, "service_min": 10}
    return Order(id=name, name=f"Shop {name.upper()}", **usual | fields)


class Road(Firm):
    def __init__(self, date=DATE, *, setup=SETUP, orders=None, routes=ROUTES, is_sent=True):
        super().__init__(date)
        self.database = self.book.database
        self.book.set_setup(setup)
        self.add(*(orders or map(order, "abcdxy")))
        self.arrange(routes)
        if is_sent:
            self.send()

    def arrange(self, routes):
        given = [Route(vehicle=v, trips=[list(t) for t in trips]) for v, trips in routes.items()]
        self.store.add_plan(self.key, evaluate(self.scenario, given))

    def send(self, driver=None):
        return sending.send(self.database, self.date, self.plan, driver)

    @property
    def links(self):
        return DriverLinks(self.database).on(self.date)

    @property
    def refused(self):
        return [
            each.problem for each in DriverReports(self.database).in_state(self.date, "refused")
        ]

    def tap(self, *what, **more):
        self.store_tap(*what, **more)
        inbox.apply_waiting(self.database, self.date)

    def store_tap(self, driver, stop, time, outcome="done", *, note="", id=None):
        minutes = parse_clock(time) if isinstance(time, str) else time
        midnight = datetime.datetime.combine(self.date, datetime.time())
        report = DriverReport(
            date=self.date,
            driver=driver,
            id=id or f"tap-{next(_ids)}",
            stop=stop if ":" in stop else f"order:1:{stop}",
            outcome=outcome,
            note=note,
            made_at=midnight + datetime.timedelta(minutes=minutes),
        )
        DriverReports(self.database).add([report])

    def advance(self, time):
        with self.changing() as work:
            work.advance(parse_clock(time) if isinstance(time, str) else time)

    def stops(self, vehicle="van-1"):
        route = next(route for route in self.plan.routes if route.vehicle == vehicle)
        return {stop.id: stop for stop in route.stops if stop.kind == "order"}

    @property
    def outcomes(self):
        return self.scenario.progress.outcomes if self.scenario.progress else {}
