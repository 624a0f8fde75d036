"""An order gets no more visits than it asks for, in windows that form one of its patterns."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ...model import Problem, RoutePlan, Violation, Visit
from ...model.units import counted

Deliveries = dict[str, list[list[Visit]]]
"""For each order, its visits. Each visit is a list of stops, with several if it is split."""


def deliveries_of(problem: Problem, routes: Sequence[RoutePlan]) -> Deliveries:
    by_window: dict[tuple[str, int | None], list[Visit]] = defaultdict(list)
    for planned in routes:
        for visit in planned.route.visits:
            if visit.kind == "order":
                is_repeated = problem.orders[visit.order].visits > 1
                by_window[visit.order, visit.window if is_repeated else None].append(visit)
    deliveries: Deliveries = defaultdict(list)
    for (order, _), stops in by_window.items():
        is_shared = len(stops) == 1 or any(stop.is_part for stop in stops)
        deliveries[order] += [stops] if is_shared else [[stop] for stop in stops]
    return dict(deliveries)


def visits_made(deliveries: Deliveries, order: str) -> int:
    return len(deliveries.get(order, ()))


def visit_violations(problem: Problem, deliveries: Deliveries) -> Iterator[Violation]:
    for name, visits in deliveries.items():
        order = problem.orders[name]
        if len(visits) > order.visits:
            yield Violation(
                rule="visits",
                detail=f"{name} gets {counted(len(visits), 'visit')}, but needs {order.visits}",
                remedy="Remove the extra visits.",
                order=name,
            )
            continue
        used = sorted(w for stops in visits for w in {stop.window for stop in stops} if w)
        # The parts of a single visit may each use a different window.
        together = [used] if order.visits > 1 else [[window] for window in used]
        if not all(_fits(windows, order.patterns) for windows in together):
            options = " or ".join("+".join(map(str, option)) for option in order.patterns)
            yield Violation(
                rule="pattern",
                detail=f"{name} is visited in window {'+'.join(map(str, used))}",
                remedy=f"Use window {options}.",
                order=name,
            )


def _fits(windows: Sequence[int], patterns: Sequence[tuple[int, ...]]) -> bool:
    return any(Counter(windows) <= Counter(pattern) for pattern in patterns)
