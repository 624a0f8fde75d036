"""Matches orders' preferred vehicles to a fleet that may lack them, or may be loaded later."""

from collections.abc import Callable, Sequence
from typing import Any

from ..model import Order, Scenario, VehicleType
from ..model.notices import quoted

MISSING_PREFERENCE_HEADER = "Preferred (not available)"
"""The extra column in which an order keeps the name until the fleet has it."""
_MISSING = "Some orders prefer a vehicle or driver that is not in the fleet"
_NO_REASSIGNMENT_COST = (
    "Preferred vehicles count only when there is a cost per reassignment; set one on the Fleet "
    "page, or in the scenario's settings."
)


def preference_rule(types: Sequence[VehicleType]) -> Callable[[Order], Order]:
    """Returns a function that matches a preference to the fleet, or else moves it to `extra`."""
    fleet = Scenario.model_construct(vehicle_types=tuple(types))
    names = [name for kind in fleet.vehicle_types for name in (*kind.names, kind.id)]
    spelled = {name.casefold(): name for name in names} | {name: name for name in names}

    def settled(order: Order) -> Order:
        if not (wanted := order.preferred_vehicle or order.extra.get(MISSING_PREFERENCE_HEADER)):
            return order
        found = spelled.get(wanted) or fleet.vehicle_named(wanted) or spelled.get(wanted.casefold())
        extra = {
            header: text
            for header, text in order.extra.items()
            if header != MISSING_PREFERENCE_HEADER
        }
        extra |= {} if found else {MISSING_PREFERENCE_HEADER: wanted}
        return order.model_copy(update={"preferred_vehicle": found or "", "extra": extra})

    return settled


def with_preferences(scenario: Scenario, **changes: Any) -> Scenario:
    """Like `scenario.replace`, but a preferred vehicle that the fleet lacks is only a notice."""
    fields = dict(scenario) | changes
    orders = list(map(preference_rule(fields["vehicle_types"]), fields["orders"]))
    notices = [
        each for each in fields["notices"] if not each.startswith((_MISSING, _NO_REASSIGNMENT_COST))
    ]
    if missing := dict.fromkeys(
        o.extra[MISSING_PREFERENCE_HEADER] for o in orders if MISSING_PREFERENCE_HEADER in o.extra
    ):
        notices.append(f"{_MISSING} ({quoted(missing)}), so any vehicle may serve them.")
    if any(o.preferred_vehicle for o in orders) and not fields["settings"].cost_per_reassignment:
        notices.append(_NO_REASSIGNMENT_COST)
    return Scenario.checked(**fields | {"orders": orders, "notices": notices})
