"""Judges a table's quantity columns together."""

import re
from itertools import pairwise

from .. import words as w
from ..values import shapes as s
from ..words import says
from . import fields as f
from .draft import Candidate, Draft
from .evidence import fit
from .headers import bare, is_blank, load_unit, proposals

_WEIGHTS = [unit for unit, (_, measure, _) in w.LOAD_UNITS.items() if measure == "weight"]
_OF_ONE_ITEM = (
    r"unit (weight|volume)|unitari[oa]|unitaire|(per|por) (unit|item|piece|unidad)|each"
    r"|(item|product|article) (weight|volume)"
)


def complete(draft: Draft) -> None:
    if draft.role == "vehicles":
        _ignore_own_weight(draft)
        _ignore_own_tank(draft)
        _find_unnamed_capacity(draft)
    elif draft.role == "orders":
        _decide_pickup_flag(draft)
        _ignore_item_weights(draft)
        if not draft.filled("demand"):
            _find_demand(draft)
        if not draft.having(*f.LOADS):
            for each in draft.having("load_unit"):
                each.mark_unused()
    if draft.role != "depots":
        _take_units_from_neighbours(draft)
        _mention_other_numbers(draft)


def _ignore_own_weight(draft: Draft) -> None:
    weights = [each for each in draft.having("capacity") if each.column.unit in ("", *_WEIGHTS)]
    if any(says(each.text, w.CAPACITY) for each in weights):
        for each in weights:
            if each.column.unit and not says(each.text, w.CAPACITY):
                each.mark_unused()


def _ignore_own_tank(draft: Draft) -> None:
    """Ignores the vehicle's own fuel tank. A tanker's tank is larger, or is its only capacity."""
    for each in draft.filled("capacity"):
        is_small = max(each.values.numbers, default=0) <= 1200
        if (
            says(each.text, r"fuel|tank\w*|deposito")
            and is_small
            and len(draft.filled("capacity")) > 1
        ):
            each.mark_unused("it looks like the vehicle's own fuel tank")


def _find_unnamed_capacity(draft: Draft) -> None:
    amounts = [each for each in draft.unassigned() if each.at and each.values.looks_like_amounts]
    if amounts and draft.has_no_header:
        amounts[0].use("capacity", guess="the table has no header", is_doubtful=True)


def _take_units_from_neighbours(draft: Draft) -> None:
    """ERP lists follow each quantity with a column that holds its unit, such as KG."""
    for load, beside in pairwise(draft.candidates):
        if (
            load.field in f.LOADS
            and beside in draft.unassigned()
            and len(beside.values.distinct) == 1
        ):
            word = w.plain(beside.values.distinct[0])
            if (
                load.column.unit in ("", "weight", "volume")
                and word.count(" ") == 0
                and load_unit(word)
            ):
                load.use(load.field, unit=load_unit(word))


def _decide_pickup_flag(draft: Draft) -> None:
    """Beside a plain "Weight", a "Pickup" of 0 and 1 says which way the goods go."""
    loads = draft.filled("demand")
    is_one_way = any(says(each.text, rf"demand\w*|{w.DELIVERY}") for each in loads)
    for each in draft.filled("pickup"):
        is_bare = re.fullmatch(w.PICKUP, each.text) and set(each.values.distinct) <= {"0", "1"}
        if not is_bare or "1" not in each.values.distinct or not loads:
            continue
        if not is_one_way:
            each.use("is_pickup", guess="it contains only 0 and 1", is_doubtful=True)
        elif max(loads[0].values.numbers, default=0) > 20:
            each.use("pickup", guess="its 0 and 1 were taken as quantities", is_doubtful=True)


def _ignore_item_weights(draft: Draft) -> None:
    for each in draft.filled("demand"):
        if says(each.text, _OF_ONE_ITEM) and any(
            says(o.text, w.DEMAND) for o in draft.filled("demand") if o is not each
        ):
            each.mark_unused(
                "it is the weight or size of one item, not of the order", is_doubtful=True
            )


def _find_demand(draft: Draft) -> None:
    has_pickup = bool(draft.having("pickup"))
    for each in draft.filled(""):
        # A column of nothing but broken formulas is used too, so that they are reported.
        is_broken = all(map(s.is_error, each.values.distinct))
        is_numeric = (
            each.values.mostly(s.is_number)
            and not fit("demand", each.header, each.values).veto_reason
        )
        if each.is_fixed or each.is_something_else or not (is_numeric or is_broken):
            continue
        is_opposite = has_pickup and says(each.text, w.DELIVERY)
        is_money = says(each.text, "amount") and (
            each.values.decimals == 2 or each.text != "amount"
        )
        has_units = each.values.mostly(_has_a_unit_of_load)
        if is_opposite or has_units or (says(each.text, w.GOODS) and not is_money):
            goods = re.search(rf"\b({w.GOODS})\b", bare(each.header))
            unit = goods[0] if goods and not says(goods[0], "anzahl|amount|to|a|zu") else ""
            guess = "" if is_opposite or unit else "its values look like quantities"
            for empty in draft.having("demand"):
                empty.mark_unused()
            each.use("demand", guess=guess, unit=unit, is_doubtful=each.text == "amount")
            return
    if draft.has_no_header:
        located = max((each.at for each in draft.having(*f.PLACES)), default=0)
        amounts = [c for c in draft.unassigned() if c.at > located and c.values.looks_like_amounts]
        for each, field in zip(amounts, ("demand", "service_min"), strict=False):
            each.use(field, guess="the table has no header", is_doubtful=True)


def _has_a_unit_of_load(cell: str) -> bool:
    units = "|".join(
        words for unit, (words, _, size) in w.LOAD_UNITS.items() if size and unit != "g"
    )
    return bool(re.fullmatch(rf"[\d ]+ ?({units})", w.plain(cell)))


def _mention_other_numbers(draft: Draft) -> None:
    """Warns about unexplained numbers, which may be quantities under an unknown header."""
    wanted = "capacity" if draft.role == "vehicles" else "demand"
    for each in draft.unassigned():
        if _is_unexplained(each) and (is_blank(each.header) or not draft.filled(wanted)):
            reason = (
                "there is no header" if is_blank(each.header) else "the header was not recognised"
            )
            each.mark_unused(reason, resembles=wanted, is_doubtful=True)


def _is_unexplained(each: Candidate) -> bool:
    is_index = each.values.counts_rows and (each.at == 0 or not is_blank(each.header))
    is_known = bool(proposals(each.header, each.role)) or says(
        each.text, rf"{w.GROUPING}|total|year|score|rating|fk|pk|key|fid|objectid"
    )
    return each.values.looks_like_amounts and not (is_index or is_known or each.column.reason)
