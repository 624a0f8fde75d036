"""Finds a table's address, and the columns that hold its other parts."""

import re

from .. import words as w
from ..values import shapes as s
from ..words import says
from . import fields as f
from .draft import Candidate, Draft


def complete(draft: Draft) -> None:
    if draft.role == "vehicles":
        return
    has_coordinates = bool(draft.filled(*f.COORDINATES))
    if not draft.filled("address") and (draft.has_no_header or not has_coordinates):
        _find_by_values(draft)
    if streets := draft.filled("address"):
        _find_house_number(draft, streets[0])
        # Without a town, "State" is just as likely to be the order's status.
        unused = [] if draft.filled("postcode", "city") else draft.having("state")
    else:
        # A town without a street is used only if there are no coordinates. A country is not enough.
        is_the_place = draft.filled("postcode", "city") and not has_coordinates
        unused = [] if is_the_place else draft.having(*f.ADDRESS_PARTS[1:])
    for each in unused:
        each.mark_unused()


def _find_by_values(draft: Draft) -> None:
    if streets := [each for each in draft.unassigned() if each.values.mostly(s.is_street_address)]:
        for empty in draft.having("address"):
            empty.mark_unused()
        guess = "its values look like addresses"
        streets[0].use("address", guess=guess, is_doubtful=len(streets) > 1)


def _find_house_number(draft: Draft, street: Candidate) -> None:
    """Looks for a column such as "No." next to street names that have no house numbers."""
    if draft.having("house_number") or street.values.mostly(lambda cell: re.search(r"\d", cell)):
        return
    for each in draft.candidates[street.at + 1 : max(street.at - 2, 0) : -1]:
        is_a_number = re.fullmatch(r"(\w+ )?(no|nr|n|num|number|numero|nummer)", each.text)
        is_of_a_house = is_a_number and not says(each.text, f"{w.ORDER}|{w.CUSTOMER}")
        if is_of_a_house and each.values.mostly(_is_house_number) and not each.values.counts_rows:
            each.use("house_number")
            return


def _is_house_number(cell: str) -> bool:
    return bool(re.fullmatch(r"\d{1,4}\W?\w{0,3}|[sS]/?[nN]", cell))
