"""The planning rules by name, so that a solver can say which it supports."""

from collections.abc import Callable

from ..model import Scenario

_USES: dict[str, Callable[[Scenario], object]] = {
    "several vehicles": lambda s: (
        sum(2 if k.count is None else k.count for k in s.vehicle_types) > 1
    ),
    "a limited fleet": lambda s: any(k.count is not None for k in s.vehicle_types),
    "a mixed fleet": lambda s: len(s.vehicle_types) > 1,
    "several depots": lambda s: len(s.depots) > 1,
    "routes that do not return": lambda s: any(not k.returns for k in s.vehicle_types),
    "several load dimensions": lambda s: len(s.dimensions) > 1,
    "pick-ups": lambda s: any(any(o.pickup) for o in s.orders),
    "pump rates": lambda s: any(k.pump_rate for k in s.vehicle_types),
    "several trips": lambda s: any(k.max_trips != 1 for k in s.vehicle_types),
    "release times": lambda s: any(o.release for o in s.orders),
    "several windows": lambda s: any(
        o.visits == 1 and len(o.windows) > 1 and not o.pinned_windows for o in s.orders
    ),
    "repeat visits": lambda s: any(o.visits > 1 for o in s.orders),
    "minimum intake": lambda s: any(d.min_daily_intake for d in s.depots),
    "regions": lambda s: len({o.region for o in s.orders} - {""}) > 1,
    "skills": lambda s: any(o.skills for o in s.orders),
    "allowed vehicles": lambda s: any(o.allowed_vehicles for o in s.orders),
    "access limits": lambda s: any(o.max_vehicle_capacity for o in s.orders),
    "a limit on working time": lambda s: any(k.max_working_min for k in s.vehicle_types),
    "a limit on km": lambda s: any(k.max_km for k in s.vehicle_types),
    "a limit on stops": lambda s: any(k.max_stops for k in s.vehicle_types),
    "breaks": lambda s: any(k.driver_break for k in s.vehicle_types),
    "finishing inside the window": lambda s: s.settings.finish_inside_window,
    "lateness": lambda s: s.settings.max_late_min,
    "priorities": lambda s: len({o.priority for o in s.orders}) > 1,
    "balance": lambda s: s.settings.balance_weight,
    "timed traffic": lambda s: s.travel.timed_traffic,
    "locks": lambda s: s.locks,
    "paying for working or waiting time": lambda s: (
        s.objective == "duration"
        or (
            s.objective == "cost"
            and any(k.costs.per_working_hour or k.costs.per_waiting_hour for k in s.vehicle_types)
        )
    ),
    "fewest vehicles first": lambda s: s.objective == "vehicles",
    "pickup and delivery pairs": lambda s: any(o.origin for o in s.orders),
    "a limit on ride time": lambda s: any(o.max_ride_min for o in s.orders),
    "parking time": lambda s: any(map(s.parking_of, s.orders)),
    "split orders": lambda s: any(o.splittable for o in s.orders),
    "optional orders": lambda s: any(o.skip_cost is not None for o in s.orders),
    "preferred vehicles": lambda s: (
        s.settings.cost_per_reassignment and any(map(s.preference_of, s.orders))
    ),
    "a start or end away from the depot": lambda s: any(k.start or k.end for k in s.vehicle_types),
    "compartments": lambda s: any(k.compartments for k in s.vehicle_types),
    "driving breaks": lambda s: any(k.driving_break for k in s.vehicle_types),
    "overtime": lambda s: any(s.rates(k).per_overtime_hour for k in s.vehicle_types),
    "speed factors": lambda s: any(k.speed_factor != 1 for k in s.vehicle_types),
    "vehicles that use different roads": lambda s: len(s.road_profiles) > 1,
    "using all vehicles": lambda s: (
        s.settings.use_all_vehicles and any(k.count for k in s.vehicle_types)
    ),
    "a window margin": lambda s: s.settings.window_margin_min,
}

ALL_RULES = frozenset(_USES)


def rules_used(scenario: Scenario) -> set[str]:
    """The rules that a scenario uses beyond one depot, one capacity, and one window per order."""
    return {rule for rule, uses in _USES.items() if uses(scenario)}
