"""What names a row: its id, its name, its driver and its kind."""

import re

from .. import words as w
from ..values import codes
from ..values import shapes as s
from ..words import says
from .draft import Candidate, Draft
from .headers import is_blank, is_own_name, side


def prepare(draft: Draft) -> None:
    """Before rivals compete."""
    for each in draft.having("name"):
        # Web shops call the order's number its name, and write it as #1001.
        if each.values.share(lambda cell: re.fullmatch(r"#\S*\d\S*", cell)) == 1:
            each.use("id")


def doubt(each: Candidate) -> tuple[bool, ...]:
    """Which of several ids is the row's own."""
    text, values = each.text, each.values
    if each.role == "vehicles":
        is_a_class = says(text, rf"{w.TYPE}|model\w*|{w.DRIVER}")
        is_own = is_own_name(each.header, "id")
        return (
            not is_own,
            not values.is_unique,
            is_a_class,
            not says(text, f"{w.VEHICLE}|{w.PLATE}"),
        )
    is_of_order = says(text, w.ORDER) or values.mostly(lambda cell: cell.startswith("#"))
    is_own = is_own_name(each.header, "id") and values.filled == 1
    return not is_own, not is_of_order, not values.is_unique


def complete(draft: Draft) -> None:
    if draft.role == "vehicles":
        _name_the_vehicles(draft)
        return
    for each in draft.having("id"):
        # Three shops numbered 28, 28 and 31 are customers; two words or more would be a name.
        is_of_something_else = not says(each.text, w.ORDER) and says(each.text, _OTHER_NUMBERS)
        if is_of_something_else and not each.values.is_unique:
            each.leave()
    if draft.role == "orders" and not draft.filled("type", "is_pickup"):
        _find_the_kinds(draft)
    _read_unnamed_text(draft)


_OTHER_NUMBERS = r"zone|area|district|batch|lot|group|category|class|sector|branch|trip"


def _name_the_vehicles(draft: Draft) -> None:
    ids, drivers = draft.filled("id"), draft.filled("driver")
    if drivers and drivers[0].values.is_unique and not any(each.values.is_unique for each in ids):
        for each in draft.having("id"):
            each.leave()
        if not draft.having("id"):
            drivers[0].use("id")
    if not draft.having("id"):
        for each in draft.free():
            if (
                each.values.is_unique
                and each.values.filled == 1
                and not each.values.mostly(s.is_number)
            ):
                each.use("id", guess="every vehicle has its own value there")
                return


def _find_the_kinds(draft: Draft) -> None:
    for each in draft.free():
        kinds = {codes.kind_of(cell) for cell in each.values.distinct}
        # As a way of shipping, "pickup" means that the customer comes to the shop.
        if None not in kinds and len(kinds) > 1 and side(each.header, "") != "delivery":
            for empty in draft.having("type"):
                empty.leave()
            each.use("type", guess="its values are kinds of stop")
            return


def _read_unnamed_text(draft: Draft) -> None:
    """With no header at all, the first columns are the id and the name, as in the template."""
    if not all(is_blank(each.header) for each in draft.candidates):
        return
    fields = [field for field in ("id", "name", "address") if not draft.having(field)]
    for each in draft.free():
        is_text = each.values.mostly(s.is_words) and not each.values.mostly(s.is_date)
        if fields and (is_text or (fields[0] == "id" and each.at == 0)):
            each.use(fields.pop(0), guess="the table has no header", is_doubtful=True)
