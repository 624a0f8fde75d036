"""A plan with all its figures. Only the evaluator creates these objects."""

from dataclasses import dataclass, fields
from typing import Literal

from .routes import Route
from .scenario import Scenario
from .stops import Stop


@dataclass(frozen=True, kw_only=True)
class Compartment:
    """One tank on one trip."""

    size: float
    dimension: str | None
    """The product that it holds, or None if it stays empty."""
    amount: float
    """The most that it holds during the trip."""


_OCCASIONAL_COSTS = ("overtime", "reassignment", "skipped")


@dataclass(frozen=True, kw_only=True)
class Cost:
    """Costs by component."""

    vehicles: float = 0
    trips: float = 0
    distance: float = 0
    driving: float = 0
    working: float = 0
    waiting: float = 0
    stops: float = 0
    lateness: float = 0
    overtime: float = 0
    reassignment: float = 0
    skipped: float = 0

    @property
    def parts(self) -> dict[str, float]:
        """Overtime, reassignment and skipped orders are listed only if they cost something."""
        return {
            name: value
            for name, value in vars(self).items()
            if value or name not in _OCCASIONAL_COSTS
        }

    @property
    def penalties(self) -> float:
        """The penalty costs, which are added to every kind of objective."""
        return self.lateness + self.reassignment + self.skipped

    @property
    def total(self) -> float:
        return sum(self.parts.values())

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(**{name: value + getattr(other, name) for name, value in vars(self).items()})


@dataclass(frozen=True, kw_only=True)
class Totals:
    """Totals of one route, or of a whole plan."""

    distance: float = 0
    driving_min: float = 0
    delay_min: float = 0
    """The part of the driving time that is due to traffic."""
    waiting_min: float = 0
    service_min: float = 0
    working_min: float = 0
    late_min: float = 0
    vehicles: int = 0
    trips: int = 0
    stops: int = 0
    carried: float = 0
    """Delivered plus picked up, in the first dimension."""
    parking_min: float = 0
    break_min: float = 0
    overtime_min: float = 0
    margin_used_min: float = 0
    """The total time by which stops start later than the window margin requires."""

    def __add__(self, other: "Totals") -> "Totals":
        names = [part.name for part in fields(self)]
        return Totals(**{name: getattr(self, name) + getattr(other, name) for name in names})


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A broken rule."""

    rule: str
    detail: str
    remedy: str = ""
    vehicle: str | None = None
    order: str | None = None

    @property
    def sentence(self) -> str:
        return f"{self.detail[0].upper()}{self.detail[1:]}."


@dataclass(frozen=True, kw_only=True)
class Unserved:
    """An order that misses some or all of its visits, with the reason and a remedy."""

    id: str
    reason: str
    detail: str
    remedy: str
    missing_visits: int = 1
    could_fit: bool = False
    """Some vehicle could serve it if there were no other orders."""
    is_optional: bool = False
    """It has a skip cost, which the plan pays."""


@dataclass(frozen=True, kw_only=True)
class Intake:
    """The quantity that arrives at a depot on one day. Days are counted from 0."""

    depot: str
    day: int
    amount: float
    minimum: float


@dataclass(frozen=True, kw_only=True)
class RoutePlan:
    """One vehicle's route with its times, loads and cost."""

    route: Route
    vehicle_type: str
    depot: str
    stops: tuple[Stop, ...]
    totals: Totals
    cost: Cost
    fullness: tuple[float, ...]
    """For each trip, its peak load as a share of capacity. Empty if capacity is unlimited."""
    unloads: tuple[tuple[float, float], ...]
    """(arrival, amount picked up) for each trip that ends at the depot."""
    violations: tuple[Violation, ...]
    name: str = ""
    """The vehicle's display name, or its id if it has no name."""
    compartments: tuple[tuple[Compartment, ...], ...] = ()
    """For each trip, what each tank holds. Empty if the vehicle has no tanks."""

    @property
    def vehicle(self) -> str:
        return self.route.vehicle


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Evaluated routes, with their totals, broken rules and unserved orders."""

    scenario: Scenario
    routes: tuple[RoutePlan, ...]
    objective: float
    totals: Totals
    cost: Cost
    spread: float
    """The highest minus the lowest load, or working time, among the vehicles used."""
    intake: tuple[Intake, ...]
    unserved: tuple[Unserved, ...]
    violations: tuple[Violation, ...]
    warnings: tuple[str, ...]
    rank: tuple[float, ...]
    """Of two plans for one problem, the one with the lower rank is better."""
    solver: str = ""
    bound: float | None = None
    seconds: float = 0
    iterations: int = 0

    @property
    def status(self) -> Literal["optimal", "feasible", "partial", "infeasible"]:
        if self.violations:
            return "infeasible"
        if self.missed:
            return "partial"
        proved = self.bound is not None and self.objective <= self.bound + 1e-6
        return "optimal" if proved else "feasible"

    @property
    def missed(self) -> tuple[Unserved, ...]:
        """The unserved orders that had to be served."""
        return tuple(order for order in self.unserved if not order.is_optional)

    @property
    def skipped(self) -> tuple[Unserved, ...]:
        """The unserved orders that are optional, and whose skip cost is paid."""
        return tuple(order for order in self.unserved if order.is_optional)

    @property
    def failed(self) -> list[str]:
        """The orders that a driver reached but could not deliver."""
        reports = self.scenario.progress.reports if self.scenario.progress else ()
        return [report.order for report in reports if report.outcome == "failed"]

    @property
    def gap(self) -> float | None:
        """The optimality gap: the objective minus the lower bound, as a share of the objective."""
        if self.bound is None:
            return None
        return (self.objective - self.bound) / self.objective if self.objective else 0

    @property
    def sequences(self) -> tuple[Route, ...]:
        """The routes without their figures, for editing and evaluating again."""
        return tuple(planned.route for planned in self.routes)

    @property
    def fullness(self) -> float | None:
        shares = [share for planned in self.routes for share in planned.fullness]
        return sum(shares) / len(shares) if shares else None
