"""The textbook construction heuristics, for one depot and one kind of vehicle."""

from collections.abc import Callable, Mapping
from functools import partial

from ...model import InputError, Problem
from ..interface import Parameter, Solution, SolveOptions, Solver
from ..simple import SIMPLE_RULES, Simple, Tour
from .improvement import fit_the_fleet, improve
from .insertion import insertion
from .nearest import nearest
from .savings import savings


def _solver(
    name: str,
    title: str,
    summary: str,
    build: Callable[[Simple, SolveOptions], list[Tour]],
    *parameters: Parameter,
) -> Solver:
    def run(problem: Problem, run: SolveOptions) -> Solution:
        case = Simple(problem)
        tours = fit_the_fleet(case, build(case, run), run)
        cut_short = "The solver was stopped before its plan was complete. Give it more time."
        warnings = [cut_short] if run.is_over else []
        if run.parameters["improve"] == "yes":
            tours = improve(case, tours, run)
        return Solution(routes=case.routes(tours), warnings=warnings)

    afterwards = Parameter(
        name="improve",
        help="Follow with 2-opt, relocate, exchange and cross-exchange until none helps.",
        default="no",
        choices=("no", "yes"),
    )
    return Solver(
        name=name,
        title=f"{title} ({name})",
        summary=summary,
        supports=SIMPLE_RULES | {"several vehicles", "fewest vehicles first"},
        run=run,
        parameters=(*parameters, afterwards),
        complete=_complete_weights,
    )


def _complete_weights(values: dict[str, float | str], given: Mapping[str, object]) -> None:
    """Weights of one letter sum to 1. Those not given share what the given ones leave."""
    for letter in ("alpha", "beta", "delta"):
        names = [name for name in values if name.startswith(letter)]
        others = {name: float(values[name]) for name in names if name not in given}
        left = 1 - sum(float(values[name]) for name in names if name in given)
        if names and (left < -1e-6 or (not others and left > 1e-6)):
            raise InputError(f"{' + '.join(names)} must add up to 1, not {1 - left:g}.")
        total = sum(others.values())
        for name, default in others.items():
            values[name] = max(left, 0) * (default / total if total else 1 / len(others))


def _weights(letter: str, *meanings: tuple[str, float]) -> list[Parameter]:
    return [
        Parameter(name=f"{letter}{number}", help=f"Weight of {meaning}.", default=float(default))
        for number, (meaning, default) in enumerate(meanings, start=1)
    ]


_FIRST = Parameter(
    name="first",
    help="A route's first customer: the farthest, the earliest to close, "
    "or the least sum of closing time and distance.",
    default="farthest",
    choices=("farthest", "deadline", "combined"),
)
_MU = Parameter(
    name="mu", help="Weight of the leg that an insertion replaces.", default=1.0, high=5
)
_DETOUR, _PUSH = "the added distance", "how much later the next stop starts"

CLASSICS = (
    _solver(
        "savings",
        "Clarke and Wright savings",
        "Clarke and Wright: join the routes that save the most distance.",
        savings,
        Parameter(
            name="mode",
            help="Grow all routes at once, or finish one before the next.",
            default="parallel",
            choices=("parallel", "sequential"),
        ),
        Parameter(name="lambda", help="Weight of the joining leg.", default=1.0, high=5),
        Parameter(
            name="max_wait",
            help="Longest wait at a join, in minutes.",
            default=100_000.0,
            high=100_000,
        ),
    ),
    _solver(
        "nearest",
        "Nearest neighbour",
        "Solomon's nearest neighbour in distance, time and urgency.",
        nearest,
        *_weights(
            "delta",
            ("the distance", 0.4),
            ("the time until service can start", 0.4),
            ("the time left in the window", 0.2),
        ),
    ),
    _solver(
        "i1",
        "Solomon insertion",
        "Solomon's insertion I1: next, the customer that gains most over a trip of its own.",
        partial(insertion, variant=1),
        *_weights("alpha", (_DETOUR, 1), (_PUSH, 0)),
        _MU,
        Parameter(name="lambda", help="Weight of the depot distance.", default=1.0, high=5),
        _FIRST,
    ),
    _solver(
        "i2",
        "Solomon insertion by distance and time",
        "Solomon's insertion I2: next, the customer that keeps the route short and early.",
        partial(insertion, variant=2),
        *_weights("alpha", (_DETOUR, 1), (_PUSH, 0)),
        *_weights("beta", ("the route's distance", 0.5), ("the route's end time", 0.5)),
        _MU,
        _FIRST,
    ),
    _solver(
        "i3",
        "Solomon insertion by urgency",
        "Solomon's insertion I3: next, the cheapest customer, counting urgency.",
        partial(insertion, variant=3),
        *_weights("alpha", (_DETOUR, 0.5), (_PUSH, 0.5), ("the time left in the window", 0)),
        _MU,
        _FIRST,
    ),
)
