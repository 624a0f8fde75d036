"""One solver on one instance. compare.py starts each job as a process of its own."""

import json
import os
import sys
import time
from dataclasses import asdict, dataclass

from vrptw_core import evaluate, solve

from .baseline import BASELINE, solve_in
from .peers import PEERS, IntegerProblem
from .sets import SETS


@dataclass(frozen=True)
class Job:
    set: str
    instance: str
    solver: str
    seed: int
    seconds: float

    @property
    def cores(self) -> int:
        return 2 if self.solver == "search-2" else 1


def run(job: Job, baseline: str) -> dict[str, object]:
    problem = SETS[job.set].problem(job.instance)
    if job.solver in PEERS:
        timed = PEERS[job.solver](IntegerProblem(problem), job.seconds, job.seed)
        began = time.perf_counter()
        routes = timed()
        seconds = time.perf_counter() - began
        plan = evaluate(problem, routes)
    elif job.solver == BASELINE:
        routes, seconds = solve_in(baseline, problem, seconds=job.seconds, seed=job.seed)
        plan = evaluate(problem, routes)
    else:
        plan = solve(
            problem, solver="search", seconds=job.seconds, seed=job.seed, workers=job.cores
        )
        seconds = plan.seconds
    return {
        **asdict(job),
        "status": plan.status,
        "objective": plan.objective,
        "distance": plan.totals.distance,
        "vehicles": plan.totals.vehicles,
        "took": seconds,
    }


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, json.loads(sys.argv[2]))
    print(json.dumps(run(Job(**json.loads(sys.argv[1])), baseline=sys.argv[3])))
