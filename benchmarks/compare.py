"""Compares our search with the other solvers, and prints the table."""

import argparse
import json
import os
import platform
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, fields
from importlib.metadata import version
from pathlib import Path
from queue import SimpleQueue

from vrptw_core.api import available_cores
from vrptw_core.solvers import SOLVERS

from .baseline import BASELINE, prepare_baseline
from .job import Job
from .peers import PEERS, WITHOUT_SEED
from .sets import SETS
from .tables import SOLVER_NAMES, Result, tables

QUALITY_SETS = ["small", "medium", "large"]
_LONG_RUN = "search-long"


def jobs_for(name: str, options: argparse.Namespace) -> list[Job]:
    chosen = SETS[name]
    defaults = ["search", *chosen.peers]
    defaults += ["search-2"] if name in ("medium", "large") else []
    defaults += [BASELINE] if options.baseline else []
    supported = {
        *defaults,
        "search-2",
        *(PEERS if chosen.has_plain_rules and chosen.folder else ()),
    }
    solvers = [solver for solver in options.solvers or defaults if solver in supported]
    seconds = options.seconds or chosen.seconds
    limits = {BASELINE: options.baseline_seconds or seconds}
    jobs = []
    for instance in chosen.names:
        if chosen.long_run_seconds and "search" in solvers and not options.seconds:
            jobs.append(Job(name, instance, _LONG_RUN, 0, chosen.long_run_seconds))
        # Solvers take turns, so that a change in the machine's load affects them all.
        jobs += [
            Job(name, instance, solver, seed, limits.get(solver, seconds))
            for seed in range(options.seeds)
            for solver in solvers
            if not (seed and solver in WITHOUT_SEED)
        ]
    return jobs


def run_in_subprocess(job: Job, cores: list[int], baseline: str) -> Result:
    arguments = json.dumps(asdict(job)), json.dumps(cores), baseline
    command = [sys.executable, "-m", "benchmarks.job", *arguments]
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


def run_all(jobs: list[Job], at_once: int, log: Path, baseline: str) -> None:
    """Each job has its cores to itself. Results are written as they come."""
    cores = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else range(at_once)
    for cores_per_job in (1, 2):
        slots = max(1, at_once // cores_per_job)
        free: SimpleQueue[list[int]] = SimpleQueue()
        for slot in range(slots):
            free.put(list(cores[slot * cores_per_job : (slot + 1) * cores_per_job]))

        def run(job: Job, free: SimpleQueue[list[int]] = free) -> None:
            assigned = free.get()
            line = json.dumps(run_in_subprocess(job, assigned, baseline))
            free.put(assigned)
            with log.open("a", encoding="utf-8") as file:
                print(line, file=file)
            print(line, file=sys.stderr)

        with ThreadPoolExecutor(slots) as pool:
            list(pool.map(run, [job for job in jobs if job.cores == cores_per_job]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=[*SETS, "all"], default=QUALITY_SETS)
    parser.add_argument("--solvers", nargs="+", choices=SOLVER_NAMES)
    parser.add_argument("--baseline", default="", metavar="FOLDER", help="another checkout to run")
    parser.add_argument("--seconds", type=float, help="instead of each set's own limit")
    parser.add_argument("--baseline-seconds", type=float, help="a limit for the baseline alone")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int, default=available_cores(), help="parallel runs")
    parser.add_argument("--log", type=Path, default=Path(__file__).parent / "results/runs.jsonl")
    parser.add_argument("--resume", action="store_true", help="keep the runs already in the log")
    options = parser.parse_args()
    if BASELINE in (options.solvers or ()) and not options.baseline:
        parser.error("the solver baseline needs --baseline FOLDER")
    sets = list(SETS) if "all" in options.sets else options.sets
    for name in sets:
        SETS[name].problem(SETS[name].names[0])  # a missing folder should stop it now
    options.log.parent.mkdir(exist_ok=True)
    if not (options.resume and options.log.exists()):
        options.log.write_text("")

    def logged() -> dict[Job, Result]:
        results = map(json.loads, options.log.read_text("utf-8").splitlines())
        return {Job(*(result[key.name] for key in fields(Job))): result for result in results}

    SOLVERS["search"].prepare()
    if options.baseline:
        prepare_baseline(options.baseline)
    done = logged()
    jobs = [job for name in sets for job in jobs_for(name, options) if job not in done]
    run_all(jobs, min(options.jobs, available_cores()), options.log, options.baseline)
    print(tables(list(logged().values()), sets))
    packages = ("numba", "pyvrp", "commiv", "pyvroom", "ortools")
    print(
        f"\nPython {platform.python_version()}, " + ", ".join(f"{p} {version(p)}" for p in packages)
    )


if __name__ == "__main__":
    main()
