"""Runs our search and the other solvers side by side, and prints the table."""

import argparse
import json
import os
import platform
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, fields
from importlib.metadata import version
from pathlib import Path
from queue import SimpleQueue
from statistics import mean
from typing import Any

from vrptw_core.api import available_cores
from vrptw_core.solvers import SOLVERS

from .job import Job
from .peers import PEERS, SEEDLESS
from .sets import SETS

Result = dict[str, Any]

QUALITY_SETS = ["small", "medium", "large"]
# With no published value, the yardstick is the best of all runs, this longer one among them.
_YARDSTICK, _YARDSTICK_FACTOR = "search-long", 6


def jobs_for(sets: list[str], solvers: list[str] | None, seeds: int) -> list[Job]:
    jobs = []
    for name in sets:
        chosen = SETS[name]
        usual = ["search", *(PEERS if name in QUALITY_SETS else ["pyvrp"])]
        usual = ["search"] if chosen.objective == "vehicles" else usual
        usual += ["search-2"] if name in ("medium", "large") else []
        for instance in chosen.names:
            if not chosen.folder and "search" in (solvers or usual):
                jobs.append(Job(name, instance, _YARDSTICK, 0, chosen.seconds * _YARDSTICK_FACTOR))
            jobs += [
                Job(name, instance, solver, seed, chosen.seconds)
                for solver in solvers or usual
                if solver in usual
                or (chosen.has_plain_rules and chosen.folder)
                or solver == "search-2"
                for seed in range(1 if solver in SEEDLESS else seeds)
            ]
    return jobs


def run_apart(job: Job, cores: list[int]) -> Result:
    command = [sys.executable, "-m", "benchmarks.job", json.dumps(asdict(job)), json.dumps(cores)]
    try:
        ended = subprocess.run(
            command, capture_output=True, text=True, timeout=2 * job.seconds + 15
        )
    except subprocess.TimeoutExpired:
        return {**asdict(job), "status": "timed out"}
    if ended.returncode:
        print(f"{job} failed:\n{ended.stderr[-2000:]}", file=sys.stderr)
        return {**asdict(job), "status": "crashed"}
    return dict(json.loads(ended.stdout.splitlines()[-1]))


def run_all(jobs: list[Job], at_once: int, log: Path) -> None:
    """Each job has its cores to itself. Results are written as they come."""
    cores = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else range(at_once)
    for width in (1, 2):
        lanes = max(1, at_once // width)
        free: SimpleQueue[list[int]] = SimpleQueue()
        for lane in range(lanes):
            free.put(list(cores[lane * width : (lane + 1) * width]))

        def run(job: Job, free: SimpleQueue[list[int]] = free) -> None:
            mine = free.get()
            line = json.dumps(run_apart(job, mine))
            free.put(mine)
            with log.open("a") as file:
                print(line, file=file)
            print(line, file=sys.stderr)

        with ThreadPoolExecutor(lanes) as pool:
            list(pool.map(run, [job for job in jobs if job.cores == width]))


def table(results: list[Result], sets: list[str]) -> str:
    cells: dict[tuple[str, str], list[Result]] = defaultdict(list)
    found: dict[str, float] = defaultdict(lambda: float("inf"))
    for result in results:
        cells[result["set"], result["solver"]].append(result)
        if result["status"] == "feasible":
            found[result["instance"]] = min(found[result["instance"]], result["distance"])
    solvers = [
        s for s in ("search", "search-2", *PEERS) if any((name, s) in cells for name in sets)
    ]
    lines = [f"| set | seconds | {' | '.join(solvers)} |", "|---" * (len(solvers) + 2) + "|"]
    for name in sets:
        row = (_summary(cells[name, solver], found) for solver in solvers)
        lines.append(f"| {name} | {SETS[name].seconds:g} | {' | '.join(row)} |")
    return "\n".join(lines)


def _summary(runs: list[Result], found: dict[str, float]) -> str:
    valid = [run for run in runs if run["status"] == "feasible"]
    failed = (
        f" ({len(runs) - len(valid)} of {len(runs)} gave no valid plan)" if valid != runs else ""
    )
    if not valid:
        return failed.strip() or "-"
    chosen = SETS[valid[0]["set"]]
    if chosen.objective == "vehicles":
        return f"{mean(run['vehicles'] for run in valid) * len(chosen.names):.1f} vehicles{failed}"
    best = {name: chosen.best_known(name) or found[name] for name in chosen.names}
    gap = mean(run["distance"] / best[run["instance"]] - 1 for run in valid)
    took = mean(run["took"] for run in valid)
    off_time = f" in {took:.1f} s" if abs(took / chosen.seconds - 1) > 0.1 else ""
    return f"{gap:.2%}{off_time}{failed}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=[*SETS, "all"], default=QUALITY_SETS)
    parser.add_argument("--solvers", nargs="+", choices=["search", "search-2", *PEERS])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int, default=available_cores(), help="runs at once")
    parser.add_argument("--log", type=Path, default=Path(__file__).parent / "results/runs.jsonl")
    parser.add_argument("--resume", action="store_true", help="keep the runs already in the log")
    options = parser.parse_args()
    sets = list(SETS) if "all" in options.sets else options.sets
    for name in sets:
        SETS[name].best_known(SETS[name].names[0])  # a missing folder should stop it now
    options.log.parent.mkdir(exist_ok=True)
    if not (options.resume and options.log.exists()):
        options.log.write_text("")

    def logged() -> dict[Job, Result]:
        results = map(json.loads, options.log.read_text().splitlines())
        return {Job(*(result[key.name] for key in fields(Job))): result for result in results}

    SOLVERS["search"].prepare()
    done, jobs = logged(), jobs_for(sets, options.solvers, options.seeds)
    run_all(
        [job for job in jobs if job not in done], min(options.jobs, available_cores()), options.log
    )
    print(table(list(logged().values()), sets))
    packages = ("numba", "pyvrp", "commiv", "pyvroom", "ortools")
    print(
        f"\nPython {platform.python_version()}, " + ", ".join(f"{p} {version(p)}" for p in packages)
    )


if __name__ == "__main__":
    main()
