"""The classic, one-vehicle and exact solvers on the public instances."""

import csv
from statistics import mean

from vrptw_core import Scenario, load, solve
from vrptw_core.examples import example
from vrptw_core.studies.instances import CLASSES, instance, names_of

from .sets import SETS, data_folder


def _tsptw_instances() -> list[tuple[Scenario, float]]:
    folder = data_folder() / "tsptw"
    rows = list(csv.reader((folder / "best_known.csv").read_text("utf-8").splitlines()))[1:]
    return [(load(folder / name), float(best)) for name, best in rows]


def classics() -> str:
    problems = [SETS["large"].problem(name) for name in SETS["large"].names]
    return "slowest on 1,000 customers: " + ", ".join(
        f"{solver} {max(solve(problem, solver=solver).seconds for problem in problems):.2f} s"
        for solver in ("savings", "nearest", "i1", "i2", "i3")
    )


def dp() -> str:
    runs = [
        (solve(s, solver="dp", seconds=10), best)
        for s, best in _tsptw_instances()
        if s.name[0] == "n"
    ]
    proved = sum(plan.status == "optimal" and plan.objective == best for plan, best in runs)
    return (
        f"proved {proved} of {len(runs)}; the slowest took {max(p.seconds for p, _ in runs):.1f} s"
    )


def gvns() -> str:
    runs = [
        (solve(scenario, solver="gvns", seconds=5), best) for scenario, best in _tsptw_instances()
    ]
    complete = sum(plan.status == "feasible" for plan, _ in runs)
    return (
        f"{complete} of {len(runs)} served in full; mean gap "
        f"{mean(p.objective / b - 1 for p, b in runs):.3%}"
    )


def exact_solomon() -> str:
    cuts = [
        instance(name, 25, folder=data_folder()) for kind in CLASSES for name in names_of(kind, 25)
    ]
    runs = [(solve(scenario, solver="exact", seconds=60), best or 0) for scenario, best in cuts]
    proved = sum(
        plan.status == "optimal" and abs(plan.objective - best) < 0.05 for plan, best in runs
    )
    return (
        f"proved {proved} of {len(runs)}; the slowest took {max(p.seconds for p, _ in runs):.1f} s"
    )


def exact_examples() -> str:
    timed = example("tenerife")
    assert timed.travel.traffic
    worst = timed.replace(
        travel=timed.travel.replace(traffic=timed.travel.traffic.replace(worst_case=True))
    )
    cases = {"Tenerife worst": worst, "timed": timed, "six farms": example("milk-six-farms")}
    plans = {name: solve(scenario, solver="exact") for name, scenario in cases.items()}
    return "; ".join(
        f"{name} {p.status} {p.objective:,.2f} in {p.seconds:.1f} s" for name, p in plans.items()
    )


def exact_bounds() -> str:
    homberger, found = SETS["medium"], []
    for name in ("C1_2_4", "R1_2_4", "RC1_2_4"):
        bound = solve(homberger.problem(name), solver="exact", seconds=60).bound or 0
        best = homberger.best_known(name)
        assert best
        found.append(f"{name} {bound:,.1f} ({1 - bound / best:.1%} below the best known)")
    return "; ".join(found)


ALL = (classics, dp, gvns, exact_solomon, exact_examples, exact_bounds)
