"""Ways to look at a plan, and seeded random routes on which many time rules meet."""

import random

from tests.cases import line
from vrptw_core import Route, Visit, evaluate


def times(plan):
    return [(stop.id, round(stop.start, 4)) for stop in plan.routes[0].stops]


def kinds(plan):
    return [stop.kind for stop in plan.routes[0].stops]


def at(x, **fields):
    """An origin, start or end on the road of `line`."""
    return {"x": x, "y": 0, **fields}


def part(order, *demand):
    return Visit(order=order, demand=demand)


def unserved(scenario, *trips):
    """The first order that is left out when van-1 drives these trips."""
    route = Route(vehicle="van-1", trips=[list(trip) for trip in trips])
    return evaluate(scenario, [route]).unserved[0]


def random_route(seed, *, traffic=True):
    """A scenario with one van, and a route through all its orders that may well break rules."""
    rng = random.Random(seed)

    def some(fields, share=0.5):
        return {name: value for name, value in fields.items() if rng.random() < share}

    def windows(after):
        found = []
        for _ in range(rng.choice([0, 1, 1, 1, 2, 3])):
            after += rng.randint(20, 150)
            found.append((after, after + rng.randint(0, 120)))
        return found

    orders, trips = {}, [[]]
    for number, name in enumerate("abcd"[: rng.randint(1, 4)]):
        order = at(rng.randint(-30, 40), windows=windows(50 * number))
        order |= some({"service_min": rng.choice([5, 30]), "parking_min": 8})
        if trips[-1] and rng.random() < 0.15:
            trips.append([])
        if rng.random() < 0.4:
            order["origin"] = at(rng.randint(-20, 30), windows=windows(0), service_min=5)
            order["max_ride_min"] = rng.randint(40, 150)
            trips[-1].insert(rng.randint(0, len(trips[-1])), name)
        trips[-1].append(name)
        orders[name] = order

    noon = rng.randint(60, 250)
    lunch = {"minutes": rng.choice([20, 45]), "earliest": noon, "latest": noon + rng.randint(0, 60)}
    rest = {"after_min": rng.randint(25, 110), "minutes": rng.choice([15, 30])}
    hourly = ("per_driving_hour", "per_working_hour", "per_waiting_hour", "per_overtime_hour")
    van = {"count": 1, "max_trips": 4, "overtime_after_min": rng.randint(50, 300)}
    van["costs"] = some({name: rng.choice([10, 60]) for name in hourly})
    van |= some({"driver_break": lunch, "driving_break": rest}, 0.6)
    van |= some({"max_working_min": rng.randint(150, 450), "returns": False}, 0.25)
    van |= some({"start": at(rng.randint(-20, 20)), "end": at(rng.randint(-20, 20))}, 0.2)
    settings = some({"max_late_min": rng.choice([20, 90]), "cost_per_late_min": rng.randint(1, 3)})
    settings |= some({"window_margin_min": 20, "finish_inside_window": True}, 0.2)
    scenario = line(orders, van, {"turnaround_min": 10}, settings=settings)
    if traffic and rng.random() < 0.3:
        profile = {"kind": "profile", "speeds": [rng.choice([0.5, 0.8, 1]) for _ in range(24)]}
        scenario = scenario.replace(travel=scenario.travel.replace(traffic=profile))
    return scenario, Route(vehicle="van-1", trips=trips)
