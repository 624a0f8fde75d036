"""One thread's copy of a plan, and the Python face of the kernels."""

from dataclasses import dataclass

import numpy as np

from .encoding import Encoding
from .kernels import layout, tours
from .kernels.anneal import anneal
from .kernels.layout import BEST, FITTED, NEW_ROUTE, NONE, TOUR, WAITING, Array, State


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """A plan as rows of tours, and how good the search thinks it is."""

    tours: Array
    service: tuple[float, ...]
    """Shortfall of intake, then the unserved visits at each priority."""
    score: float

    def beats(self, other: "Candidate") -> bool:
        if self.service != other.service:
            return self.service < other.service
        return self.score < other.score - 1e-10 * abs(other.score)

    @property
    def vehicles(self) -> int:
        return int(np.sum((self.tours["begins"] == NEW_ROUTE) & (self.tours["kind"] != NONE)))


class Worker:
    def __init__(self, encoding: Encoding, seed: int) -> None:
        self.instance = encoding.instance
        self.fleet_sizes = encoding.fleet.sizes
        self.state = _empty_state(encoding)
        self.status = self.state.status[0]
        self.status["random"] = seed

    def load(
        self, rows: Array, *, fleet: Array | None = None, max_routes: int | None = None
    ) -> None:
        """`fleet` is how many vehicles of each group it may use, those in `rows` included."""
        self.state.free[:] = self.fleet_sizes if fleet is None else fleet
        self.status["max_routes"] = len(self.state.routes) if max_routes is None else max_routes
        tours.load(self.instance, self.state, rows)

    def fill(self, visits: Array, *, keep: bool = True) -> Array:
        """Inserts loose visits one by one, or only tries each. Returns those that fitted."""
        fitted = tours.fill(self.instance, self.state, visits, keep)
        return self.state.lists[FITTED, :fitted].copy()

    def anneal(self, iterations: int, *, temperature: float, pack: bool, halt: Array) -> int:
        return anneal(self.instance, self.state, iterations, float(temperature), pack, halt)

    def forget_absences(self) -> None:
        self.state.marks[layout.ABSENCES] = 0

    @property
    def waiting(self) -> Array:
        return self.state.lists[WAITING, : self.status["waiting"]].copy()

    @property
    def is_hopeful(self) -> bool:
        """Whether it leaves out a visit that some vehicle could make."""
        return bool(self.status["hopeful"])

    def current(self) -> Array:
        rows = np.empty(self.status["members"], TOUR)
        tours.export(self.instance, self.state, rows)
        return rows

    def best(self) -> Candidate:
        """The best plan since the last `load` or `fill`."""
        shortfall = round(float(self.status["best_shortfall"]), 5)
        return Candidate(
            tours=self.state.best[: self.status["members"]].copy(),
            service=(shortfall, *self.state.missing[BEST].tolist()),
            score=float(self.status["best_score"]),
        )


def _empty_state(encoding: Encoding) -> State:
    instance, visits = encoding.instance, encoding.visits.records
    count = len(visits)
    slots = min(count, int(encoding.fleet.sizes.sum()))
    size = count + 2 * slots
    nodes = np.zeros(size, layout.NODE)
    nodes["place"][:count], nodes["service"][:count] = visits["place"], visits["service"]
    nodes["opens"][:count], nodes["closes"][:count] = encoding.visits.hulls().T
    routes = np.zeros(slots, layout.ROUTE)
    routes["kind"], routes["room"] = NONE, -1
    return State(
        status=np.zeros(1, layout.STATUS),
        nodes=nodes,
        routes=routes,
        sums=np.zeros(size, layout.SUMS),
        loads=np.zeros((count, instance.amounts.shape[1], 4)),
        unloads=np.zeros((slots + 1, instance.minimums.shape[1])),
        intake=np.zeros_like(instance.minimums),
        free=encoding.fleet.sizes.copy(),
        missing=np.zeros((3, encoding.visits.levels), np.int32),
        lists=np.zeros((layout.LISTS, size + 1), np.int32),
        marks=np.zeros((layout.MARKS, size), np.int64),
        node_journal=np.zeros(size, layout.NODE),
        route_journal=np.zeros(slots, layout.ROUTE),
        keys=np.zeros(count + 1),
        spots=np.zeros(3 * size, layout.SPOT),
        calls=np.zeros(2 * count + 1, layout.CALL),
        best=np.zeros(count, TOUR),
    )
