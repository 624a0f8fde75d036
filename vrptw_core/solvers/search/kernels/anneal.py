"""The main loop: ruin and recreate under simulated annealing."""

import math

from . import CACHE
from .acceptance import accept, is_acceptable, keep_as_best, score
from .chance import uniform
from .layout import ABSENCES, FOREVER, WAITING, Array, Instance, State
from .links import begin_iteration
from .recreate import recreate
from .reshape import reshape
from .routes import undo
from .ruin import ruin


@CACHE.entry
def anneal(
    inst: Instance, s: State, iterations: int, temperature: float, pack: bool, halt: Array
) -> int:
    """Runs until `halt[0]` is set, at most `iterations` times. Returns how many it made.

    `pack` puts serving everything before cost, and ends the run as soon as that is reached.
    """
    status = s.status[0]
    # A large plan improves at almost every step at first, and writing it out takes longer than one.
    pause, last_kept, is_best = status.members // 64, -iterations, False
    done = 0
    while done < iterations and not halt[0] and not (pack and status.hopeful == 0):
        done += 1
        threshold = status.score - temperature * math.log(1.0 - uniform(s.status))
        begin_iteration(s)
        ruin(inst, s)
        reshape(inst, s, threshold)
        accepted, value = False, 0.0
        if not status.broken and recreate(inst, s, FOREVER if pack else threshold):
            value = score(inst, s)
            accepted = is_acceptable(inst, s, value, threshold, pack)
        if accepted:
            is_best = accept(inst, s, value)
        else:
            undo(inst, s)
        if is_best and done - last_kept > pause:
            keep_as_best(inst, s)
            last_kept, is_best = done, False
        if pack:
            for position in range(status.waiting):
                s.marks[ABSENCES, s.lists[WAITING, position]] += 1
    if is_best:
        keep_as_best(inst, s)
    return done
