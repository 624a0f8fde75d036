"""Applies a corrected reading of a file, without losing the edits made since the first one."""

from collections.abc import Sequence

from ..files.conversion import in_dimensions
from ..files.depot_goods import with_common_origin_resolved
from ..files.night_shifts import with_night_windows
from ..files.preferences import preference_rule, with_preferences
from ..files.tables import Reading
from ..model import Scenario, VehicleType


def _in_dimensions(kind: VehicleType, old: Sequence[str], new: Sequence[str]) -> VehicleType:
    """Matches capacities to the new dimensions by name, or by position if there are as many."""
    if len(old) == len(new) or not kind.capacity:
        return kind
    given = dict(zip(old, kind.capacity, strict=False))
    return kind.replace(capacity=[given.get(name) for name in new])


def with_reread_orders(day: Scenario, old: Reading | None, new: Reading) -> Scenario:
    """Updates only this file's orders, since a day has its own fleet, units and other orders."""
    dimensions, preferring = list(day.dimensions), preference_rule(day.vehicle_types)
    before = {order.id: order for order in old.orders} if old else {}
    is_alike = old is not None and old.dimensions == new.dimensions
    orders = {order.id: order for order in day.orders}
    for name in before.keys() - {order.id for order in new.orders}:
        orders.pop(name, None)
    for order in new.orders:
        is_new = order.id not in before
        if is_new or (order.id in orders and not (is_alike and before[order.id] == order)):
            orders[order.id] = preferring(in_dimensions(order, new.dimensions, dimensions))
    notices = [each for each in day.notices if not (old and each in old.all_notices)]
    return with_preferences(
        day,
        **day.about_orders(list(orders.values())),
        dimensions=dimensions,
        notices=(*notices, *new.all_notices),
    )


def with_new_reading(scenario: Scenario, old: Reading | None, new: Reading) -> Scenario:
    """Changes only what differs between the old and the new reading."""
    fresh = new.scenario(scenario.name)
    if old is None:  # nothing could be read before, but a depot and a fleet may have been entered
        fleet = {} if new.vehicle_types else {"vehicle_types": scenario.vehicle_types}
        is_alike = (fresh.unitless, fresh.dimensions) == (scenario.unitless, scenario.dimensions)
        kept = {"depots": fresh.depots or scenario.depots, "settings": scenario.settings, **fleet}
        return with_preferences(fresh, **kept, travel=scenario.travel) if is_alike else fresh
    before, after = ({order.id: order for order in reading.orders} for reading in (old, new))
    edited = {order.id: order for order in scenario.orders}
    orders = [
        order if before.get(name) != order else edited.get(name) for name, order in after.items()
    ]
    orders += [order for name, order in edited.items() if name not in before and name not in after]
    changes: dict[str, object] = {"orders": list(filter(None, orders)), "notices": new.all_notices}
    for field in ("depots", "vehicle_types", "dimensions"):
        if getattr(old, field) != getattr(new, field):
            changes[field] = getattr(fresh, field)
    if "dimensions" in changes and "vehicle_types" not in changes:
        changes["vehicle_types"] = [
            _in_dimensions(kind, scenario.dimensions, new.dimensions)
            for kind in scenario.vehicle_types
        ]
    if fresh.unitless != scenario.unitless:
        changes |= {"unitless": fresh.unitless, "travel": fresh.travel}
    return with_night_windows(with_common_origin_resolved(with_preferences(scenario, **changes)))
