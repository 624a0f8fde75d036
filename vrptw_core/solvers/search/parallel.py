"""Workers that search in parallel, one batch of iterations at a time."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from math import inf

import numpy as np

from ..interface import SolveOptions
from . import districts
from .budget import Budget
from .encoding import Encoding
from .kernels.layout import Array, Instance
from .tours import routes_of
from .worker import Candidate, Tolerance, Worker

# The share of the budget that may pass without progress while fitting one last visit into fewer
# vehicles.
_PATIENCE = 0.4


class ParallelSearch:
    def __init__(self, encoding: Encoding, run: SolveOptions, threads: Executor) -> None:
        self.run, self.threads = run, threads
        self.budget = Budget(run, len(encoding.instance.tasks))
        self.rng = np.random.default_rng(run.seed)
        self.iterations = 0
        self.improved_at = 0.0
        self.restart(encoding)

    def restart(self, encoding: Encoding) -> None:
        """Continues with the remaining budget, under an encoding that scores plans differently."""
        self.encoding = encoding
        seeds = self.rng.integers(2**62, size=self.run.workers)
        self.workers = [Worker(encoding, int(seed)) for seed in seeds]
        self._best: Candidate | None = None
        self.is_too_tight = False
        """Whether a relaxed search has failed to return to a feasible plan."""

    @property
    def best(self) -> Candidate:
        assert self._best
        return self._best

    def offer(self, plan: Candidate) -> None:
        """Keeps the plan if it is the best so far, and reports progress."""
        is_better = plan.score < inf and (self._best is None or plan.beats(self._best))
        if is_better:
            self._best, self.improved_at = plan, self.run.elapsed
        routes = (lambda: routes_of(self.encoding, plan.tours)) if is_better else None
        self.run.report(min(self.budget.spent, 1), routes)

    def pack(self, tours: Array, until: float, temperature: float, max_routes: int | None) -> bool:
        """Tries to serve every visit that can be served. Returns True once a worker has done so.

        With `max_routes`, it gives up when it makes no progress, and sooner if many visits are
        unserved.
        """
        for worker in self.workers:
            worker.load(tours, max_routes=max_routes)
            worker.forget_absences()
        fewest, gained_at = inf, self.budget.spent
        while lacking := min(worker.lacking for worker in self.workers):
            spent = self.budget.spent
            if lacking < fewest:
                fewest, gained_at = lacking, spent
            is_stuck = max_routes is not None and spent - gained_at > _PATIENCE / fewest**1.5
            if self.budget.is_over or spent >= until or is_stuck:
                return False
            self._step(self.workers, self.budget.batch(0.2, until), temperature, pack=True)
            self.offer(_best_of(self.workers))
        self.offer(_best_of(self.workers))
        return True

    def cool(
        self,
        tours: Array,
        until: float,
        temperature: Callable[[float], float],
        *,
        prices: Instance | None = None,
        fleet: Array | None = None,
        tolerance: Callable[[float], Tolerance | None] | None = None,
    ) -> Array:
        """Anneals from a plan, and returns the final plan.

        `temperature` and `tolerance` take the share of this phase that has passed. If the search
        uses other `prices`, only the final plan is evaluated at the true ones. `fleet` is how many
        vehicles of each group it may use. It ends early if `tolerance` returns None.
        """
        fleet = self.encoding.fleet.sizes if fleet is None else fleet
        parts = districts.district_count(
            self.encoding, self.best, len(self.workers), self.budget.total_iterations
        )
        for worker in self.workers:
            worker.instance = prices or self.encoding.instance
            if parts == 1:
                worker.load(tours, fleet=fleet)
        began = self.budget.spent
        while not self.budget.is_over and (spent := self.budget.spent) < until:
            passed = (spent - began) / (until - began)
            current_temperature = temperature(passed)
            if tolerance:
                if not (now := tolerance(passed)):
                    break
                for worker in self.workers:
                    worker.tolerate(now)
            batch = self.budget.batch(until - began, until)
            if parts == 1:
                self._step(self.workers, batch, current_temperature, pack=False)
                best = _best_of(self.workers)
            else:
                tours, best = self._step_in_districts(
                    tours, fleet, parts, batch, current_temperature
                )
            self.offer(self.best if prices else best)
        if parts == 1:
            tours = min(self.workers, key=lambda worker: worker.status["score"]).current()
        if prices:
            for worker in self.workers:
                worker.instance = self.encoding.instance
            self.offer_rows(tours)
        return tours

    def offer_rows(self, tours: Array) -> None:
        self.workers[0].load(tours)
        self.offer(self.workers[0].best())

    def _step_in_districts(
        self, tours: Array, fleet: Array, parts: int, batch: int, current_temperature: float
    ) -> tuple[Array, Candidate]:
        """Runs one batch in each district.

        Returns the combined final plan, and the combined best.
        """
        shares = districts.split(self.encoding, tours, fleet, parts, self.rng)
        workers = self.workers[: len(shares)]
        for worker, (rows, share) in zip(workers, shares, strict=True):
            worker.load(rows, fleet=share)
        self._step(workers, batch, current_temperature, pack=False)
        districts.share_prices(workers)
        best = districts.merge([worker.best() for worker in workers])
        return np.concatenate([worker.current() for worker in workers]), best

    def _step(
        self, workers: Sequence[Worker], batch: int, current_temperature: float, *, pack: bool
    ) -> None:
        """Runs one batch.

        Under a time limit, the other workers run as long as the first one does.
        """
        halt = np.zeros(1, np.uint8)
        by_count, began = self.budget.by_count, self.run.elapsed
        other_batch = batch if by_count else 4 * batch
        others = [
            self.threads.submit(
                worker.anneal, other_batch, temperature=current_temperature, pack=pack, halt=halt
            )
            for worker in workers[1:]
        ]
        made = workers[0].anneal(batch, temperature=current_temperature, pack=pack, halt=halt)
        halt[0] = not by_count
        self.iterations += made + sum(other.result() for other in others)
        self.budget.count(made, self.run.elapsed - began)


def _rank(plan: Candidate) -> tuple[object, ...]:
    return plan.score == inf, plan.service, plan.score


def _best_of(workers: Sequence[Worker]) -> Candidate:
    return min((worker.best() for worker in workers), key=_rank)


def geometric(first: float, last: float, passed: float) -> float:
    """Geometric interpolation from `first` to `last`, where `passed` goes from 0 to 1."""
    return float(first * (last / first) ** passed)
