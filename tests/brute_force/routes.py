"""Every route that a vehicle of one type can drive."""

from collections import Counter
from itertools import product

import numpy as np

from vrptw_core import Visit

from .attempts import SLACK
from .calls import capacity, or_infinite, quantities, task_call
from .legs import leg_km, leg_minutes
from .schedule import best_schedule, lower_bound


def useful_routes(problem, kind, depot):
    """Yields the trips and the schedule of each valid route that the best plan might contain.

    A route is skipped if even its lower bound is worse than another route with the same stops,
    unless a rule makes more than its value matter. Rules about single vehicles are not checked.
    """
    scenario = problem.scenario
    may_skip = not (
        scenario.locks
        or any(each.min_daily_intake for each in scenario.depots)
        or (scenario.settings.balance_weight and scenario.settings.balance == "working_time")
    )
    candidates = candidate_routes(problem, kind, depot)
    bounded = [(lower_bound(problem, kind, depot, trips), trips) for trips in candidates]
    best_values = {}
    for bound, trips in sorted(bounded, key=lambda pair: pair[0]):
        stops = frozenset(Counter(visit for trip in trips for visit in trip).items())
        if may_skip and bound > best_values.get(stops, np.inf) + 1e-3:
            continue
        if schedule := best_schedule(problem, kind, depot, trips):
            if not schedule.margin:
                best_values[stops] = min(best_values.get(stops, np.inf), schedule.value)
            yield trips, schedule


def candidate_routes(problem, kind, depot):
    """The routes that satisfy every rule except times and km, and are not clearly too late."""
    stops = [
        (visit, task_call(problem, kind, visit))
        for order in problem.scenario.orders
        if set(order.skills) <= set(kind.skills)
        and capacity(kind, 0) <= or_infinite(order.max_vehicle_capacity)
        for visit in _visits(problem, order)
    ]

    def extend(trips, place, time):
        is_complete = bool(trips) and not _on_board(trips[-1])
        if is_complete:
            yield trips
        if sum(map(len, trips)) == kind.max_stops:
            return
        for visit, call in stops:
            ways = [((*trips[:-1], (*trips[-1], visit)), place)] if trips else []
            if not trips or (is_complete and len(trips) != kind.max_trips):
                ways.append(((*trips, (visit,)), None))
            for longer, source in ways:
                if not _may_end_with(problem, kind, longer):
                    continue
                leaving = _earliest_leaving(problem, kind, source, call, time)
                if leaving is not None:
                    yield from extend(longer, call.place, leaving)

    return extend((), None, kind.shift_start)


def shares(problem, visits):
    """What is delivered and picked up in all, by order and window."""
    totals = {}
    for visit in visits:
        if visit.kind == "order":
            key = visit.order, visit.window
            totals[key] = totals.get(key, 0) + np.concatenate(quantities(problem, visit))
    return totals


def is_wanted(problem, visits):
    """Whether no visit is repeated or gets too much, and repeat visits follow one pattern."""
    deliveries = [visit for visit in visits if visit.kind == "order"]
    for name in {visit.order for visit in deliveries}:
        order = problem.orders[name]
        windows = [visit.window for visit in deliveries if visit.order == name]
        if order.visits > 1 and not any(set(windows) <= set(p) for p in order.patterns):
            return False
        if len(set(windows)) < len(windows):
            whole = np.concatenate(quantities(problem, Visit(order=name)))
            given = shares(problem, [visit for visit in deliveries if visit.order == name])
            if (
                not (order.splittable and whole.any())
                or (np.array([*given.values()]) > whole).any()
            ):
                return False
    return True


def _visits(problem, order):
    windows = sorted({w for p in order.patterns for w in p}) if order.visits > 1 else [None]
    parts = [{}]
    if order.splittable:
        demand, pickup = quantities(problem, Visit(order=order.id))
        smaller = list(product(*(range(int(most) + 1) for most in demand + pickup)))[1:-1]
        parts += [{"demand": p[: len(demand)], "pickup": p[len(demand) :]} for p in smaller]
    kinds = ["collect", "order"] if order.origin else ["order"]
    for window, part, kind in product(windows if order.visits else [], parts, kinds):
        yield Visit(order=order.id, window=window, kind=kind, **part)


def _on_board(trip):
    """The deliveries of goods that the trip has collected and not yet delivered."""
    due = [v.model_copy(update={"kind": "order"}) for v in trip if v.kind == "collect"]
    return [visit for visit in due if visit not in trip]


def _may_end_with(problem, kind, trips):
    """Once a route breaks one of these rules, so does every longer one that starts like it."""
    *before, last = trip = trips[-1]
    if last.kind == "order" and problem.orders[last.order].origin:
        if last not in _on_board(before):
            return False
    elif any(visit.order == last.order for visit in before):
        return False
    if len({problem.orders[visit.order].region for visit in trip} - {""}) > 1:
        return False
    visits = [visit for each in trips for visit in each]
    return is_wanted(problem, visits + _on_board(trip)) and _load_fits(problem, kind, trip)


def _load_fits(problem, kind, trip):
    peaks = []
    for dimension in range(len(problem.scenario.dimensions)):
        loads = [0]
        from_depot = 0
        for visit in trip:
            demand, pickup = (amounts[dimension] for amounts in quantities(problem, visit))
            loads.append(loads[-1] + (demand if visit.kind == "collect" else pickup - demand))
            from_depot += 0 if problem.orders[visit.order].origin else demand
        peaks.append(from_depot + max(loads))
    if any(peak > capacity(kind, dimension) + SLACK for dimension, peak in enumerate(peaks)):
        return False
    return not kind.compartments or any(
        all(
            sum(size for size, use in zip(kind.compartments, uses, strict=True) if use == dimension)
            >= peak - SLACK
            for dimension, peak in enumerate(peaks)
        )
        for uses in product(range(len(peaks)), repeat=len(kind.compartments))
    )


def _earliest_leaving(problem, kind, source, call, time):
    """A lower bound on the departure from a call, or None if the vehicle would be too late.

    It ignores breaks, and the drives to and from the depot.
    """
    if source:
        if leg_km(problem, kind, source, call.place) == np.inf:
            return None
        time += leg_minutes(problem, kind, source, call.place, np.array([time]))[0]
    most_late = problem.scenario.settings.max_late_min
    starts = [max(time, opens) for opens, last in call.windows if time <= last + most_late + SLACK]
    return min(starts) + call.service if starts else None
