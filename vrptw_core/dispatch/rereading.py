"""A file read again after it was mended, without losing what was edited since."""

from ..files.tables import Reading
from ..model import Scenario


def with_new_reading(scenario: Scenario, old: Reading | None, new: Reading) -> Scenario:
    """Only what reads differently now is changed."""
    fresh = new.scenario(scenario.name)
    if old is None:
        return fresh
    before, after = ({order.id: order for order in reading.orders} for reading in (old, new))
    edited = {order.id: order for order in scenario.orders}
    orders = [
        order if before.get(name) != order else edited.get(name) for name, order in after.items()
    ]
    orders += [order for name, order in edited.items() if name not in before and name not in after]
    changes: dict[str, object] = {"orders": list(filter(None, orders)), "notices": fresh.notices}
    for field in ("depots", "vehicle_types", "dimensions"):
        if getattr(old, field) != getattr(new, field):
            changes[field] = getattr(fresh, field)
    if fresh.unitless != scenario.unitless:
        changes |= {"unitless": fresh.unitless, "travel": fresh.travel}
    return scenario.replace(**changes)
