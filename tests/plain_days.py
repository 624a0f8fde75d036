"""Random days that use only the rules of the search's plain kernels, often with tight limits."""

import random

from vrptw_core import Scenario

RUSH_HOURS = [1] * 6 + [0.9, 0.7, 0.5, 0.75, 0.9, 0.9, 0.85, 0.7, 0.8, 0.85, 0.7, 0.5] + [1] * 6


def plain_day(seed, visits, *, lunch=None, traffic=None):
    """`lunch` and `traffic` are drawn at random, like every other rule, unless they are given."""
    rng = random.Random(seed)

    def some_of(fields, share=0.4):
        return {name: value for name, value in fields.items() if rng.random() < share}

    def point():
        return {"x": 4 * rng.randint(0, 10), "y": 4 * rng.randint(0, 10)}

    def working_rules():
        found = some_of({"max_working_min": rng.choice([240, 400]), "speed_factor": 0.8})
        if rng.random() < 0.5 if lunch is None else lunch:
            found["driver_break"] = {"minutes": 30, "earliest": 690, "latest": 780}
        return found | some_of({"shift_start": 450, "shift_end": 1000})

    def vehicle_type(name, shared):
        rates = {"per_vehicle": rng.randint(10, 90), "per_working_hour": 20, "per_stop": 1}
        rates |= {"per_driving_hour": 6, "per_overtime_hour": 15}
        return {
            "id": name,
            "capacity": rng.choice([15, 30, 60]),
            "count": rng.choice([None, 1 + visits // 12, 1 + visits // 5]),
            "costs": {"per_km": rng.choice([0.3, 0.5]), **some_of(rates, 0.6)},
            "overtime_after_min": 200,
            **(shared or working_rules()),
        }

    shared = working_rules() if rng.random() < 0.6 else None
    types = [vehicle_type(name, shared) for name in "abc"[: rng.randint(1, 3)]]
    extras = {"priority": 1, "parking_min": 4, "skip_cost": 12}
    extras = some_of(extras | {"preferred_vehicle": "a-1", "allowed_vehicles": ["a"]}, 0.25)
    orders = [
        {"id": f"o{number}", **point(), "demand": rng.randint(1, 9), "service_min": 8}
        | some_of({"windows": [(opens := rng.randrange(450, 900, 30), opens + 90)]}, 0.7)
        | some_of(extras)
        for number in range(visits)
    ]
    travel = {"speed_kmh": 50, "detour": 1}
    if rng.random() < 0.4 if traffic is None else traffic:
        travel["traffic"] = {"kind": "profile", "speeds": RUSH_HOURS}
    return Scenario.checked(
        name="Generated day",
        depots=[
            {"id": name, **point(), "opens": 420, "closes": 1100}
            for name in "DE"[: rng.choice([1, 1, 2])]
        ],
        vehicle_types=types,
        orders=orders,
        travel=travel,
        settings={"objective": rng.choice(["cost"] * 3 + ["distance", "duration"])}
        | {"cost_per_reassignment": 3},
    )
