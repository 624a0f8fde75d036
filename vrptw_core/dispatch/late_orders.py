"""Adds late orders from another file to a scenario, converted to its units."""

from ..files.conversion import in_dimensions
from ..files.known_orders import is_same_order
from ..files.night_shifts import with_night_windows
from ..files.preferences import preference_rule, with_preferences
from ..files.tables import Reading
from ..model import InputError, Order, Place, Scenario
from .events import without_progress


def with_late_orders(scenario: Scenario, reading: Reading) -> Scenario:
    """Duplicates are skipped. A different order with an existing id gets a new id."""
    reading.require_every_row()
    if not reading.orders:
        raise InputError("The file contains no orders.")
    dimensions, orders = list(scenario.dimensions), list(scenario.orders)
    known = {place.id: place for place in without_progress(scenario).places}
    notices = [*reading.notices, *map(str, reading.flags)]
    preferring = preference_rule(scenario.vehicle_types)
    for given in reading.orders:
        order = preferring(in_dimensions(given, reading.dimensions, dimensions))
        while order.id in known and not _is_duplicate(order, known[order.id]):
            order = order.replace(id=f"{order.id} (late)")
        if order.id not in known:
            known[order.id] = order
            orders.append(order)
            if order.id != given.id:
                notices.append(f"The id '{given.id}' is in use, so that order is now '{order.id}'.")
    if reading.depots:
        notices.append("The depot in the file of late orders was not used.")
    return with_night_windows(
        with_preferences(
            scenario, orders=orders, dimensions=dimensions, notices=(*scenario.notices, *notices)
        )
    )


def _is_duplicate(order: Order, known: Place) -> bool:
    return isinstance(known, Order) and is_same_order(stored=known, read=order)
