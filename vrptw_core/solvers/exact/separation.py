"""Finds sets of visits that a fractional plan enters less often than their load requires."""

import numpy as np

from ..search.kernels.layout import Array

_SEEDS = 100
_MIN_SHORTFALL = 0.02


def trips_needed(load: Array, capacity: float) -> Array:
    """Rounds in the plan's favour, since a load may exceed the capacity by a tiny tolerance."""
    return np.ceil(load / (capacity or np.inf) - 1e-3).clip(1)


def violated_sets(flow: Array, load: Array, capacity: float, rng: np.random.Generator) -> Array:
    """Returns [set, visit]: whether it is a member. `flow` is [from, to], with the depot last.

    A set grows from each seed, always by the visit that has the most flow to and from it. It is
    kept at the size at which its cut is most violated.
    """
    size = len(load)
    links = (flow + flow.T)[:-1, :-1]
    newest = rng.permutation(size)[:_SEEDS]
    sets = np.arange(len(newest))
    joined = np.empty((len(sets), size), int)
    shortfalls = np.empty((size, len(sets)))
    attraction = np.zeros(joined.shape)
    tie_break = 1e-6 * rng.random(joined.shape)
    entering, carried = np.zeros(len(sets)), np.zeros(len(sets))
    for step in range(size):
        joined[sets, newest] = step
        entering += 1 - attraction[sets, newest]
        carried += load[newest]
        shortfalls[step] = trips_needed(carried, capacity) - entering
        attraction += links[newest]
        attraction[sets, newest] = -np.inf
        newest = (attraction + tie_break).argmax(axis=1)
    # Of equally violated sets the smallest is best, as it keeps the program sparse.
    last_steps = (shortfalls - 1e-4 * np.arange(size)[:, None]).argmax(axis=0)
    members = joined <= last_steps[:, None]
    return np.unique(members[shortfalls[last_steps, sets] > _MIN_SHORTFALL], axis=0)
