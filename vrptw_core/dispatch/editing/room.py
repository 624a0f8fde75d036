"""Making room for an unserved order: the cheapest changes that serve it and break no rule."""

import time
from collections.abc import Iterator
from dataclasses import replace

from ...api import solve
from ...model import Plan, Route, Visit
from .draft import Draft, drivers
from .moving import Move, best_insertion
from .selection import Picked, obstacle, picked, taken_off
from .wording import steps

_MOST_SHOWN = 3
_SECONDS, _TRIES = 1.5, 3
# Of the ways to make room by taking a stop off, this many are followed up.
_MOST_EJECTIONS = 40
_SEARCH_SECONDS, _SEARCH_ITERATIONS = 1.5, 5_000


def ways_to_serve(draft: Draft, order: str) -> list[Draft]:
    """The cheapest first. Another order is left out for it only if nothing else is found."""
    stops = picked(draft, [(None, order)])
    direct = Move(draft, stops).offers()
    found = [option for option in direct.values() if not option.effect.violations]
    ejections: list[tuple[Draft, Visit]] = []
    if len(stops) == 1:
        ejections = sorted(_ejections(draft, stops[0].visit, list(direct)), key=_by_rank)
        found += _rehoused(ejections[:_MOST_EJECTIONS])
    found = found or list(_searched(draft, order))
    found = found or [
        replace(option, dropped=(visit,))
        for option, visit in ejections
        if not (visit.is_part or visit.order in draft.problem.holders)
        and draft.problem.orders[visit.order].priority <= draft.problem.orders[order].priority
    ]
    # Of ways that read the same, only the cheapest is of interest.
    ways: dict[tuple[str, ...], Draft] = {}
    for option in sorted(found, key=lambda option: option.rank):
        ways.setdefault(tuple(steps(option)), option)
    return list(ways.values())[:_MOST_SHOWN]


def _by_rank(ejection: tuple[Draft, Visit]) -> tuple[float, ...]:
    return ejection[0].rank


def _ejections(draft: Draft, visit: Visit, vehicles: list[str]) -> Iterator[tuple[Draft, Visit]]:
    """Each stop whose place the visit could take, with the routes as they would then be."""
    until = time.perf_counter() + _SECONDS
    for vehicle in vehicles:
        for index, other in enumerate(draft.routes_of(vehicle)[0].visits):
            if time.perf_counter() > until:
                return
            stop = Picked(other, vehicle, index)
            if other.kind == "order" and other.order != visit.order and not obstacle(draft, stop):
                rest = taken_off(draft, [stop, Picked(visit)])
                planned = best_insertion(rest, rest.routes_of(vehicle)[0], visit, _TRIES)
                if not (option := rest.with_planned({vehicle: planned})).effect.violations:
                    yield option, other


def _rehoused(ejections: list[tuple[Draft, Visit]]) -> Iterator[Draft]:
    """For each, the best other place for the stop that gave way."""
    until = time.perf_counter() + _SECONDS
    for option, visit in ejections:
        moves = (
            option.with_planned({vehicle: best_insertion(option, route, visit, _TRIES)})
            for vehicle in drivers(option.plan)
            if time.perf_counter() < until
            for route in option.routes_of(vehicle)
        )
        if valid := [move for move in moves if not move.effect.violations]:
            yield min(valid, key=lambda move: move.rank)


def _searched(draft: Draft, order: str) -> Iterator[Draft]:
    """Longer chains of moves, from a search in which every stop prefers the vehicle that it has."""
    scenario, plan = draft.scenario, draft.plan
    if any(violation.vehicle for violation in plan.violations):
        return  # a solver would first take stops off the routes that break a rule
    drivers_now = {v.order: route.vehicle for route in plan.sequences for v in route.visits}
    orders = [
        each.model_copy(
            update={"preferred_vehicle": drivers_now.get(each.id, ""), "skip_cost": None}
        )
        for each in scenario.orders
    ]
    steered = scenario.model_copy(
        update={
            "orders": tuple(orders),
            "settings": scenario.settings.replace(cost_per_reassignment=max(plan.rank[-1], 1)),
            "hand_edits": scenario.hand_edits.replace(
                left_out=[o.id for o in plan.unserved if o.id != order and o.id not in drivers_now]
            ),
        }
    )
    found = solve(
        replace(draft.problem, scenario=steered),
        solver="search",
        start=plan.sequences,
        seconds=_SEARCH_SECONDS,
        iterations=_SEARCH_ITERATIONS,
        explain=False,
    )
    before, after = _visits(plan), _visits(found)
    is_served = order not in {each.id for each in found.unserved}
    if is_served and before <= after and {visit.order for visit in after - before} == {order}:
        added = tuple(after - before)
        option = replace(draft.with_routes(*_regrouped(draft, found.sequences)), added=added)
        if not option.effect.violations:
            yield option


def _visits(plan: Plan) -> set[Visit]:
    return {Visit(order=v.order, window=v.window) for r in plan.sequences for v in r.visits}


def _regrouped(draft: Draft, routes: tuple[Route, ...]) -> list[Route]:
    """Only those whose stops differ. The others keep the sequence that their drivers know."""
    emptied = {r.vehicle: r.replace(trips=()) for r in draft.plan.sequences}
    return [
        route
        for route in (emptied | {route.vehicle: route for route in routes}).values()
        if set(route.visits) != set(draft.routes_of(route.vehicle)[0].visits)
    ]
