"""Comparing schedules, and dropping those that cannot become the best."""

from math import isinf

import numpy as np

from .limits import Limits
from .pieces import DEPARTURE, ZERO_SLOPE, Indices, Lines, Pieces
from .timetable import TOLERANCE, Timetable

# With fewer pieces than this, pruning takes longer than it saves.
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
    """Among schedules with the same state, keeps only those that can still become the best."""
    if len(pieces) >= _WORTH_PRUNING:
        _drop_after_waiting(pieces, timetable)
    if len(pieces) >= 5 * _WORTH_PRUNING:
        _drop_over_the_same_departures(pieces, timetable)


def _drop_after_waiting(pieces: Pieces, timetable: Timetable) -> None:
    """After a wait, schedules have the same state even if they left at different times."""
    is_constant = (abs(_state(pieces).imag) < ZERO_SLOPE).all(axis=0)
    if np.count_nonzero(is_constant) < 2:
        return
    level = pieces.select(is_constant)
    pieces.keep((~is_constant).nonzero()[0])
    at_first, at_last = _scores(level, timetable)
    change = at_last - at_first
    is_last_better = change[(change != 0).argmax(axis=0), np.arange(len(level))] < 0
    first, last = level.span
    first[is_last_better] = last[is_last_better]
    # With a max working time or overtime, a more expensive schedule that leaves later can still
    # win.
    later_may_win = bool(timetable.rates.per_overtime_hour) or not isinf(timetable.max_working)
    if not later_may_win:
        last[:] = first
    order, is_kept = _sort(_state(level).real, np.where(is_last_better, at_last, at_first))
    level.keep(order)
    if later_may_win:
        ranks = np.unique(level.span.round(7), return_inverse=True)[1].reshape(2, -1)
        first, last = ranks + is_kept.cumsum() * ranks.size  # each state above the one before
        is_kept[1:] = last[1:] > np.maximum.accumulate(first)[:-1]
    pieces.add(level.select(is_kept))


def _drop_over_the_same_departures(pieces: Pieces, timetable: Timetable) -> None:
    """A piece that is no better than another at either end is no better anywhere between."""
    state = _state(pieces)
    at_first, at_last = _scores(pieces, timetable)
    order, begins_group = _sort(np.concatenate([state.real, state.imag, pieces.span]), at_first)
    rank_at_last = np.lexsort(at_last[::-1, order]).argsort()
    rank_at_last -= begins_group.cumsum() * len(pieces)  # each group below the one before
    pieces.keep(order[rank_at_last == np.minimum.accumulate(rank_at_last)])


def _sort(groups: Lines, scores: Lines) -> tuple[Indices, Lines]:
    """Sorts by group and then by score. Also returns which sorted positions begin a group."""
    groups = groups.round(7)
    keys = np.concatenate([groups, scores])
    varying = keys[(keys != keys[:, :1]).any(axis=1)]
    order = np.lexsort(varying[::-1]) if len(varying) else np.arange(keys.shape[1])
    return order, np.concatenate([[True], np.diff(groups[:, order]).any(axis=0)])


def limit_piece_count(pieces: Pieces, limits: Limits) -> None:
    """If there are too many pieces, keeps the cheapest and those most likely to stay feasible."""
    if len(pieces) <= limits.max_pieces:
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

    # An early break or a hold may still prove invalid, so such pieces are ranked separately.
    group = pieces.lunch_is_due + 2 * (pieces.must_drive != -1) + 4 * pieces.held_until.any(axis=0)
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
    pieces.keep(best_place.argsort(kind="stable")[: limits.max_pieces * 3 // 4])


def _state(pieces: Pieces) -> Lines:
    """The values that the rest of the route depends on."""
    own = [pieces.now, pieces.driven, pieces.must_drive, pieces.lunch_is_due]
    return np.concatenate([own, pieces.collected_at, pieces.held_until])


def _scores(pieces: Pieces, timetable: Timetable) -> tuple[Lines, Lines]:
    """What `best_end` compares, as far as it is known, at the first and the last departure."""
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
    first, last = pieces.span
    return (lines.real + lines.imag * first).round(6), (lines.real + lines.imag * last).round(6)
