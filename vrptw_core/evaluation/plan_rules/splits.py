"""Only a splittable order is served in parts, and its parts add up to the whole visit."""

from collections.abc import Iterator, Sequence

from ...model import Order, Problem, Violation, Visit
from ...model.units import Units
from ..schedule import TOLERANCE
from .visits import Deliveries


def split_violations(
    problem: Problem, deliveries: Deliveries, *, more_may_follow: bool = False
) -> Iterator[Violation]:
    for name, visits in deliveries.items():
        for parts in visits:
            if len(parts) > 1 or parts[0].is_part:
                yield from _check(problem, problem.orders[name], parts, more_may_follow)


def without_unfinished(problem: Problem, deliveries: Deliveries) -> Deliveries:
    """Removes split visits that were started but whose rest is missing. They count as unserved."""
    states = problem.under_way.values()
    begun = {visit.order for state in states for visit in state.visits if visit.is_part}

    def is_finished(name: str, parts: Sequence[Visit]) -> bool:
        given = sum(sum(_quantities(problem, part)) for part in parts)
        return given >= sum(_quantities(problem, Visit(order=name))) - TOLERANCE

    return deliveries | {
        name: [parts for parts in deliveries.get(name, ()) if is_finished(name, parts)]
        for name in begun
    }


def has_whole_quantities(order: Order) -> bool:
    return all(map(_is_whole, (*order.demand, *order.pickup)))


def _check(
    problem: Problem, order: Order, parts: Sequence[Visit], more_may_follow: bool
) -> Iterator[Violation]:
    def broken(detail: str, remedy: str) -> Violation:
        return Violation(rule="split", detail=detail, remedy=remedy, order=order.id)

    wanted = _quantities(problem, Visit(order=order.id))
    amounts = [_quantities(problem, part) for part in parts]
    given = [sum(column) for column in zip(*amounts, strict=True)]
    wrong = [at for at, total in enumerate(given) if abs(total - wanted[at]) > TOLERANCE]
    if not order.splittable and (len(parts) > 1 or wrong):
        yield broken(
            f"{order.id} is served in parts, but it is not splittable",
            "Serve it in one stop, or make the order splittable.",
        )
        return
    if more_may_follow:
        wrong = [at for at in wrong if given[at] > wanted[at]]
    if wrong:
        units = Units(problem.scenario)
        at = wrong[0]
        dimension = at % len(problem.scenario.dimensions)
        yield broken(
            f"the parts of {order.id} add up to {units.load(given[at], dimension)}, "
            f"not {units.load(wanted[at], dimension)}",
            "Change the parts so that they add up to the order, or remove them all.",
        )
    if has_whole_quantities(order) and not all(_is_whole(a) for part in amounts for a in part):
        yield broken(f"a part of {order.id} has a fraction of a unit", "Split it in whole units.")


def _quantities(problem: Problem, visit: Visit) -> tuple[float, ...]:
    task = problem.task(visit)
    return (*task.demand, *task.pickup)


def _is_whole(amount: float) -> bool:
    return abs(amount - round(amount)) <= 1e-9
