"""Google OR-Tools' routing solver, with guided local search."""

from importlib import import_module

from ...model import Problem, Scenario
from ..interface import Parameter, Solution, SolveOptions, Solver
from ..rules import rules_used
from .priorities import TOO_MANY_PRIORITIES, has_too_many_priorities

_MAX_STOPS = 1200
_RULES = frozenset(
    {
        "several vehicles",
        "a limited fleet",
        "a mixed fleet",
        "several depots",
        "routes that do not return",
        "several load dimensions",
        "pick-ups",
        "pump rates",
        "several trips",
        "release times",
        "several windows",
        "repeat visits",
        "regions",
        "skills",
        "allowed vehicles",
        "access limits",
        "a limit on working time",
        "a limit on km",
        "a limit on stops",
        "breaks",
        "finishing inside the window",
        "lateness",
        "priorities",
        "locks",
        "paying for working or waiting time",
        "fewest vehicles first",
        "pickup and delivery pairs",
        "parking time",
        "optional orders",
        "speed factors",
        "vehicles that use different roads",
    }
)
# Each of these rules is supported, but together their times would differ from the evaluator's.
_UNSUPPORTED_PAIRS = (
    ("several trips", "routes that do not return"),
    ("several trips", "breaks"),
    ("several trips", "locks"),
    ("several trips", "paying for working or waiting time"),
    ("lateness", "a limit on working time"),
    ("lateness", "several windows"),
    ("lateness", "repeat visits"),
    ("breaks", "a limit on working time"),
    ("breaks", "release times"),
    ("locks", "repeat visits"),
)


def _unsupported_feature(scenario: Scenario) -> str | None:
    if sum(order.visits * (2 if order.origin else 1) for order in scenario.orders) > _MAX_STOPS:
        return f"more than {_MAX_STOPS:,} stops"
    if has_too_many_priorities(scenario):
        return TOO_MANY_PRIORITIES
    used = rules_used(scenario)
    if any(order.origin and len(order.origin.windows) > 1 for order in scenario.orders):
        used.add("several windows")
    return next(
        (" together with ".join(pair) for pair in _UNSUPPORTED_PAIRS if set(pair) <= used), None
    )


def _prepare() -> None:
    import_module(".solving", __name__)  # this import takes most of a second


def _run(problem: Problem, run: SolveOptions) -> Solution:
    from .solving import solve_with_or_tools

    return solve_with_or_tools(problem, run)


OR_TOOLS = Solver(
    name="ortools",
    title="Google OR-Tools (ortools)",
    summary="Google OR-Tools' routing solver with guided local search.",
    supports=_RULES,
    unsupported_feature=_unsupported_feature,
    run=_run,
    prepare=_prepare,
    parameters=(
        Parameter(
            name="first_solution",
            help="How the first plan is built.",
            default="parallel_cheapest_insertion",
            choices=(
                "parallel_cheapest_insertion",
                "local_cheapest_insertion",
                "path_cheapest_arc",
                "savings",
            ),
        ),
        Parameter(
            name="penalty",
            help="How strongly guided local search penalises the legs that it has used.",
            default=0.1,
            low=0.001,
            high=10,
        ),
    ),
)
