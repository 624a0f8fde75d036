"""The arrays that kernels work on.

Routes are linked lists of nodes. Nodes 0 to n-1 are the tasks; each route slot then has a start
node and an end node. A return to the depot between trips is a flag on the next trip's first task.

A visit is what a plan serves or leaves unserved. It is one task, or several with consecutive
numbers: a delivery and then its collection, once for each part that it may be split into. The first
of them, its lead, represents it, and is in a route whenever the visit is served.

A kind is a group of interchangeable vehicles at one depot. A node's head is the part of its route
from the start to the node, and its tail is the part from the node to the end. The pool holds the
visits that the current iteration has removed or will try to insert.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....model.fleet import MAX_COMPARTMENTS

Array = NDArray[Any]
Row = Any
"""One record of an array. Compiled code reads its fields as attributes."""

UNLIMITED = 1e15
"""Stands for "no limit". It is finite so that an infinite (missing) leg exceeds it."""
EPSILON = 5e-7
FORBIDDEN = 1e40
"""As the price of overload or lateness, it makes even the smallest amount exceed every limit."""

# The values of NODE.route for a node that is in no route.
UNASSIGNED = -1
OTHER_WORKER = -2  # another worker has it

NONE = -1

# The values of TOUR.begins: whether the row starts a trip or a route.
SAME_TRIP, NEW_TRIP, NEW_ROUTE = 0, 1, 2
# Rows of State.missing.
TRIAL, ACCEPTED, BEST = 0, 1, 2
# The last axis of amounts. A collection has the amounts of its delivery.
DELIVERED, PICKED_UP = 0, 1
# The first axis of State.amounts.
CURRENT, SAVED, OF_BEST = 0, 1, 2
# A node's segments, which all include it: from the start, to the end, with the leg to it, and with
# the leg from it.
HEAD, TAIL, STEP_IN, STEP_OUT = range(4)
# The values of Instance.allowed.
BARRED, ALLOWED, REASSIGNED = 0, 1, 2
# NODE.part. An even part has the order's own mix of quantities.
WHOLE, EVEN_PART, UNEVEN_PART = 0, 1, 2


def _record(*more: tuple[Any, ...], **names: str) -> np.dtype[Any]:
    kinds = {"lines": "c16", "reals": "f8", "longs": "i8", "ints": "i4", "tiny": "i1", "flags": "?"}
    fields = [(name, kinds[kind]) for kind, words in names.items() for name in words.split()]
    return np.dtype([*fields, *more], align=True)


DELAY_FORMULA, SPEED_PROFILE = 1, 2  # TRAFFIC.model, which is 0 where there is none
TRAFFIC = _record(
    ("speeds", "f8", 24),
    reals="ln_km km2 t t_km steepest_fall top_speed first_time last_time",
    longs="model",
)
SETTINGS = _record(
    reals="pace"  # minutes per km, or 0 where times have their own matrix
    " max_late per_late_min margin per_margin_min per_reassignment balance_weight intake_weight"
    " tie_per_min tie_per_part"  # costs too small to decide anything but a tie
    " mean_removed max_string gap_rate gap_growth blink_rate swap_rate swap_tries split_route_rate"
    " change_vehicle_rate reload_rate transfer_rate reverse_rate one_group_rate"
    " new_route_rate random_insert_rate uneven_rate leave_room_rate whole_route_rate eject_rate"
    " resize_rate swap_vehicles_rate break_up_rate add_vehicle_rate other_route_rate reserve_share",
    ints="tasks neighbours",
    flags="symmetric"
    " time_matters"  # something has a deadline, or time has a price
    " plain"  # the plain package supports every rule in use
    " needs_schedule"  # times need the schedule package, and segments are only bounds
    " monotone"  # serving one more visit never makes a route cheaper
    " is_tiny"  # small enough to try every position, with no filters
    " exhaustive"  # schedules and tanks are tried in every way, however long that takes
    " joins_parts"  # each iteration only tries to join the parts of one visit
    " has_traffic finish_inside balance_time has_intake has_patterns multi_trip"
    " has_parking has_pairs has_splits has_optional",
)
TASK = _record(
    reals="size skip_cost depot_km service parking release max_ride",
    ints="place level"  # level: rank of its priority, 0 the highest
    " access"  # its row of Instance.allowed
    " lead visit_tasks"  # its visit's first task, and their number
    " collection"  # of a paired delivery; else NONE
    " point"  # equal for equal coordinates
    " region first_sibling siblings"  # siblings: the tasks of the same order, itself included
    " first_window windows patterns",
    flags="frozen optional is_collection splittable infeasible_alone",
)
KIND = _record(  # a group of interchangeable vehicles, at one of its possible depots
    ("tanks", "f8", MAX_COMPARTMENTS),  # largest first
    reals="fixed per_trip per_km per_driving_min per_stop capacity free_from finish_by leave_by"
    " finish_from work_bonus"
    " per_working_min per_waiting_min per_overtime_min overtime_after"
    " depot_opens depot_closes turnaround minutes_per_unit drive_factor max_working max_km"
    " lunch_minutes lunch_earliest lunch_latest rest_minutes rest_after",
    ints="group family depot start end"  # end: NONE if the route ends at its last stop
    " profile"  # which of the matrices it travels on
    " depot_point start_point max_stops max_trips last_day tank_count",
    flags="frozen closed is_loaded has_own_end",
)
NODE = _record(
    reals="depart"  # earliest departure
    " latest"  # latest arrival that keeps the rest of the route on time
    " km minutes"  # to the next node
    " opens closes service"  # with several windows, one that spans them all
    " rank"  # increases along a plain route
    " parking drive_factor"  # on the way to the next node of a plain route
    " detour",  # its cost in the plain route that it was removed from
    longs="saved",  # the last iteration that put it in the journal
    ints="prev next route place pattern former"  # former: that route
    " profile",  # in a plain route, a copy of its vehicle's, for quicker access
    tiny="part",
    flags="reload",
)
SEGMENT = _record(reals="km driving busy duration earliest latest")
SPAN = _record(reals="duration earliest latest time_warp")
LOAD = _record(reals="from_depot left peak")
TRIP = _record(  # every task names its trip's first task, whose record describes the trip
    reals="release"
    " delivery_cost",  # the minimum cost of the delivery being tried, anywhere after this task
    longs="ruined",
    ints="first region open_pairs",  # open_pairs: collected, and on board after this task
    flags="loads unloads",  # it has goods from the depot, and for the depot
)
ROUTE = _record(
    reals="room cost"
    " bound"  # a lower bound on its cost, from the segments
    " untimed idle working carried surcharge"
    # The rest is for plain routes.
    " load_price time_price timed km driving stop_minutes overrun load_factor time_factor"
    " head_rank tail_rank"  # of the last node with a head, and the first with a tail
    " heads_kept tails_kept",  # the ranks up to which, and from which, they are unchanged
    longs="saved ruined bounded",  # bounded: the tick when its delivery costs were computed
    ints="kind size trips own_work head_node tail_node",
)
CALL = _record(  # a place on a route that is being scheduled
    lines="arrival departure",
    reals="drive parking service opens closes ready unloaded hold max_ride"
    " free_flow at_midnight slope"  # the leg to it, under traffic
    " leave_by least_left least_driving end_floor"  # bounds, from the departure before it
    " on_time_until",
    ints="task first_window windows origin",  # origin: the call that a limited ride begins at
    flags="is_held",
)
LABEL = _record(  # see schedule/labels.py
    lines="now driving waiting late margin to_drive since_rest before_rest",
    reals="first last until",
    ints="call window last_wait",
    tiny="step then after_lunch",
    flags="had_lunch is_forced owes_driving",
)
CANDIDATE = _record(  # a way to insert a task, and its collection
    reals="cost untimed",
    ints="after collection_after",
    flags="reload_before reload_after",
)
TOUR = _record(ints="task kind begins pattern part")
STATUS = _record(
    ("tank_use", "i4", MAX_COMPARTMENTS + 1),
    reals="cost score best_score shortfall accepted_shortfall best_shortfall saved_cost"
    " split_rate"  # how often a visit is split without first being tried whole
    " load_price time_price first_load_price first_time_price"  # see plain/penalties.py
    " overloaded_share late_share price_step"
    " blink_rate balance_weight highest second_highest lowest second_lowest",
    longs="random iteration tick steps_left",  # steps_left: in the search for one schedule
    ints="members unserved pooled gaps used slots max_routes saved_nodes saved_routes best_rows"
    " infeasible_routes"  # routes of the accepted plan that are overloaded or late
    " candidates labels holds"  # how many entries of those arrays are in use
    " excluded_route"  # the route that the current visit must not enter, or NONE
    " only_group"  # the only group that may start a trip in this iteration, or NONE
    " insertable",  # unserved visits that are neither optional nor infeasible alone
    flags="broken"  # this iteration made a route that breaks a rule
    " is_relaxed"  # overload and lateness are allowed, at a price
    " admits"  # a relaxed search may add one unserved visit in this iteration
    " resizes"  # in this iteration, routes may change to the best size of vehicle
    " is_greedy"  # a first plan is being built
    " is_loading"  # routes that were made elsewhere are being checked
    " cut_short",  # some schedule had too many possibilities to try them all
)


class Instance(NamedTuple):
    """The problem. Read-only, and shared by all workers."""

    settings: Array
    traffic: Array
    km: Array  # [profile, from, to], between locations
    minutes: Array
    tasks: Array
    kinds: Array
    windows: Array  # [window, opens | closes]
    amounts: Array  # [task, dimension, DELIVERED | PICKED_UP], of its whole visit
    capacities: Array  # [kind, dimension]
    allowed: Array  # [access, kind]
    minimums: Array  # [depot, day]
    adjacent: Array  # [task, rank]: itself, then the nearest tasks
    neighbours: Array  # [task, rank]: the tasks that it could best follow or precede


class State(NamedTuple):
    """One worker's plan, its undo journal and its scratch space."""

    status: Array
    nodes: Array
    routes: Array
    segments: Array  # [node, HEAD ... STEP_OUT]
    spans: Array  # [row, node]: see plain/route_parts.py
    trips: Array
    loads: Array  # [task, dimension, HEAD | TAIL], within its trip; the last row is for a trial
    amounts: Array  # [CURRENT ... OF_BEST, task, dimension, side]; the last task is a remainder
    unloads: Array  # [route, day]; the last row is for a route being tried
    intake: Array  # [depot, day]
    free: Array  # [group]: vehicles not in use
    missing: Array  # [TRIAL | ACCEPTED | BEST, level]
    lists: Array  # [MEMBERS ... FITTED, position]
    marks: Array  # [ABSENCES ... SEEN, node]
    node_journal: Array
    route_journal: Array
    keys: Array
    candidates: Array
    calls: Array
    labels: Array
    holds: Array  # [trial, call]
    best: Array


# Rows of State.lists.
MEMBERS = 0  # the visits that this worker plans
UNSERVED = 1  # those that the accepted plan does not serve
POOL = 2  # those to insert in this iteration
GAPS = 3  # the node before each removed string
POSITIONS = 4  # the nodes after which an insertion is tried
NODE_LOG, ROUTE_LOG = 5, 6  # the node or route of each journal entry
FITTED = 7  # those that `fill` could insert
LISTS = 8

# Rows of State.marks.
ABSENCES = 0  # iterations spent unserved
POOLED = 1  # twice the last iteration that pooled it, plus 1 if it was being served
SEEN = 2
CALL_OF = 3  # a collection's place in State.calls
MARKS = 4
