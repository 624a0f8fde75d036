"""The arrays that kernels work on.

Routes are linked lists of nodes. Nodes 0 to n-1 are the visits; each route slot then has a start
node and an end node. A return to the depot between trips is a flag on the next trip's first visit.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Row = Any
"""One record of an array. Compiled code reads its fields as attributes."""

FOREVER = 1e15
"""Stands for "no limit". It is finite so that an infinite (missing) leg exceeds it."""
EPSILON = 5e-7

# A node's route, when it is in none.
LOOSE = -1
FOREIGN = -2  # another worker has it

NONE = -1

# What a row of tours begins.
SAME_TRIP, NEW_TRIP, NEW_ROUTE = 0, 1, 2
# Rows of State.missing.
TRIAL, ACCEPTED, BEST = 0, 1, 2
# The last axis of Instance.amounts and State.loads. A trip's sums are kept at its first visit.
DELIVERED, PICKED_UP, PEAK_UP_TO, PEAK_FROM = 0, 1, 2, 3


def _record(*, reals: str = "", longs: str = "", ints: str = "", flags: str = "") -> np.dtype[Any]:
    groups = ((reals, "f8"), (longs, "i8"), (ints, "i4"), (flags, "?"))
    return np.dtype([(name, kind) for names, kind in groups for name in names.split()], align=True)


DELAY_FORMULA, SPEED_PROFILE = 1, 2  # TRAFFIC.model, which is 0 where there is none
TRAFFIC = np.dtype(
    [(name, "f8") for name in ("ln_km", "km2", "t", "t_km", "steepest_fall", "top_speed")]
    + [("first_time", "f8"), ("last_time", "f8"), ("speeds", "f8", 24), ("model", "i8")]
)
RULES = _record(
    reals="pace"  # minutes a km, or 0 where times have their own matrix
    " grace per_late_min balance_weight intake_weight"
    " mean_removed max_string split_rate split_growth blink_rate swap_rate"
    " swap_tries divide_rate refit_rate reload_rate transfer_rate favour_rate open_rate blind_rate",
    ints="visits neighbours",
    flags="symmetric"
    " timed"  # something has a deadline
    " plain"  # only one capacity and one hard window a visit: see plain.py
    " simulated"  # times need timing.py; the constant-time tests are only bounds
    " monotone"  # serving one more visit never makes a plan cheaper
    " thorough"  # small enough to afford every position and no shortcut
    " has_traffic finish_inside balance_time has_intake has_patterns multi_trip",
)
VISIT = _record(
    reals="size service release depot_km",
    ints="place level"  # level: rank of its priority, 0 the highest
    " region access"  # access: its row of Instance.allowed
    " first_sibling siblings"  # the visits of the same order, itself included
    " first_window windows patterns",
    flags="frozen stubborn",  # stubborn: no vehicle can serve it on a trip of its own
)
KIND = _record(  # a group of interchangeable vehicles, at one of its possible homes
    reals="capacity leave_from leave_by finish_by turnaround minutes_per_unit"
    " max_working max_km break_minutes break_earliest break_latest"
    " fixed per_trip per_km per_driving_min per_working_min per_waiting_min per_stop",
    ints="group depot max_stops max_trips last_day",
    flags="returns frozen closed",
)
NODE = _record(
    reals="depart"  # earliest departure
    " latest"  # latest arrival that keeps the rest of the route on time
    " km minutes"  # to the next node
    " opens closes service",  # bounds on the start of service; with several windows, their hull
    longs="saved",  # the last iteration that put it in the journal
    ints="prev next route place pattern",
    flags="reload",
)
SUMS = _record(  # running sums along a route, which only the general rules need
    reals="busy"  # minutes of driving, service and turnaround up to its departure
    " start_by"  # latest start of the route that reaches it on time
    " trip_by"  # the same for the start of its trip
    " end_floor"  # the route cannot end before this, given the windows from here on
    " trip_busy trip_release",  # at a trip's first visit
    longs="ruined",
    ints="trip region",  # trip: that first visit, which also has the region
)
ROUTE = _record(
    reals="room cost km driving busy working carried"
    " hidden",  # the part of the cost that only timing.py sees
    longs="saved ruined",
    ints="kind size trips",
)
CALL = _record(
    reals="drive service margin grace ready closes unloaded"
    " free_flow at_midnight slope"  # the leg to it, under traffic
    " on_time_until in_window_until",  # the last starts that add no lateness, and keep the window
    ints="first_window windows",
)
SPOT = _record(reals="cost untimed", ints="after", flags="reload_before reload_after")
TOUR = _record(ints="visit kind begins pattern")
STATUS = _record(
    reals="cost score best_score shortfall accepted_shortfall best_shortfall saved_cost"
    " blink_rate balance_weight highest second_highest lowest second_lowest",
    longs="random iteration tick",
    ints="members waiting pooled gaps used slots max_routes saved_nodes saved_routes"
    " favourite"  # the only group that may start a trip in this iteration, or NONE
    " hopeful",  # waiting visits that are not stubborn
    flags="broken",  # this iteration made a route that breaks a rule
)


class Instance(NamedTuple):
    """The problem. Read-only, and shared by all workers."""

    rules: Array
    traffic: Array
    km: Array
    minutes: Array
    visits: Array
    kinds: Array
    windows: Array  # [window, opens | closes]
    amounts: Array  # [visit, dimension, DELIVERED | PICKED_UP]
    capacities: Array  # [kind, dimension]
    allowed: Array  # [access, kind]
    minimums: Array  # [depot, day]
    adjacent: Array  # [visit, rank]: itself, then the nearest visits
    neighbours: Array  # [visit, rank]: the visits that it could best follow or precede


class State(NamedTuple):
    """One worker's plan, its undo journal and its scratch space."""

    status: Array
    nodes: Array
    routes: Array
    sums: Array
    loads: Array  # [visit, dimension, DELIVERED ... PEAK_FROM]
    unloads: Array  # [route, day]; the last row is for a route being tried
    intake: Array  # [depot, day]
    free: Array  # [group]: vehicles not in use
    missing: Array  # [TRIAL | ACCEPTED | BEST, level]
    lists: Array  # [MEMBERS ... FITTED, position]
    marks: Array  # [ABSENCES ... SEEN, node]
    node_journal: Array
    route_journal: Array
    keys: Array
    spots: Array
    calls: Array
    best: Array


# Rows of State.lists.
MEMBERS = 0  # the visits that this worker plans
WAITING = 1  # those that the accepted plan leaves out
POOL = 2  # those to insert in this iteration
GAPS = 3  # the node before each removed string
POSITIONS = 4  # the nodes after which an insertion is tried
NODE_LOG, ROUTE_LOG = 5, 6  # whose record each journal entry is
FITTED = 7  # those that `fill` could insert
LISTS = 8

# Rows of State.marks.
ABSENCES = 0  # iterations spent unserved
POOLED = 1  # twice the last iteration that pooled it, plus 1 if it was being served
SEEN = 2
MARKS = 3
