"""Times after midnight, for a fleet that works through the night."""

from ..model import Order, Scenario
from ..model.clock import DAY, format_clock
from ..model.notices import quoted
from ..model.orders import Windows


def with_night_windows(scenario: Scenario) -> Scenario:
    """If work runs from 22:00 to 06:00, a window of 03:00-05:00 is the next morning."""
    first, last = scenario.working_hours
    if scenario.unitless or not first < DAY < last <= first + DAY:
        return scenario

    def is_next_morning(start: float, end: float | None) -> bool:
        return 0 < start < last - DAY if end is None else start < last - DAY and end < first

    def shifted(windows: Windows) -> Windows:
        early = [window for window in windows if is_next_morning(*window)]
        later = [(start + DAY if start else 0, end and end + DAY) for start, end in early]
        return (*(window for window in windows if window not in early), *later)

    def moved(order: Order) -> Order:
        if order.is_closed or order.visits > 1:
            return order
        windows, origin = shifted(order.windows), order.origin
        if origin and shifted(origin.windows) != origin.windows:
            origin = origin.replace(windows=shifted(origin.windows))
        is_same = windows == order.windows and origin is order.origin
        return order if is_same else order.replace(windows=windows, origin=origin)

    orders = list(map(moved, scenario.orders))
    changed = [new.id for old, new in zip(scenario.orders, orders, strict=True) if new is not old]
    if not changed:
        return scenario
    hours = f"{format_clock(first)} to {format_clock(last - DAY)}"
    notice = (
        f"Work runs overnight, from {hours}, so the time windows of {quoted(changed)} were taken "
        "to be the next morning."
    )
    return scenario.replace(orders=orders, notices=(*scenario.notices, notice))
