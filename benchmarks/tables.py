"""Logged runs as Markdown tables."""

from collections import defaultdict
from statistics import mean
from typing import Any

from .baseline import BASELINE
from .peers import PEERS
from .sets import SETS, InstanceSet

Result = dict[str, Any]

SOLVER_NAMES = ["search", "search-2", BASELINE, *PEERS]
_SHOWN_BY_INSTANCE = ("pairs", "prizes", "city", "mixed-fleet", "real-roads", "other-real-roads")


def tables(results: list[Result], sets: list[str]) -> str:
    """A row for each set, and for some sets a table with a row for each instance."""
    runs: dict[str, list[Result]] = defaultdict(list)
    for result in results:
        runs[result["set"]].append(result)
    solvers = _solvers([run for name in sets for run in runs[name]])
    rows = []
    for name in sets:
        best = _best_values(SETS[name], runs[name])
        limits = sorted({run["seconds"] for run in runs[name] if run["solver"] in solvers})
        cells = (_summary(SETS[name], _matching(runs[name], solver=s), best) for s in solvers)
        rows.append([name, ", ".join(f"{limit:g}" for limit in limits), *cells])
    details = [_by_instance(name, runs[name]) for name in sets if name in _SHOWN_BY_INSTANCE]
    return "\n\n".join([_markdown(["set", "seconds", *solvers], rows), *details])


def _by_instance(name: str, runs: list[Result]) -> str:
    chosen = SETS[name]
    solvers = _solvers(runs)
    best = _best_values(chosen, runs)
    rows = []
    for instance in chosen.names:
        record = chosen.record(instance)
        reference = f"{record[0]}; {record[1]:,.2f}" if record else f"{best[instance]:,.1f}"
        cells = (_means(chosen, _matching(runs, instance=instance, solver=s)) for s in solvers)
        rows.append([instance, reference, *cells])
    heading = "best known" if chosen.has_published_values else "best run"
    return _markdown([name, heading, *solvers], rows)


def _means(chosen: InstanceSet, runs: list[Result]) -> str:
    valid = _matching(runs, status="feasible")
    if not valid:
        return _failures(runs).strip() or "-"
    if chosen.objective != "vehicles":
        return f"{mean(run['objective'] for run in valid):,.1f}{_failures(runs)}"
    vehicles = mean(run["vehicles"] for run in valid)
    return f"{vehicles:.3g}; {mean(run['distance'] for run in valid):,.2f}{_failures(runs)}"


def _summary(chosen: InstanceSet, runs: list[Result], best: dict[str, float]) -> str:
    valid = _matching(runs, status="feasible")
    if not valid:
        return _failures(runs).strip() or "-"
    if chosen.objective == "vehicles":
        figure = _fleet_summary(chosen, valid)
    else:
        figure = f"{mean(run['objective'] / best[run['instance']] - 1 for run in valid):.2%}"
    took = mean(run["took"] for run in valid)
    is_on_time = abs(took / mean(run["seconds"] for run in valid) - 1) <= 0.1
    return figure + ("" if is_on_time else f", in {took:.1f} s") + _failures(runs)


def _fleet_summary(chosen: InstanceSet, valid: list[Result]) -> str:
    """Vehicles in all. Distances are comparable only at the record's number of vehicles."""
    solved = {run["instance"] for run in valid}
    total = sum(mean(run["vehicles"] for run in _matching(valid, instance=name)) for name in solved)
    records = {name: record for name in solved if (record := chosen.record(name))}
    if not records:
        return f"{total:.1f} vehicles"
    gaps = [
        run["distance"] / distance - 1
        for name, (vehicles, distance) in records.items()
        for run in _matching(valid, instance=name, vehicles=vehicles)
    ]
    figure = f"{total:.1f} vehicles against {sum(vehicles for vehicles, _ in records.values())}"
    if not gaps:
        return figure
    return f"{figure}; {mean(gaps):.2%} (worst {max(gaps):.2%}) where equal"


def _best_values(chosen: InstanceSet, runs: list[Result]) -> dict[str, float]:
    """Where none is published, the best of all runs."""

    def best_run(name: str) -> float:
        valid = _matching(runs, instance=name, status="feasible")
        return float(min((run["objective"] for run in valid), default="nan"))

    return {name: chosen.best_known(name) or best_run(name) for name in chosen.names}


def _failures(runs: list[Result]) -> str:
    failed = len(runs) - len(_matching(runs, status="feasible"))
    return f" ({failed} of {len(runs)} gave no valid plan)" if failed else ""


def _solvers(runs: list[Result]) -> list[str]:
    return [solver for solver in SOLVER_NAMES if _matching(runs, solver=solver)]


def _matching(runs: list[Result], **wanted: object) -> list[Result]:
    return [run for run in runs if all(run[key] == value for key, value in wanted.items())]


def _markdown(header: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])
