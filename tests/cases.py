"""Small scenarios that a reader can check by eye, and seeded random ones."""

import random

from vrptw_core import Route, Scenario, evaluate
from vrptw_core.model.traffic import TRAFFIC_PRESETS

HOSTILE = (
    "<img src=x onerror=alert(1)>",
    "{{7*7}}",
    "{#",
    "${x}",
    "`",
    "\\",
    "**x**",
    "![x](y)",
    "=1+1",
)
RISING_DELAY = {"kind": "delay", "ln_km": -2, "km2": 0.002, "t": 0.01, "t_km": 0.0004}


def line(orders, vehicle=None, depot=None, **fields):
    """A depot at x=0 and orders along one road, where a km takes a minute."""
    fields.setdefault("vehicle_types", [{"id": "van", **(vehicle or {})}])
    fields.setdefault("depots", [{"id": "D", "x": 0, "y": 0, **(depot or {})}])
    return Scenario.checked(
        orders=[{"id": name, "y": 0, **order} for name, order in orders.items()],
        travel={"speed_kmh": 60, "detour": 1},
        **fields,
    )


def random_scenario(seed, visits, rules=0.3):
    """Each rule is switched on with probability `rules`."""
    rng = random.Random(seed)

    def some(share=rules):
        return rng.random() < share

    def maybe(fields, share=rules):
        return {name: value for name, value in fields.items() if some(share)}

    def point():
        return {"x": rng.randint(0, 60), "y": rng.randint(0, 60)}

    def amounts(most):
        return [rng.randint(0, most) for _ in range(dimensions)]

    def windows(count):
        width = horizon // count
        starts = [slot * width + rng.randint(0, width // 2) for slot in range(count)]
        return [(start, start + rng.randint(20, width * 2 // 3)) for start in starts]

    dimensions = 2 if some() else 1
    horizon = 2880 if some() else 600
    depots = [
        {"id": f"D{number}", **point()}
        | maybe({"opens": rng.randint(0, 90), "closes": horizon}, 0.6)
        | maybe({"turnaround_min": 15, "unload_rate": 1.5})
        | maybe({"min_daily_intake": rng.randint(1, 6)}, rules / 2)
        for number in range(2 if some() else 1)
    ]
    rates = {"per_vehicle": 80, "per_trip": 25, "per_km": 1.5, "per_driving_hour": 30}
    rates |= {"per_working_hour": 25, "per_waiting_hour": 15, "per_stop": 3}
    types = [
        {"id": f"T{number}", "count": rng.randint(1, 1 + visits // 4)}
        | {"capacity": [rng.randint(8, 25) for _ in range(dimensions)]}
        | {"costs": maybe({name: rate * rng.uniform(0.5, 2) for name, rate in rates.items()}, 0.6)}
        | maybe({"max_trips": rng.randint(2, 3), "skills": ["cold"]}, 1.7 * rules)
        | maybe({"depot": rng.choice(depots)["id"], "returns": False, "pump_rate": 0.5})
        | maybe({"shift_start": rng.randint(0, 100), "shift_end": horizon - rng.randint(0, 150)})
        | maybe({"max_working_min": horizon * 0.6, "max_km": 170, "max_stops": rng.randint(2, 4)})
        | maybe({"driver_break": {"minutes": 30, "earliest": 180, "latest": rng.randint(180, 260)}})
        for number in range(2 if some(2 * rules) else 1)
    ]
    uses = maybe(dict.fromkeys(["pickup", "priority", "region", "release", "access", "repeat"]))
    orders, left = [], visits
    while left:
        order = {"id": f"o{len(orders)}", **point(), "demand": amounts(8)}
        order |= maybe({"service_min": rng.randint(1, 25)}, 0.7)
        if some(0.75):
            order["windows"] = windows(rng.randint(2, 3) if some() else 1)
        if "repeat" in uses and left > 1 and some(0.5):
            order |= {"visits": 2, "windows": windows(rng.choice([2, 4]))}
        if order.get("windows") and some(rules / 3):
            order["pinned_windows"] = [rng.randint(1, len(order["windows"]))]
        if "pickup" in uses or any("min_daily_intake" in depot for depot in depots):
            order["pickup"] = amounts(8)
        if "access" in uses:
            allowed = [rng.choice(types)["id"] + rng.choice(["", "-1"])]
            needs = {"skills": ["cold"], "max_vehicle_capacity": 18, "allowed_vehicles": allowed}
            order |= maybe(needs, 0.25)
        extras = {"priority": rng.randint(0, 2), "region": rng.choice(["", "N", "S"])}
        extras["release"] = rng.choice([0, rng.randint(0, 200)])
        orders.append(order | {name: value for name, value in extras.items() if name in uses})
        left -= order.get("visits", 1)

    objective = rng.choice(["cost", "cost", "distance", "time", "duration", "vehicles"])
    settings = {"objective": None if objective == "cost" else objective}
    settings |= maybe({"finish_inside_window": True})
    if some():
        settings |= {"max_late_min": 40, "cost_per_late_min": rng.choice([0, 0.5, 3])}
    if some():
        settings["balance"] = rng.choice(["load", "working_time"])
        settings["balance_weight"] = rng.choice([0.3, 5])
    travel = {"speed_kmh": 50}
    if some():
        travel["matrix"] = _uneven_matrix(rng, [*depots, *orders], holes=0.15 if some(0.5) else 0)
    if some():
        travel["traffic"] = rng.choice([*TRAFFIC_PRESETS.values(), RISING_DELAY])
    return Scenario(
        dimensions=["kg", "m3"][:dimensions],
        depots=depots,
        vehicle_types=types,
        orders=orders,
        settings=settings,
        travel=travel,
        locks=[_lock(rng, types[0], depots, orders)] if some() else [],
    )


def _uneven_matrix(rng, places, holes):
    """Asymmetric, with shortcuts that break the triangle inequality."""
    km = [[None if rng.random() < holes else rng.randint(3, 70) for _ in places] for _ in places]
    minutes = [[leg and leg * rng.uniform(0.7, 1.6) for leg in row] for row in km]
    return {"ids": [place["id"] for place in places], "km": km, "minutes": minutes}


def _lock(rng, vehicle_type, depots, orders):
    lock = {"vehicle": vehicle_type["id"] + "-1"}
    free = [order for order in orders if "allowed_vehicles" not in order]
    if not free:
        return lock
    order = rng.choice(free)
    if rng.random() < 0.5:
        return lock | {"held": [order["id"]]}
    window = order.get("pinned_windows", [1])[0] if order.get("visits", 1) > 1 else None
    return lock | {
        "frozen": [[{"order": order["id"], "window": window}]],
        "closed": rng.random() < 0.3,
        "depot": vehicle_type.get("depot", depots[0]["id"]),
    }


def drive(scenario, *trips, vehicle="van-1"):
    """The plan in which one vehicle drives these trips, each a string of one-letter ids."""
    return evaluate(scenario, [Route(vehicle=vehicle, trips=[list(trip) for trip in trips])])


def broken(plan):
    return sorted({violation.rule for violation in plan.violations})


def tours(plan):
    return ["|".join("".join(v.order for v in trip) for trip in r.trips) for r in plan.sequences]


def with_traffic(scenario, name):
    return scenario.replace(travel=scenario.travel.replace(traffic=TRAFFIC_PRESETS[name]))
