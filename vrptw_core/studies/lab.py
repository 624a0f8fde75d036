"""Compares solvers. No run starts from the plan of another run."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import mean

from ..files.exports.rows import Row
from ..model import InputError, Scenario
from ..solvers import find_solver
from .details import Details
from .runner import Runner, SolveTask, StudyOptions
from .study import Case, Result, Study

SolverChoice = tuple[str, Mapping[str, object]]
"""A solver's name and parameters."""


def parse_solver_choice(text: str) -> SolverChoice:
    """Parses text such as "i1" or "i1:lambda=2,first=deadline"."""
    name, _, settings = text.partition(":")
    pairs = [pair.partition("=") for pair in settings.split(",") if pair.strip()]
    parameters = {key.strip(): value.strip() for key, _, value in pairs}
    find_solver(name.strip()).read_parameters(parameters)
    return name.strip(), parameters


def side_by_side(
    instances: Sequence[tuple[Scenario, float | None]],
    solver_choices: Sequence[SolverChoice],
    options: StudyOptions,
    *,
    kind: str = "lab",
) -> Study:
    """Each instance comes with its best-known value, if it has one. Every run gets one core."""
    if not instances or not solver_choices:
        raise InputError("Choose at least one instance and one solver.")
    results = [
        Result(
            case=Case(
                label=" ".join([name, *(f"{key}={value}" for key, value in parameters.items())]),
                scenario=scenario,
                parameter=scenario.name,
                solver=name,
                parameters=dict(parameters),
                best_known=best_known,
            )
        )
        for scenario, best_known in instances
        for name, parameters in solver_choices
    ]
    names = [scenario.name or "Scenario" for scenario, _ in instances]
    title = (
        f"{', '.join(name for name, _ in solver_choices)} on "
        f"{' to '.join(dict.fromkeys((names[0], names[-1])))}"
    )
    # Other solvers run mostly in Python, where threads slow each other and distort the times.
    if any(name not in ("search", "gvns") for name, _ in solver_choices):
        options = replace(options, workers=1)
    tasks = {index: SolveTask(case=result.case) for index, result in enumerate(results)}

    def study() -> Study:
        details = Details(**runner.interruption_details())
        return Study(kind=kind, title=title, results=tuple(results), details=details)

    with Runner(options) as runner:
        for done, (index, result) in enumerate(runner.run(tasks), start=1):
            results[index] = result
            options.on_progress(done / len(tasks), study())
        return study()


def gaps(study: Study) -> list[float | None]:
    """Each run's gap to the best-known value, or to the best run if none is known.

    The gap is None for a plan that serves fewer orders.
    """
    best: dict[str, tuple[tuple[float, ...], float]] = {}
    for case, run in sorted(study.planned, key=lambda pair: pair[1].rank):
        best.setdefault(case.parameter, (run.rank, run.objective))
    found: list[float | None] = []
    for result in study.results:
        gap = None
        if plan := result.plan:
            rank, objective = best[result.case.parameter]
            reference = result.case.best_known or objective
            serves_as_much = (
                not plan.missed if result.case.best_known else plan.rank[:-2] == rank[:-2]
            )
            gap = plan.objective / reference - 1 if serves_as_much and reference else None
        found.append(gap)
    return found


def run_rows(study: Study) -> list[Row]:
    rows = []
    for result, gap in zip(study.results, gaps(study), strict=True):
        row: Row = {"Instance": result.case.parameter} if study.kind == "bench" else {}
        row |= {"Solver": result.case.label, "Status": result.error or "not run"}
        if plan := result.plan:
            row |= {
                "Status": f"{len(plan.missed)} unserved" if plan.missed else plan.status,
                "Objective": round(plan.objective, 2),
                "Gap (%)": None if gap is None else round(100 * gap, 2) + 0,
                "Vehicles": plan.totals.vehicles,
                "Waiting (min)": round(plan.totals.waiting_min, 1),
                "Seconds": round(plan.seconds, 2),
            }
            if plan.bound is not None:
                row["Lower bound"] = round(plan.bound, 2)
        rows.append(row | ({"Best known": best} if (best := result.case.best_known) else {}))
    return rows


def mean_rows(study: Study) -> list[Row]:
    """Means over the runs that have a gap. The "Runs" column says how many those are."""
    by_solver = defaultdict(list)
    for row in run_rows(study):
        by_solver[row["Solver"]].append(row)
    means = []
    for solver, rows in by_solver.items():
        whole = [row for row in rows if row.get("Gap (%)") is not None]
        summary: Row = {"Solver": solver, "Runs": f"{len(whole)} of {len(rows)}"}
        for name in (
            ("Objective", "Gap (%)", "Vehicles", "Waiting (min)", "Seconds") if whole else ()
        ):
            summary[name] = round(mean(float(row[name] or 0) for row in whole), 2)
        means.append(summary)
    return means
