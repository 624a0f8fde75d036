"""How good a plan is: a proof or a lower bound if possible, otherwise independent searches."""

from dataclasses import replace

from ..files.exports.rows import objective_text, optimality_note
from ..model import Plan
from ..model.units import Units, number
from ..solvers import SOLVERS
from .details import Details
from .experiment import UNCHANGED
from .findings import why_not_comparable
from .outcome import TOLERANCE, is_better
from .runner import Runner, SolveTask, StudyOptions
from .study import Case, Result, Study

DEFAULT_SECONDS = 30
_SEARCHES = 5
_BOUND = "Lower bound"


def quality_study(plan: Plan, options: StudyOptions) -> Study:
    """The exact solver gets the whole time limit. The searches run beside it, and share it."""
    case = Case(label=UNCHANGED, scenario=plan.scenario)
    tasks = {}
    if not SOLVERS["exact"].refusal(plan.scenario):
        tasks[0] = SolveTask(case=replace(case, label=_BOUND, solver="exact"), start=plan.sequences)
    for key in range(1, _SEARCHES + 1):
        search = replace(case, label=f"Search {key}", parameter="search")
        tasks[key] = SolveTask(case=search, repeat=1000 * key, share=1 / (_SEARCHES + 1))
    found: dict[int, Result] = {}

    def is_proved() -> bool:
        return any(r.plan and r.plan.status == "optimal" for r in list(found.values()))

    def study() -> Study:
        best = plan
        for other in (result.plan for result in found.values() if result.plan):
            best = other if is_better(other, best) else best
        return Study(
            kind="quality",
            title="How good is this plan?",
            results=(
                Result(case=case, plan=_with_best_bound(best, found)),
                *(found[k] for k in sorted(found)),
            ),
            baseline=(_with_best_bound(plan, found),),
            details=Details() if is_proved() else Details(**runner.interruption_details()),
        )

    with Runner(
        replace(options, should_stop=lambda: is_proved() or options.should_stop())
    ) as runner:
        for key, result in runner.run(tasks):
            if key == 0 or not runner.is_stopped:  # a search that was cut short shows nothing
                found[key] = result
                options.on_progress(len(found) / len(tasks), study())
        return study()


def _with_best_bound(plan: Plan, found: dict[int, Result]) -> Plan:
    """Adds the best lower bound. A bound applies only to plans that serve the same orders."""
    bounds = [
        other.bound
        for other in (plan, *(result.plan for result in found.values()))
        if other and other.bound is not None and other.rank[:-2] == plan.rank[:-2]
    ]
    if not bounds or plan.violations:
        return plan
    bound = max(bounds)
    return replace(plan, bound=plan.objective if bound >= plan.objective - 1e-6 else bound)


def assessment(study: Study) -> str:
    (plan,) = study.baseline
    if proof := optimality_note(plan):
        return proof
    searches = [found for case, found in study.planned if case.parameter == "search"]
    if not searches:
        return "There is no useful lower bound, and no independent search has finished."
    seconds = number(max(found.seconds for found in searches), 0)
    what = f"{len(searches)} independent search{'es' * (len(searches) > 1)} of {seconds} s each"
    return (
        f"{what} {_search_results(plan, searches)}. This is evidence, not proof: "
        "no useful lower bound is known for this plan."
    )


def _search_results(plan: Plan, searches: list[Plan]) -> str:
    if any(why_not_comparable(found, plan) and is_better(found, plan) for found in searches):
        return "found a plan that serves more orders or breaks fewer rules"
    alike = [found.objective for found in searches if len(found.missed) <= len(plan.missed)]
    if not alike:
        return "all served fewer orders than this plan"
    low, high, show = min(alike), max(alike), Units(plan.scenario).objective
    span = (
        f"at {show(low)}"
        if high - low <= TOLERANCE * high
        else f"between {show(low)} and {show(high)}"
    )
    gain = 1 - low / plan.objective if plan.objective else 0
    result = f"the best is {gain:.1%} better" if gain > TOLERANCE else "none is better"
    return f"ended {span} ({objective_text(plan)}); {result} than this plan"
