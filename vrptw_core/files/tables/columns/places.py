"""Finds a table's coordinates, by their values if the headers are not enough."""

import re
from dataclasses import dataclass
from itertools import combinations
from statistics import median

from ....travel.towns import people_near
from .. import words as w
from ..table import Table
from ..values import shapes as s
from ..values.coordinates import read_angle, read_point, split_point, states_its_order
from ..words import says
from . import fields as f
from .draft import Candidate, Draft
from .headers import proposals, side

_WIDEST_DEGREES = 12
_FAR_LIKELIER = 10


def can_locate(table: Table) -> bool:
    fields = {column.field for column in table.columns}
    is_addressed = any(map(table.values, table.find("address", "postcode", "city")))
    return is_addressed or "point" in fields or fields >= {"lat", "lon"} or fields >= {"x", "y"}


def complete(draft: Draft) -> None:
    for each in draft.having(*f.COORDINATES):
        if each.values.is_empty and draft.filled(*f.PLACES):
            each.mark_unused()
    _take_metres_as_x_and_y(draft)
    if not _has_coordinates(draft):
        _find_point(draft)
    if not _has_coordinates(draft):
        _find_pair(draft)
    for pair in (("lat", "lon"), ("x", "y")):
        is_spare = pair == ("x", "y") and _has_coordinates(draft, in_degrees=True)
        found = draft.having(*pair)
        if is_spare or (len(found) == 1 and (_has_coordinates(draft) or draft.filled("address"))):
            for each in found:
                lone = "the other coordinate was not found" if each.field in ("lat", "lon") else ""
                each.mark_unused(lone, is_doubtful=True)
    for each in draft.having("point"):
        _order_the_point(each)


def _has_coordinates(draft: Draft, *, in_degrees: bool = False) -> bool:
    fields = {each.field for each in draft.having(*f.COORDINATES)}
    return (
        "point" in fields or {"lat", "lon"} <= fields or (not in_degrees and {"x", "y"} <= fields)
    )


def _take_metres_as_x_and_y(draft: Draft) -> None:
    pair = draft.having("lat", "lon")
    is_large = all(
        each.values.numbers and median(map(abs, each.values.numbers)) > 1000 for each in pair
    )
    if len(pair) == 2 and is_large and not draft.having("x", "y"):
        for each in pair:
            each.use(
                "y" if each.field == "lat" else "x", guess="its values are too large for degrees"
            )


def _find_point(draft: Draft) -> None:
    """Finds a column with both coordinates in each cell, or with links to a map."""
    found = [
        each
        for each in draft.having("")
        if not each.is_fixed and each.values.mostly(is_precise_point)
    ]
    if found:
        best = min(
            found,
            key=lambda each: (
                side(each.header, "point") in ("origin", "other"),
                not each.values.is_unique,
            ),
        )
        is_named = bool({"address", "point"} & set(proposals(best.header, draft.role)))
        guess = "" if is_named else "its values are pairs of coordinates"
        best.use("point", guess=guess, is_doubtful=len(found) > 1)


def is_precise_point(cell: str) -> bool:
    """Both parts must have decimals, so that a price such as 1.104,00 is not a point."""
    return s.is_point(cell) and all(re.search(r"\d[.,]\d|°", part) for part in split_point(cell))


@dataclass(frozen=True)
class _Pair:
    lat: Candidate
    lon: Candidate

    @property
    def people(self) -> int:
        lat, lon = (median(each.values.numbers) for each in (self.lat, self.lon))
        return people_near(lat=lat, lon=lon)

    @property
    def is_possible(self) -> bool:
        def agrees(each: Candidate, field: str) -> bool:
            axes = {read_angle(cell)[1] for cell in each.values.values if s.is_angle(cell)}
            return each.field in ("", field) and axes <= {"", field}

        is_on_globe = abs(median(self.lat.values.numbers)) <= 90
        return is_on_globe and agrees(self.lat, "lat") and agrees(self.lon, "lon")

    @property
    def score(self) -> tuple[object, ...]:
        both = (self.lat, self.lon)
        return (
            sum(bool(each.field) for each in both),
            min(4, *(each.values.decimals for each in both)),
            self.people > 0,
            abs(self.lat.at - self.lon.at) == 1,
            all(len(set(each.values.values)) > 1 for each in both),
            # Latitude usually comes first.
            (self.people + 1) * (2 if self.lat.at < self.lon.at else 1),
        )


def _could_be_degrees(each: Candidate) -> bool:
    values = each.values
    if values.share(s.is_angle) < 0.8 or not (values.decimals or each.field):
        return False
    middle = median(values.numbers)
    near = sum(abs(number - middle) <= _WIDEST_DEGREES for number in values.numbers)
    return abs(middle) <= 180 and near >= 0.8 * len(values.numbers)


def _find_pair(draft: Draft) -> None:
    """Finds two columns of decimals that give points close together in an inhabited area."""
    columns = [*draft.filled("lat", "lon"), *draft.unassigned()]
    columns = [each for each in columns if each.column.resembles not in f.COORDINATES]
    columns = sorted(filter(_could_be_degrees, columns), key=lambda each: -each.values.decimals)[:8]
    pairs = [_Pair(*order) for a, b in combinations(columns, 2) for order in ((a, b), (b, a))]
    best = max((p for p in pairs if p.is_possible), key=lambda pair: pair.score, default=None)
    if best is None:
        _find_projected_pair(draft)
        return
    both = (best.lat, best.lon)
    decimals = min(each.values.decimals for each in both)
    spread = max(max(each.values.numbers) - min(each.values.numbers) for each in both)
    is_convincing = best.people > 0 and (decimals >= 4 or (decimals >= 2 and spread < 1))
    if not is_convincing and (
        draft.filled("address") or (decimals < 2 and (spread > 1 or not best.people))
    ):
        return
    mirror = _Pair(best.lon, best.lat)
    is_close = mirror.is_possible and mirror.people * _FAR_LIKELIER > best.people
    has_alternatives = sum(each.values.decimals >= decimals for each in columns) > 2
    for each, field in zip(both, ("lat", "lon"), strict=True):
        if not each.field:
            is_doubtful = not is_convincing or is_close or has_alternatives
            each.use(field, guess="its values look like degrees", is_doubtful=is_doubtful)


def _find_projected_pair(draft: Draft) -> None:
    """Only as a last resort, since many long numbers are close together."""
    if draft.filled("address", "lat", "lon"):
        return

    def could_be_metres(each: Candidate) -> bool:
        numbers = each.values.numbers
        is_numeric = each.values.share(s.is_angle) >= 0.9 and not each.values.counts_rows
        return is_numeric and 50_000 < min(numbers) <= max(numbers) < min(2e7, min(numbers) + 3e5)

    found = [
        each for each in (*draft.filled("x", "y"), *draft.unassigned()) if could_be_metres(each)
    ]
    if len(found) == 2:
        first, second = sorted(found, key=lambda each: each.at)
        # A northing has seven digits where an easting has six; else the easting comes first.
        is_north_first = median(first.values.numbers) > 1e6 > median(second.values.numbers)
        is_swapped = (
            first.field == "y"
            or second.field == "x"
            or (is_north_first and not (first.field or second.field))
        )
        found = [second, first] if is_swapped else [first, second]
        for each, field in zip(found, "xy", strict=True):
            if not each.field:
                each.use(field, guess="its values look like projected metres", is_doubtful=True)


def _order_the_point(each: Candidate) -> None:
    """Latitude is first, unless the header or the map says otherwise."""
    cells = [cell for cell in each.values.values if s.is_point(cell) and not states_its_order(cell)]
    if not cells or (says(each.text, w.LAT) and says(each.text, w.LON)):
        return
    first, second = map(median, zip(*map(read_point, cells), strict=True))
    as_written, swapped = people_near(lat=first, lon=second), people_near(lat=second, lon=first)
    if abs(second) <= 90 < abs(first) <= 180 or swapped > _FAR_LIKELIER * (as_written + 1000):
        guess = "its points are near towns only if the longitude comes first"
        each.use("point", guess=guess, unit=f.LON_FIRST, is_doubtful=as_written > 0)
