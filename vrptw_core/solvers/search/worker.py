"""One thread's copy of a plan, and the Python interface to the kernels."""

from dataclasses import dataclass

import numpy as np

from .encoding import Encoding
from .kernels import layout, tours
from .kernels.anneal import anneal
from .kernels.layout import (
    BEST,
    CURRENT,
    FITTED,
    FORBIDDEN,
    NEW_ROUTE,
    NONE,
    OF_BEST,
    TOUR,
    UNLIMITED,
    UNSERVED,
    Array,
    State,
)

_MAX_HOLDS = 64
_MIN_CANDIDATES = 4096


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """A plan as rows of tours, with the search's own score for it."""

    tours: Array
    service: tuple[float, ...]
    """Shortfall of intake, then the unserved visits at each priority."""
    score: float

    def beats(self, other: "Candidate") -> bool:
        if self.service != other.service:
            return self.service < other.service
        return self.score < other.score - 1e-13 * abs(other.score)

    @property
    def vehicles(self) -> int:
        return int(np.sum((self.tours["begins"] == NEW_ROUTE) & (self.tours["kind"] != NONE)))


@dataclass(frozen=True, kw_only=True)
class Tolerance:
    """The target shares of overloaded routes and of late routes, to which prices adapt."""

    overloaded: float
    late: float
    step: float
    """How fast prices adapt."""


class Worker:
    def __init__(self, encoding: Encoding, seed: int) -> None:
        self.instance = encoding.instance
        self.row_type = encoding.row_type
        self.fleet_sizes = encoding.fleet.sizes
        self.state = _empty_state(encoding)
        self.status = self.state.status[0]
        self.status["random"] = seed
        self.enforce()

    def enforce(self) -> None:
        """From the next `load` on, no route may be overloaded or late."""
        self.status["is_relaxed"] = False
        self.status["load_price"] = self.status["time_price"] = FORBIDDEN

    def relax(self, per_unit: float, per_min: float) -> None:
        """From the next `load` on, routes may be overloaded or late, starting at these prices."""
        self.status["is_relaxed"] = True
        self.status["load_price"] = self.status["first_load_price"] = per_unit
        self.status["time_price"] = self.status["first_time_price"] = per_min

    def tolerate(self, tolerance: Tolerance) -> None:
        self.status["overloaded_share"] = tolerance.overloaded
        self.status["late_share"] = tolerance.late
        self.status["price_step"] = tolerance.step

    @property
    def price_rise(self) -> float:
        """The larger of the factors by which its two prices have risen from their first values."""
        status = self.status
        rises = (status[f"{of}_price"] / status[f"first_{of}_price"] for of in ("load", "time"))
        return float(max(rises))

    def load(
        self, rows: Array, *, fleet: Array | None = None, max_routes: int | None = None
    ) -> None:
        """`fleet` is how many vehicles of each group it may use, those in `rows` included."""
        self.state.free[:] = self.fleet_sizes if fleet is None else fleet
        self.status["max_routes"] = len(self.state.routes) if max_routes is None else max_routes
        if self.row_type != TOUR:
            self.state.amounts[CURRENT, rows["task"]] = rows["amounts"]
            rows = rows[list(TOUR.names or ())].astype(TOUR)
        tours.load(self.instance, self.state, rows)

    def fill(
        self, visits: Array, *, keep: bool = True, skip_cost_factor: float = 1, top_up: bool = False
    ) -> Array:
        """Inserts unassigned visits one by one, or only tries each. Returns those that fitted.

        An optional visit may add its skip cost times `skip_cost_factor`. With `top_up`, a
        splittable visit first fills the room that routes have left.
        """
        fitted = tours.fill(
            self.instance, self.state, visits, keep, float(skip_cost_factor), float(top_up)
        )
        return self.state.lists[FITTED, :fitted].copy()

    def anneal(self, iterations: int, *, temperature: float, pack: bool, halt: Array) -> int:
        return anneal(self.instance, self.state, iterations, float(temperature), pack, halt)

    def forget_absences(self) -> None:
        self.state.marks[layout.ABSENCES] = 0

    @property
    def unserved(self) -> Array:
        return self.state.lists[UNSERVED, : self.status["unserved"]].copy()

    @property
    def insertable(self) -> int:
        """The number of unserved visits that some vehicle could make."""
        return int(self.status["insertable"])

    @property
    def lacking(self) -> int:
        """The number of insertable visits, plus one if the plan breaks a rule."""
        return self.insertable + bool(self.status["infeasible_routes"])

    def current(self) -> Array:
        rows = np.zeros(len(self.state.best), TOUR)
        return self._with_amounts(rows[: tours.export(self.instance, self.state, rows)], CURRENT)

    def _with_amounts(self, rows: Array, layer: int) -> Array:
        if self.row_type == TOUR:
            return rows.copy()
        result = np.zeros(len(rows), self.row_type)
        result[list(TOUR.names or ())] = rows
        result["amounts"] = self.state.amounts[layer, rows["task"]]
        return result

    def best(self) -> Candidate:
        """The best plan since the last `load` or `fill`. It scores infinity if none was valid."""
        shortfall = round(float(self.status["best_shortfall"]), 5)
        return Candidate(
            tours=self._with_amounts(self.state.best[: self.status["best_rows"]], OF_BEST),
            service=(shortfall, *self.state.missing[BEST].tolist()),
            score=float(self.status["best_score"]),
        )


def _empty_state(encoding: Encoding) -> State:
    instance = encoding.instance
    settings, tasks = instance.settings[0], instance.tasks
    count, dimensions = instance.amounts.shape[:2]
    slots = min(count, int(encoding.fleet.sizes.sum()))
    size = count + 2 * slots
    nodes = np.zeros(size, layout.NODE)
    nodes["drive_factor"] = 1
    nodes["place"][:count] = tasks["place"]
    nodes["service"][:count] = tasks["service"]
    nodes["opens"][:count], nodes["closes"][:count] = encoding.tasks.overall_windows().T
    routes = np.zeros(slots, layout.ROUTE)
    routes["kind"] = NONE
    routes["room"] = -2 * UNLIMITED
    amounts = np.zeros((3, count + 1, dimensions, 2))
    amounts[:, :count] = instance.amounts
    calls = 2 * count + 2 if settings["needs_schedule"] else 0
    return State(
        status=np.zeros(1, layout.STATUS),
        nodes=nodes,
        routes=routes,
        segments=np.zeros((size, 4), layout.SEGMENT),
        spans=np.zeros((8, size * settings["plain"]), layout.SPAN),
        trips=np.zeros(size, layout.TRIP),
        loads=np.zeros((count + 1, dimensions, 2), layout.LOAD),
        amounts=amounts,
        unloads=np.zeros((slots + 1, instance.minimums.shape[1])),
        intake=np.zeros_like(instance.minimums),
        free=encoding.fleet.sizes.copy(),
        missing=np.zeros((3, encoding.tasks.levels), np.int32),
        lists=np.zeros((layout.LISTS, size + 1), np.int32),
        marks=np.zeros((layout.MARKS, size), np.int64),
        node_journal=np.zeros(size, layout.NODE),
        route_journal=np.zeros(slots, layout.ROUTE),
        keys=np.zeros(size),
        candidates=np.zeros(max(3 * size, _MIN_CANDIDATES), layout.CANDIDATE),
        calls=np.zeros(calls, layout.CALL),
        labels=np.zeros(8 * calls + 1000, layout.LABEL),
        holds=np.zeros((_MAX_HOLDS * bool(tasks["max_ride"].min() < UNLIMITED), calls)),
        best=np.zeros(count, TOUR),
    )
