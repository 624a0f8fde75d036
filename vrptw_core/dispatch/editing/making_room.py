"""Making room for an unserved order: the cheapest changes that serve it and break no rule."""

import time
from collections.abc import Iterator
from dataclasses import replace

from ...api import solve
from ...model import Plan, Route, Visit
from .descriptions import steps
from .draft import Draft, drivers
from .moving import Move, best_insertion
from .selection import SelectedStop, selected_stops, taken_off, why_not_movable

_MAX_SHOWN = 3
_SECONDS, _TRIES = 1.5, 3
# An ejection takes one stop off a route to make room. Only the best ones are explored further.
_MAX_EJECTIONS = 40
_SEARCH_SECONDS, _SEARCH_ITERATIONS = 1.5, 5_000


def ways_to_serve(draft: Draft, order: str) -> list[Draft]:
    """The options, cheapest first. Another order is left out only if nothing else is found."""
    stops = selected_stops(draft, [(None, order)])
    direct = Move(draft, stops).offers()
    found = [option for option in direct.values() if not option.effect.violations]
    ejections: list[tuple[Draft, Visit]] = []
    if len(stops) == 1:
        ejections = sorted(_ejections(draft, stops[0].visit, list(direct)), key=_by_rank)
        found += _reinserted(ejections[:_MAX_EJECTIONS])
    found = found or list(_found_by_search(draft, order))
    found = found or [
        replace(option, dropped=(visit,))
        for option, visit in ejections
        if not (visit.is_part or visit.order in draft.problem.holders)
        and draft.problem.orders[visit.order].priority <= draft.problem.orders[order].priority
    ]
    # Among options with the same description, only the cheapest is kept.
    ways: dict[tuple[str, ...], Draft] = {}
    for option in sorted(found, key=lambda option: option.rank):
        ways.setdefault(tuple(steps(option)), option)
    return list(ways.values())[:_MAX_SHOWN]


def _by_rank(ejection: tuple[Draft, Visit]) -> tuple[float, ...]:
    return ejection[0].rank


def _ejections(draft: Draft, visit: Visit, vehicles: list[str]) -> Iterator[tuple[Draft, Visit]]:
    """Each stop that the visit could replace, with the routes that would result."""
    until = time.perf_counter() + _SECONDS
    for vehicle in vehicles:
        for index, other in enumerate(draft.routes_of(vehicle)[0].visits):
            if time.perf_counter() > until:
                return
            stop = SelectedStop(other, vehicle, index)
            if (
                other.kind == "order"
                and other.order != visit.order
                and not why_not_movable(draft, stop)
            ):
                rest = taken_off(draft, [stop, SelectedStop(visit)])
                planned = best_insertion(rest, rest.routes_of(vehicle)[0], visit, _TRIES)
                if not (option := rest.with_planned({vehicle: planned})).effect.violations:
                    yield option, other


def _reinserted(ejections: list[tuple[Draft, Visit]]) -> Iterator[Draft]:
    """For each ejection, the best new position for the stop that was taken off."""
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


def _found_by_search(draft: Draft, order: str) -> Iterator[Draft]:
    """Finds longer chains of moves, with a search in which each stop prefers its own vehicle."""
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
    guided = scenario.model_copy(
        update={
            "orders": tuple(orders),
            "settings": scenario.settings.replace(cost_per_reassignment=max(plan.rank[-1], 1)),
            "hand_edits": scenario.hand_edits.replace(
                left_out=[o.id for o in plan.unserved if o.id != order and o.id not in drivers_now]
            ),
        }
    )
    found = solve(
        replace(draft.problem, scenario=guided),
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
        option = replace(
            draft.with_routes(*_routes_with_other_stops(draft, found.sequences)), added=added
        )
        if not option.effect.violations:
            yield option


def _visits(plan: Plan) -> set[Visit]:
    return {Visit(order=v.order, window=v.window) for r in plan.sequences for v in r.visits}


def _routes_with_other_stops(draft: Draft, routes: tuple[Route, ...]) -> list[Route]:
    """The routes whose stops differ. The others keep the sequence that their drivers know."""
    emptied = {r.vehicle: r.replace(trips=()) for r in draft.plan.sequences}
    return [
        route
        for route in (emptied | {route.vehicle: route for route in routes}).values()
        if set(route.visits) != set(draft.routes_of(route.vehicle)[0].visits)
    ]
