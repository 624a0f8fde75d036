"""The textbook construction heuristics, for one depot and one vehicle type."""

from collections.abc import Callable, Mapping
from functools import partial

from ...model import InputError, Problem
from ..interface import Parameter, Solution, SolveOptions, Solver
from ..simple import SIMPLE_RULES, SimpleProblem, Tour
from .improvement import improve, limit_to_fleet
from .insertion import insertion
from .nearest import nearest
from .savings import savings


def _solver(
    name: str,
    title: str,
    summary: str,
    build: Callable[[SimpleProblem, SolveOptions], list[Tour]],
    *parameters: Parameter,
) -> Solver:
    def run(problem: Problem, run: SolveOptions) -> Solution:
        case = SimpleProblem(problem)
        tours = limit_to_fleet(case, build(case, run), run)
        cut_short = "The solver was stopped before its plan was complete. Give it more time."
        warnings = [cut_short] if run.is_over else []
        if run.parameters["improve"] == "yes":
            tours = improve(case, tours, run)
        return Solution(routes=case.routes(tours), warnings=warnings)

    afterwards = Parameter(
        name="improve",
        help="Then improve the plan by local search (2-opt, relocate, exchange, cross-exchange).",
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
    """Weights with the same letter sum to 1. Those that are not given share the remainder."""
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
    help="The first customer of a route: the farthest, the one whose window closes first, "
    "or the one with the smallest sum of closing time and distance.",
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
        "Repeatedly joins the two routes whose joining saves the most distance.",
        savings,
        Parameter(
            name="mode",
            help="Build all routes at the same time, or one after another.",
            default="parallel",
            choices=("parallel", "sequential"),
        ),
        Parameter(
            name="lambda", help="Weight of the leg that joins two routes.", default=1.0, high=5
        ),
        Parameter(
            name="max_wait",
            help="Max waiting time where two routes are joined (min).",
            default=100_000.0,
            high=100_000,
        ),
    ),
    _solver(
        "nearest",
        "Nearest neighbour",
        "Always goes to the nearest customer by distance, time and urgency (Solomon's version).",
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
        "Inserts next the customer that saves the most compared with a separate trip.",
        partial(insertion, variant=1),
        *_weights("alpha", (_DETOUR, 1), (_PUSH, 0)),
        _MU,
        Parameter(name="lambda", help="Weight of the depot distance.", default=1.0, high=5),
        _FIRST,
    ),
    _solver(
        "i2",
        "Solomon insertion by distance and time",
        "Inserts next the customer that adds the least to the route's distance and end time.",
        partial(insertion, variant=2),
        *_weights("alpha", (_DETOUR, 1), (_PUSH, 0)),
        *_weights("beta", ("the route's distance", 0.5), ("the route's end time", 0.5)),
        _MU,
        _FIRST,
    ),
    _solver(
        "i3",
        "Solomon insertion by urgency",
        "Inserts next the customer with the lowest insertion cost, which includes urgency.",
        partial(insertion, variant=3),
        *_weights("alpha", (_DETOUR, 0.5), (_PUSH, 0.5), ("the time left in the window", 0)),
        _MU,
        _FIRST,
    ),
)
