"""Recognises a stored order, even if an earlier release read fewer columns of its file."""

from ..model import Order
from .preferences import MISSING_PREFERENCE_HEADER

_FORMERLY_EXTRA = {
    *("phone", "origin", "max_ride_min", "parking_min"),
    *("splittable", "skip_cost", "preferred_vehicle"),
}
"""Earlier releases kept the columns of these fields in `extra`."""


def is_same_order(*, stored: Order, read: Order) -> bool:
    if stored == read:
        return True
    own = {
        header: text for header, text in read.extra.items() if header != MISSING_PREFERENCE_HEADER
    }
    return (
        own.items() <= stored.extra.items()
        and own != stored.extra
        and stored.model_dump(exclude={"extra"}, exclude_defaults=True)
        == read.model_dump(exclude={"extra", *_FORMERLY_EXTRA}, exclude_defaults=True)
    )
