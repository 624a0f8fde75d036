"""Making room for an unserved order: the cheapest changes that serve it and break no rule."""

import time
from collections.abc import Iterator
from dataclasses import replace

from ...api import solve
from ...model import Route, Visit
from .draft import Draft, drivers, stops_fixed
from .moving import Move, best_insertion
from .selection import Picked, picked, taken_off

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
        if not visit.is_part
        and draft.problem.orders[visit.order].priority <= draft.problem.orders[order].priority
    ]
    return sorted(found, key=lambda option: option.rank)[:_MOST_SHOWN]


def _by_rank(ejection: tuple[Draft, Visit]) -> tuple[float, ...]:
    return ejection[0].rank


def _ejections(draft: Draft, visit: Visit, vehicles: list[str]) -> Iterator[tuple[Draft, Visit]]:
    """Each stop whose place the visit could take, with the routes as they would then be."""
    until = time.perf_counter() + _SECONDS
    for vehicle in vehicles:
        fixed = stops_fixed(draft.problem, vehicle)
        for index, other in list(enumerate(draft.routes_of(vehicle)[0].visits))[fixed:]:
            if time.perf_counter() > until:
                return
            if other.kind == "order" and other.order != visit.order:
                rest = taken_off(draft, [Picked(other, vehicle, index), Picked(visit)])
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
            if vehicle not in option.changed and time.perf_counter() < until
            for route in option.routes_of(vehicle)
        )
        if valid := [move for move in moves if not move.effect.violations]:
            yield min(valid, key=lambda move: move.rank)


def _searched(draft: Draft, order: str) -> Iterator[Draft]:
    """Longer chains of moves, from a search in which every stop prefers the vehicle that it has."""
    scenario, plan = draft.scenario, draft.plan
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
                left_out=[each.id for each in plan.unserved if each.id != order]
            ),
        }
    )
    if any(violation.vehicle for violation in plan.violations):
        return  # a solver would first take stops off the routes that break a rule
    found = solve(
        replace(draft.problem, scenario=steered),
        solver="search",
        start=plan.sequences,
        seconds=_SEARCH_SECONDS,
        iterations=_SEARCH_ITERATIONS,
        explain=False,
    )
    if {each.id for each in found.unserved} <= {each.id for each in plan.unserved} - {order}:
        added = tuple(stop.visit for stop in picked(draft, [(None, order)]))
        option = replace(draft.with_routes(*_regrouped(draft, found.sequences)), added=added)
        if not option.effect.violations:
            yield option


def _regrouped(draft: Draft, routes: tuple[Route, ...]) -> list[Route]:
    """Only those whose stops differ. The others keep the sequence that their drivers know."""
    emptied = {r.vehicle: r.replace(trips=()) for r in draft.plan.sequences}
    return [
        route
        for route in (emptied | {route.vehicle: route for route in routes}).values()
        if set(route.visits) != set(draft.routes_of(route.vehicle)[0].visits)
    ]
