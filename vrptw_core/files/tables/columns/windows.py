"""Judges a table's time columns together: each window start must have a matching end."""

from itertools import pairwise

from ....model.clock import parse_clock
from .. import words as w
from ..values import shapes as s
from ..values.times import day_part
from ..words import says
from . import fields as f
from .draft import Candidate, Draft
from .headers import is_blank, is_field_name, side, window_slot


def complete(draft: Draft) -> None:
    for each in draft.filled(*f.WINDOWS):
        if side(each.header, each.field) == "other" and says(each.text, _RECORDED):
            each.mark_unused("it contains actual times, or times from an earlier plan")
    for each in draft.filled("window_start", "window_end"):
        if (
            draft.role != "orders"
            and each.values.mostly(s.is_day)
            and not is_field_name(each.header, each.field)
        ):
            each.mark_unused()
        if each.field and not _partner(draft, each):
            _judge_lone_end(draft, each)
    if not draft.filled(*f.WINDOWS):
        _find_by_values(draft)
    if draft.role == "orders" and not draft.filled("date"):
        lost = (each for each in draft.unassigned() if each.column.resembles in f.WINDOWS)
        if day := next((each for each in lost if each.values.mostly(s.is_day)), None):
            day.use("date")
    for each in draft.having(""):
        is_timed = each.values.mostly(s.is_clock_range) or each.values.mostly(_is_time_of_day)
        is_named_otherwise = each.is_something_else and not says(each.text, w.PAUSE)
        if (
            is_timed
            and not each.column.reason
            and not is_named_otherwise
            and not says(each.text, f"{w.PLACED}|order")
        ):
            is_likely = (
                is_blank(each.header)
                or each.values.mostly(s.is_clock_range)
                or says(each.text, w.PAUSE)
            )
            is_doubtful = is_likely and side(each.header, "window") not in ("other", "origin")
            each.mark_unused(
                "it contains times, but they are not clearly a time window",
                resembles="window",
                is_doubtful=is_doubtful,
            )


_RECORDED = r"actual|estimated|eta|previous|old"


def _is_time_of_day(cell: str) -> bool:
    return s.is_clock(cell) and not s.is_date(cell)


def _partner(draft: Draft, each: Candidate) -> Candidate | None:
    others = draft.having("window_end" if each.field == "window_start" else "window_start")
    return next((o for o in others if window_slot(o.header) == window_slot(each.header)), None)


def _judge_lone_end(draft: Draft, each: Candidate) -> None:
    is_start = each.field == "window_start"
    for other in draft.unassigned():
        start, end = (each, other) if is_start else (other, each)
        if end.at == start.at + 1 and _is_before(start, end):
            guess = f"its times come {'after' if is_start else 'before'} those in '{each.header}'"
            other.use("window_end" if is_start else "window_start", guess=guess, is_doubtful=True)
            return
    if is_field_name(each.header, each.field) or says(each.text, w.WINDOW):
        return
    if each.values.mostly(s.is_day):
        is_a_deadline = not is_start and draft.role == "orders" and not draft.filled("date")
        each.mark_unused("it contains dates without times" if is_a_deadline else "")
    elif each.values.mostly(s.is_bare_number) and each.text in ("to", "van", "tot"):
        each.mark_unused("its numbers are not clearly times" if each.text == "to" else "")


def _find_by_values(draft: Draft) -> None:
    free = [
        each
        for each in draft.unassigned()
        if side(each.header, "window") not in ("other", "origin")
    ]
    ranges = [each for each in free if each.values.share(_needs_no_header) >= 0.8]
    pairs = [(a, b) for a, b in pairwise(free) if b.at == a.at + 1 and _is_before(a, b)]
    if ranges:
        ranges[0].use("window", guess="its values are time ranges", is_doubtful=len(ranges) > 1)
    elif pairs:
        for each, field in zip(pairs[0], ("window_start", "window_end"), strict=True):
            each.use(
                field, guess="it is one of two neighbouring columns of times", is_doubtful=True
            )


def _needs_no_header(cell: str) -> bool:
    return s.is_clock_range(cell) or bool(day_part(cell))


def _is_before(start: Candidate, end: Candidate) -> bool:
    if not (start.values.mostly(_is_time_of_day) and end.values.mostly(_is_time_of_day)):
        return False
    in_order = []
    for opens, closes in list(zip(start.values.cells, end.values.cells, strict=True))[:200]:
        try:
            in_order.append(parse_clock(opens) < parse_clock(closes))
        except ValueError:
            continue
    return bool(in_order) and sum(in_order) >= 0.8 * len(in_order)
