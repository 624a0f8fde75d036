"""The result format of `vrptw solve --json`."""

from dataclasses import asdict
from typing import Any

from ...model import Plan, RoutePlan, Stop

RESULT_VERSION = 1


def plan_as_dict(plan: Plan) -> dict[str, Any]:
    return dict(
        rounded(
            {
                "format_version": RESULT_VERSION,
                "solver": plan.solver,
                "status": plan.status,
                "objective": plan.objective,
                "objective_name": plan.scenario.objective,
                "bound": plan.bound,
                "seconds": plan.seconds,
                "iterations": plan.iterations,
                "totals": asdict(plan.totals),
                "cost": {"total": plan.cost.total, **plan.cost.parts},
                "routes": [_route(route) for route in plan.routes],
                "intake": [asdict(day) for day in plan.intake],
                "unserved": [asdict(order) for order in plan.unserved],
                "violations": [asdict(violation) for violation in plan.violations],
                "warnings": list(plan.warnings),
            }
        )
    )


def _route(route: RoutePlan) -> dict[str, Any]:
    tanks = [[asdict(tank) for tank in trip] for trip in route.compartments]
    return {
        "vehicle": route.vehicle,
        "name": route.name,
        "vehicle_type": route.vehicle_type,
        "depot": route.depot,
        "totals": asdict(route.totals),
        "cost": {"total": route.cost.total, **route.cost.parts},
        "stops": [{name: getattr(stop, name) for name in Stop.__slots__} for stop in route.stops],
        **({"compartments": tanks} if tanks else {}),
    }


def rounded(value: Any) -> Any:
    """Removes floating-point noise, so that 191.3 prints as 191.3."""
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(item) for item in value]
    return round(value, 8) if isinstance(value, float) else value
