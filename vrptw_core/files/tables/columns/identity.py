"""Finds the columns that identify a row: its id, name, driver and stop type."""

import re

from .. import words as w
from ..values import codes
from ..values import shapes as s
from ..words import is_just, says
from .draft import Candidate, Draft
from .headers import bare, side

_NOT_OF_THE_ORDER = f"{w.PRODUCT}|{w.ADDRESS}|tracking"


def prepare(draft: Draft) -> None:
    """Corrects id and name columns before conflicts between columns are resolved."""
    ids = draft.filled("id")
    lists_items = any(says(each.text, w.PRODUCT) for each in draft.candidates)
    if lists_items and any(says(each.text, w.ORDER) and not each.values.is_unique for each in ids):
        for each in ids:  # these number the lines, not the orders
            if each.text == "id":
                each.mark_unused()
    for each in draft.having("name"):
        # Web shops call the order's number its name, and write it as #1001.
        if each.values.share(lambda cell: re.fullmatch(r"#\S*\d\S*", cell)) == 1:
            each.use("id")
        elif (
            draft.role != "vehicles"
            and not says(each.text, w.NAME)
            and each.values.mostly(s.is_street_address)
            and not draft.filled("address")
        ):
            each.use("address")  # "Ship to" holds a name or an address


def rank_as_id(each: Candidate) -> tuple[bool, ...]:
    """A sort key for several id columns. The one that identifies the row comes first."""
    text, values = each.text, each.values
    is_own = bare(each.header) == "id"
    if each.role == "vehicles":
        is_a_class = says(text, rf"{w.TYPE}|model\w*|{w.DRIVER}")
        return (
            not is_own,
            not values.is_unique,
            is_a_class,
            not says(text, f"{w.VEHICLE}|{w.PLATE}"),
        )
    is_of_order = says(text, w.ORDER) or values.mostly(lambda cell: cell.startswith("#"))
    is_own = is_own and values.filled == 1
    is_of_another = says(text, f"{w.CUSTOMER}|{w.POINT}|account|invoice|po|{w.GROUPING}")
    return (
        not is_own,
        says(text, _NOT_OF_THE_ORDER),
        not is_of_order,
        not values.is_unique,
        is_of_another,
    )


def complete(draft: Draft) -> None:
    if draft.role == "vehicles":
        _name_the_vehicles(draft)
        return
    for each in draft.having("id"):
        is_of_something_else = not says(each.text, w.ORDER) and says(
            each.text, f"{w.GROUPING}|{_NOT_OF_THE_ORDER}"
        )
        is_constant = (
            len(each.values.distinct) == 1
            and len(each.values.values) > 2
            and not says(each.text, f"^id$|{w.ORDER}")
        )
        if (is_of_something_else and not each.values.is_unique) or is_constant:
            each.mark_unused()
    if draft.role == "orders" and not draft.filled("type", "is_pickup"):
        _find_the_kinds(draft)
    for each in draft.unassigned() if not draft.having("id") else ():
        if is_just(each.header, w.DELIVERY) and each.values.looks_like_codes:
            each.use("id")
    _pair_first_and_last_name(draft)
    _read_unnamed_text(draft)


def _pair_first_and_last_name(draft: Draft) -> None:
    names = draft.filled("name")
    for each in draft.having("last_name"):
        if not draft.having("name"):
            each.use("name")
        elif names and not says(names[0].text, r"first ?name|given|nombre|nome|vorname|voornaam"):
            each.mark_unused()


def _name_the_vehicles(draft: Draft) -> None:
    for each in draft.filled("driver"):
        if any(";" in cell for cell in each.values.values) and not draft.having("names"):
            each.use("names")
    ids, drivers = draft.filled("id"), draft.filled("driver")
    if drivers and drivers[0].values.is_unique and not any(each.values.is_unique for each in ids):
        for each in draft.having("id"):
            each.mark_unused()
        if not draft.having("id"):
            drivers[0].use("id")
    if not draft.having("id"):
        for each in draft.unassigned():
            if (
                each.values.is_unique
                and each.values.filled == 1
                and not each.values.mostly(s.is_number)
            ):
                each.use("id", guess="it has a different value for every vehicle")
                return


def _find_the_kinds(draft: Draft) -> None:
    for each in draft.unassigned():
        kinds = {codes.kind_of(cell) for cell in each.values.distinct}
        # As a way of shipping, "pickup" means that the customer comes to the shop.
        if None not in kinds and len(kinds) > 1 and side(each.header, "") != "delivery":
            for empty in draft.having("type"):
                empty.mark_unused()
            each.use("type", guess="its values are stop types")
            return


def _read_unnamed_text(draft: Draft) -> None:
    """With no header at all, the first columns are the id and the name, as in the template."""
    if not draft.has_no_header:
        return
    fields = [field for field in ("id", "name", "address") if not draft.having(field)]
    for each in draft.unassigned():
        is_text = each.values.mostly(s.is_words) and not each.values.mostly(s.is_date)
        is_a_key = each.at == 0 and each.values.is_unique and not each.values.mostly(s.is_clock)
        if (fields and not each.values.mostly(s.is_flag) and is_text) or (
            fields[:1] == ["id"] and is_a_key
        ):
            each.use(fields.pop(0), guess="the table has no header", is_doubtful=True)
