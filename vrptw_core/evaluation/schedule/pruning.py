"""Comparing schedules, and dropping those that cannot become the best."""

from math import isinf

import numpy as np

from .limits import Limits
from .pieces import DEPARTURE, LEVEL, Lines, Pieces
from .timetable import TOLERANCE, Timetable

# Sorting out fewer pieces than this takes longer than carrying them along.
_WORTH_PRUNING = 60


def best_end(pieces: Pieces, timetable: Timetable) -> tuple[int, float]:
    """The piece and the departure of the best finished schedule."""
    working = pieces.now - DEPARTURE
    order = (
        pieces.overdue,
        pieces.overrun,
        pieces.margin_used,
        pieces.cost + timetable.cost_per_working_min * working,
        pieces.late,
        working,
        np.full(len(pieces), DEPARTURE),
        pieces.breaks,
        pieces.lunch_start,
    )
    is_best = np.ones((2, len(pieces)), bool)
    for lines in order:
        values = np.where(is_best, pieces.ends(lines), np.inf)
        is_best = values <= values.min() + TOLERANCE
    end, piece = np.argwhere(is_best)[0]
    return int(piece), float(pieces.span[end, piece])


def drop_dominated(pieces: Pieces, timetable: Timetable) -> None:
    """A wait makes many schedules go on alike, whenever they left. Only the best of them matter."""
    if len(pieces) < _WORTH_PRUNING:
        return
    is_level = (abs(_state(pieces).imag) < LEVEL).all(axis=0)
    if np.count_nonzero(is_level) < 2:
        return
    level = pieces.select(is_level)
    pieces.keep((~is_level).nonzero()[0])
    # With a limit or a higher rate on long days, a dearer schedule may yet win by leaving later.
    later_may_win = bool(timetable.rates.per_overtime_hour) or not isinf(timetable.max_working)
    scores, is_last_better = _best_scores(level, timetable)
    first, last = level.span
    first[is_last_better] = last[is_last_better]
    if not later_may_win:
        last[:] = first
    state = _state(level).real.round(7)
    order = np.lexsort(np.concatenate([state, scores])[::-1])
    level.keep(order)
    is_kept = np.concatenate([[True], np.diff(state[:, order]).any(axis=0)])
    if later_may_win:
        ranks = np.unique(level.span.round(7), return_inverse=True)[1].reshape(2, -1)
        first, last = ranks + is_kept.cumsum() * ranks.size  # each state above the one before
        is_kept[1:] = last[1:] > np.maximum.accumulate(first)[:-1]
    pieces.add(level.select(is_kept))


def thin_out(pieces: Pieces, limits: Limits) -> None:
    """Of too many pieces, keeps the cheapest and those most likely to keep each kind of limit."""
    if len(pieces) <= limits.most_pieces:
        return
    timetable = limits.timetable
    ready = pieces.now + pieces.to_drive
    if limit := timetable.driving_limit:
        ready = ready + (pieces.driven + pieces.to_drive) * (limit.minutes / limit.after_min)
    working = ready - DEPARTURE
    on_board = ((pieces.now - pieces.collected_at) * (pieces.collected_at != 0)).sum(axis=0)
    cost = pieces.cost + timetable.cost_per_working_min * working

    def least(lines: Lines) -> Lines:
        return pieces.ends(lines).min(axis=0).round(6)

    # An early break or a hold may yet prove invalid, so those never crowd out the others.
    group = pieces.owes_lunch + 2 * (pieces.must_drive != -1) + 4 * pieces.held_until.any(axis=0)
    first_keys = (least(pieces.overrun), least(pieces.overdue), group)
    shortest = least(working)
    soonest = least(ready)
    rankings = [
        (shortest, least(pieces.late), least(cost), least(pieces.margin_used)),
        (shortest, soonest),
        (soonest, shortest),
    ]
    if timetable.rides:
        rankings.append((soonest, least(on_board)))
    sorted_groups = np.sort(group)
    places = np.arange(len(pieces)) - sorted_groups.searchsorted(sorted_groups)
    best_place = np.full(len(pieces), len(pieces))
    for keys in rankings:
        order = np.lexsort((*keys, *first_keys))
        best_place[order] = np.minimum(best_place[order], places)
    pieces.keep(best_place.argsort(kind="stable")[: limits.most_pieces * 3 // 4])


def _state(pieces: Pieces) -> Lines:
    """All that the rest of the route depends on."""
    own = [pieces.now, pieces.driven, pieces.must_drive, pieces.owes_lunch]
    return np.concatenate([own, pieces.collected_at, pieces.held_until])


def _best_scores(pieces: Pieces, timetable: Timetable) -> tuple[Lines, Lines]:
    """As `best_end` would order them if they ended now: each piece's better end, and which it is."""
    lines = np.array(
        [
            pieces.overdue,
            pieces.overrun,
            pieces.margin_used,
            pieces.cost - timetable.cost_per_working_min * DEPARTURE,
            pieces.late,
            np.full(len(pieces), -DEPARTURE),
            pieces.breaks,
            pieces.lunch_start,
        ]
    )
    first, last = (lines.real + lines.imag * departure for departure in pieces.span)
    change = last - first
    deciding = (abs(change) > TOLERANCE).argmax(axis=0)
    is_last_better = change[deciding, np.arange(len(pieces))] < 0
    return np.where(is_last_better, last, first).round(6), is_last_better
