"""A file's orders may be for several dates, and a plan is for one day."""

import datetime
from collections.abc import Mapping, Sequence

from ...model import Order
from ...model.clock import DAY
from ...model.notices import alert, listing, quoted
from ...model.orders import Windows
from ...model.units import counted


def on_its_own_day(order: Order, days_in: int) -> Order:
    """Shifts times that count from `days_in` days earlier to count from the order's own date."""
    offset = days_in * DAY
    origin = order.origin
    windows = (*order.windows, *(origin.windows if origin else ()))
    if not offset or any((end or start) < offset for start, end in windows):
        return order

    def moved(windows: Windows) -> Windows:
        return tuple((max(start - offset, 0), end and end - offset) for start, end in windows)

    return order.replace(
        windows=moved(order.windows),
        origin=origin and origin.replace(windows=moved(origin.windows)),
        release=max(order.release - offset, 0),
    )


def day_notices(
    orders: Sequence[Order],
    other_days: Sequence[datetime.date],
    planned: datetime.date | None,
    days_in: Mapping[str, int],
) -> list[str]:
    notices = []
    if other_days:
        left = f"{counted(len(other_days), 'order')} for {listing(sorted(set(other_days)))}"
        notices.append(f"This plan is for {planned}, and leaves out {left}.")
    if len(dates := {order.date for order in orders if order.date}) > 1:
        how = "over several days" if days_in else "as one day"
        together = (
            f"The orders are for {len(dates)} different dates, and are planned together {how}"
        )
        notices.append(alert(f"{together}; choose the day to plan (--date)."))
    if closed := [order.label for order in orders if order.is_closed]:
        notices.append(
            alert(
                "These customers are closed on the day being planned, so they are not served: "
                f"{quoted(closed)}."
            )
        )
    return notices
