"""The main loop: ruin and recreate under simulated annealing."""

import math

from ...by_reference import by_reference
from . import CACHE
from .acceptance import accept, is_acceptable, keep_as_best, score
from .layout import ABSENCES, UNLIMITED, UNSERVED, Array, Instance, State
from .links import begin_iteration
from .perturbation import perturb
from .plain import penalties
from .plain import routes as plain
from .recreate import recreate
from .rng import uniform
from .routes import undo
from .ruin import ruin
from .rules import optional


@CACHE.entry
def anneal(
    instance: Instance, state: State, iterations: int, temperature: float, pack: bool, halt: Array
) -> int:
    """Runs until `halt[0]` is set, at most `iterations` times. Returns the number of iterations.

    With `pack`, serving every visit matters more than cost, and the run ends once all are served.
    """
    inst, s = by_reference(instance), by_reference(state)
    status = s.status[0]
    # At first a large plan improves in almost every iteration, and saving it takes longer than an
    # iteration does.
    pause, last_kept, is_best = status.members // 64, -iterations, False
    done = 0
    while (
        done < iterations
        and not halt[0]
        and not (pack and status.insertable + status.infeasible_routes == 0)
    ):
        done += 1
        if status.is_relaxed and status.iteration % penalties.PERIOD == 0:
            penalties.adapt(inst, s)
        threshold = status.score - temperature * math.log(1.0 - uniform(s.status))
        begin_iteration(s)
        status.admits = serves_more = pack and not status.infeasible_routes
        ruin(inst, s)
        optional.reopen(inst, s)
        if not inst.settings[0].joins_parts:
            perturb(inst, s, threshold)
        accepted, value = False, 0.0
        is_whole = not status.broken and recreate(inst, s, UNLIMITED if serves_more else threshold)
        if is_whole and (not inst.settings[0].plain or plain.confirm(inst, s)):
            value = score(inst, s)
            accepted = is_acceptable(inst, s, value, threshold, pack and not status.is_relaxed)
        if accepted:
            is_best = accept(inst, s, value)
        else:
            undo(inst, s)
        if is_best and done - last_kept > pause:
            keep_as_best(inst, s)
            last_kept, is_best = done, False
        if pack:
            for position in range(status.unserved):
                s.marks[ABSENCES, s.lists[UNSERVED, position]] += 1
    if is_best:
        keep_as_best(inst, s)
    return done
