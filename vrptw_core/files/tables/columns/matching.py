"""Matches one column to the first field that its header proposes and its values allow."""

from .. import words as w
from ..values.weekdays import WEEKDAY
from ..words import says
from . import fields as f
from .draft import Candidate
from .evidence import Fit, fit
from .headers import is_about_time, is_field_name, load_unit, proposals

# The words for these fields are so common that a failed match needs no notice.
_TENTATIVE = {*f.TEXTS, "x", "y", "point", "type", "placed", "load_unit"}
_TENTATIVE |= {"is_depot", "is_pickup", "phone"}


def match_field(candidate: Candidate) -> None:
    header, values = candidate.header, candidate.values
    missed: tuple[str, Fit] | None = None
    for rank, field in enumerate(filter(None, proposals(header, candidate.role))):
        is_clearly_named = _is_clearly_named(header, field)
        needs_values = field in (*f.WINDOWS, "is_pickup", "load_unit") and not is_clearly_named
        # Almost any values fit a text field, so it is rarely accepted as a second choice.
        is_unlikely = rank and field in f.TEXTS and not _is_clear_text_field(field, candidate)
        if (needs_values and not values.values) or is_unlikely:
            continue
        found = fit(field, header, values)
        if not found.veto_reason:
            candidate.use(field)
            candidate.fit = found.share
            return
        if is_clearly_named and not missed:
            missed = field, found
    if missed:
        field, found = missed
        is_a_rule = field == "available" or (field == "date" and values.mostly(_names_a_weekday))
        is_doubtful = (
            is_a_rule
            or found.share > 0
            or (is_field_name(header, field) and field not in _TENTATIVE)
        )
        candidate.mark_unused(found.veto_reason, resembles=field, is_doubtful=is_doubtful)


def _names_a_weekday(cell: str) -> bool:
    return says(w.plain(cell), WEEKDAY)


def _is_clearly_named(header: str, field: str) -> bool:
    """Whether the header clearly names the field."""
    if is_field_name(header, field):
        return True
    return is_about_time(header) if field in f.WINDOWS else field not in _TENTATIVE


def _is_clear_text_field(field: str, candidate: Candidate) -> bool:
    """Whether a header that first proposed something else is this text field."""
    if field in ("address", "address_2"):
        return True
    if field == "name":
        if says(candidate.text, "(ship|deliver) to"):
            return not says(candidate.text, w.TIME)
        is_named = says(candidate.text, f"{w.NAME}|party")
        return is_named and not says(candidate.text, f"{w.TYPE}|{w.SERVICE}|{w.WINDOW}|{w.ADDRESS}")
    is_a_key = (
        candidate.values.is_unique
        and not says(candidate.text, w.DEMAND)
        and not load_unit(candidate.text)
    )
    return field == "id" and is_a_key and says(candidate.text, f"{w.ID}|{w.VEHICLE}|{w.PLATE}")
