"""Seeded scenarios that mix all the rules.

Times are whole minutes, except under traffic or a speed factor, so that the brute force can try
every departure. Split orders are small, so that it can try every way of sharing them.
"""

import random

from vrptw_core import Scenario
from vrptw_core.model.traffic import TRAFFIC_PRESETS

RISING_DELAY = {"kind": "delay", "ln_km": -2, "km2": 0.002, "t": 0.01, "t_km": 0.0004}
RATES = {
    "per_vehicle": 80,
    "per_trip": 25,
    "per_km": 1.5,
    "per_driving_hour": 30,
    "per_working_hour": 25,
    "per_waiting_hour": 15,
    "per_stop": 3,
}


def random_scenario(seed, visits, rules=0.3, without=()):
    """Each rule is switched on with probability `rules`, except those named in `without`.

    The names are those of `solvers.rules`. A pair or a split order counts as two of the `visits`.
    A window margin is never mixed with optional orders, for which the search may give it up.
    """
    return _Generator(seed, visits, rules, without).scenario()


class _Generator:
    def __init__(self, seed, visits, share, without):
        self.rng = random.Random(seed)
        self.visits = visits
        self.share = share
        self.without = without
        self.decided = {}
        self.points = []
        self.sites = []
        self.dimensions = 2 if self.uses("several load dimensions") else 1
        self.horizon = 2880 if self.chance(share) else 600
        self.largest_amount = 2 if self.uses("split orders") else 8

    def chance(self, share):
        return self.rng.random() < share

    def draws(self, rule, weight=1):
        """Decides at random whether to use a rule, again at each call."""
        return self.chance(weight * self.share) and rule not in self.without

    def uses(self, rule, weight=1):
        """Decides at random whether to use a rule, once for the whole scenario."""
        return self.decided.setdefault(rule, self.draws(rule, weight))

    def some_of(self, fields, share):
        return {name: value for name, value in fields.items() if self.chance(share)}

    def point(self):
        if self.points and self.uses("parking time") and self.chance(0.4):
            return self.rng.choice(self.points)
        self.points.append({"x": self.rng.randint(0, 60), "y": self.rng.randint(0, 60)})
        return self.points[-1]

    def site(self):
        self.sites.append({"id": f"s{len(self.sites)}", **self.point()})
        return self.sites[-1]

    def amounts(self):
        amounts = [self.rng.randint(0, self.largest_amount) for _ in range(self.dimensions)]
        if self.dimensions > 1 and self.chance(0.5):
            amounts[self.rng.randrange(self.dimensions)] = 0
        return amounts

    def windows(self, count, horizon=None):
        width = (horizon or self.horizon) // count
        starts = [slot * width + self.rng.randint(0, width // 2) for slot in range(count)]
        return [(start, start + self.rng.randint(20, width * 2 // 3)) for start in starts]

    def scenario(self):
        depots = [self.depot(n) for n in range(2 if self.uses("several depots") else 1)]
        type_count = 2 if self.uses("a mixed fleet", 2) else 1
        types = [self.vehicle_type(number, depots) for number in range(type_count)]
        orders = []
        left = self.visits
        while left:
            order, size = self.order(len(orders), left, types)
            orders.append(order)
            left -= size
        return Scenario(
            dimensions=["kg", "m3"][: self.dimensions],
            depots=depots,
            vehicle_types=types,
            orders=orders,
            settings=self.settings(),
            travel=self.travel([*depots, *orders, *self.sites]),
            locks=[self.lock(types[0], depots, orders)] if self.uses("locks") else [],
        )

    def depot(self, number):
        depot = {"id": f"D{number}", **self.point()}
        depot |= self.some_of({"opens": self.rng.randint(0, 90), "closes": self.horizon}, 0.6)
        depot |= self.some_of({"turnaround_min": 15, "unload_rate": 1}, self.share)
        if self.uses("minimum intake", 0.5) and self.chance(0.8):
            depot["min_daily_intake"] = self.rng.randint(1, self.largest_amount)
        return depot

    def vehicle_type(self, number, depots):
        rng = self.rng
        most = self.largest_amount
        rates = {name: rate * rng.uniform(0.5, 2) for name, rate in RATES.items()}
        if "paying for working or waiting time" in self.without:
            del rates["per_working_hour"], rates["per_waiting_hour"]
        kind = {
            "id": f"T{number}",
            "count": rng.randint(1, 1 + self.visits // 4),
            "capacity": [rng.randint(most, 3 * most) for _ in range(self.dimensions)],
            "costs": self.some_of(rates, 0.6),
        }
        occasional = {
            "depot": rng.choice(depots)["id"],
            "names": [f"Driver {number}"],
            "shift_start": rng.randint(0, 100),
            "shift_end": self.horizon - rng.randint(0, 150),
        }
        kind |= self.some_of(occasional, self.share)
        lunch = {"minutes": 30, "earliest": 180, "latest": rng.randint(180, 260)}
        rest = {"after_min": rng.randint(50, 150), "minutes": rng.choice([20, 30, 45])}
        tanks = [rng.randint(most // 2, most) for _ in range(rng.randint(2, 4))]
        for rule, weight, field, value in (
            ("several trips", 1.7, "max_trips", rng.randint(2, 3)),
            ("skills", 1.7, "skills", ["cold"]),
            ("routes that do not return", 1, "returns", False),
            ("pump rates", 1, "pump_rate", 0.5),
            ("a limit on working time", 1, "max_working_min", self.horizon * 0.6),
            ("a limit on km", 1, "max_km", rng.randint(150, 230)),
            ("a limit on stops", 1, "max_stops", rng.randint(2, 4)),
            ("breaks", 1, "driver_break", lunch),
            ("driving breaks", 1, "driving_break", rest),
            ("compartments", 1, "compartments", tanks),
            ("speed factors", 0.7, "speed_factor", rng.choice([0.5, 2, 2])),
        ):
            if self.draws(rule, weight):
                kind[field] = value
        if self.dimensions > 1 and number and self.chance(0.5):
            kind["capacity"][rng.randrange(self.dimensions)] = 0
        if self.draws("overtime"):
            kind["overtime_after_min"] = rng.randint(60, 300)
            kind["costs"]["per_overtime_hour"] = rng.randint(10, 90)
        if self.draws("a start or end away from the depot"):
            for end in rng.choice([["start"], ["end"], ["start", "end"]]):
                kind[end] = self.site()
            kind["preloaded"] = "start" in kind and self.chance(0.4)
        return kind

    def order(self, number, left, types):
        """The order, and how many of the visits that are left it counts as."""
        rng = self.rng
        order = {"id": f"o{number}", **self.point(), "demand": self.amounts()}
        size = 1
        if self.chance(0.7):
            order["service_min"] = rng.randint(1, 25)
        if self.chance(0.75):
            order["windows"] = self.windows(
                rng.randint(2, 3) if self.draws("several windows") else 1
            )
        if self.uses("pick-ups") or self.uses("minimum intake", 0.5):
            order["pickup"] = self.amounts()
        extras = [
            ("pickup and delivery pairs", self.pair),
            ("repeat visits", self.repeat),
            ("split orders", self.split),
        ]
        for rule, fields in rng.sample(extras, len(extras)):
            if self.uses(rule, 1.2) and 2 * size <= left and self.chance(0.6):
                order |= fields(order)
                size *= 2
        if order.get("windows") and self.chance(self.share / 3):
            order["pinned_windows"] = [rng.randint(1, len(order["windows"]))]
        kind = rng.choice(types)
        vehicles = [kind["id"], kind["id"] + "-1", f"{kind['id']}-{kind['count']}"]
        for rule, share, field, value in (
            ("skills", 0.25, "skills", ["cold"]),
            ("access limits", 0.25, "max_vehicle_capacity", 2 * self.largest_amount),
            ("allowed vehicles", 0.25, "allowed_vehicles", [rng.choice(vehicles)]),
            ("priorities", 1, "priority", rng.randint(0, 2)),
            ("regions", 0.7, "region", rng.choice("NS")),
            ("release times", 0.5, "release", rng.randint(0, 200)),
            ("parking time", 0.8, "parking_min", rng.randint(3, 20)),
            ("optional orders", 0.6, "skip_cost", rng.randint(0, 150)),
            (
                "preferred vehicles",
                0.7,
                "preferred_vehicle",
                rng.choice(vehicles + kind.get("names", [])),
            ),
        ):
            if self.uses(rule) and self.chance(share):
                order[field] = value
        return order, size

    def pair(self, order):
        origin = self.site() | self.some_of({"service_min": self.rng.randint(1, 15)}, 0.7)
        if self.chance(0.6):
            count = 2 if self.draws("several windows") else 1
            origin["windows"] = self.windows(count, self.horizon * 2 // 3)
        if self.uses("a limit on ride time", 2):
            return {"origin": origin, "max_ride_min": self.rng.randint(50, 160)}
        return {"origin": origin}

    def repeat(self, order):
        return {"visits": 2, "windows": self.windows(self.rng.choice([2, 4]))}

    def split(self, order):
        quantities = [0] * (2 * self.dimensions)
        usable = len(quantities) if "pickup" in order else self.dimensions
        for _ in range(self.rng.randint(2, 4)):
            quantities[self.rng.randrange(usable)] += 1
        demand, pickup = quantities[: self.dimensions], quantities[self.dimensions :]
        return {"splittable": True, "demand": demand, "pickup": pickup if any(pickup) else []}

    def settings(self):
        rng = self.rng
        objectives = [None, None, "distance", "time"]
        if "paying for working or waiting time" not in self.without:
            objectives.append("duration")
        if "fewest vehicles first" not in self.without:
            objectives.append("vehicles")
        settings = {"objective": rng.choice(objectives)}
        if self.uses("finishing inside the window"):
            settings["finish_inside_window"] = True
        if self.uses("lateness"):
            settings |= {"max_late_min": 40, "cost_per_late_min": rng.choice([0, 0.5, 3])}
        if self.uses("balance"):
            settings["balance"] = rng.choice(["load", "working_time"])
            settings["balance_weight"] = rng.choice([0.3, 5])
        if self.uses("preferred vehicles"):
            settings["cost_per_reassignment"] = rng.choice([5, 60])
        if self.uses("using all vehicles"):
            settings["use_all_vehicles"] = True
        if self.uses("a window margin") and not self.uses("optional orders"):
            settings["window_margin_min"] = rng.choice([15, 60, 120])
        if self.chance(self.share):
            settings["default_window"] = self.windows(1)[0]
        return settings

    def travel(self, places):
        travel = {"speed_kmh": 50, "rounding": "nearest"}
        if self.chance(self.share):
            travel["matrix"] = self.uneven_matrix(places, holes=self.rng.choice([0, 0.15]))
        if self.uses("timed traffic"):
            travel["traffic"] = self.rng.choice([*TRAFFIC_PRESETS.values(), RISING_DELAY])
        return travel

    def uneven_matrix(self, places, holes):
        """Asymmetric, with shortcuts that break the triangle inequality."""
        rng = self.rng
        km = [[None if self.chance(holes) else rng.randint(3, 70) for _ in places] for _ in places]
        minutes = [[leg and round(leg * rng.uniform(0.7, 1.6)) for leg in row] for row in km]
        return {"ids": [place["id"] for place in places], "km": km, "minutes": minutes}

    def lock(self, kind, depots, orders):
        lock = {"vehicle": kind["id"] + "-1"}
        free = [order for order in orders if "allowed_vehicles" not in order]
        if not free or self.chance(0.1):
            return lock | {"closed": True}
        order = self.rng.choice(free)
        if self.chance(0.4):
            return lock | {"held": [order["id"]]}
        visit = {"order": order["id"]}
        if "visits" in order:
            visit["window"] = order.get("pinned_windows", [1])[0]
        if "splittable" in order and order["demand"][0] and self.chance(0.7):
            visit["demand"] = [1, 0][: self.dimensions]
        closed = self.chance(0.3)
        stops = [visit]
        if "origin" in order:
            collection = visit | {"kind": "collect"}
            stops = [collection, visit] if closed or self.chance(0.3) else [collection]
        depot = kind.get("depot", depots[0]["id"])
        return lock | {"frozen": [stops], "closed": closed, "depot": depot}
