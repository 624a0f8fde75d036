"""The results of a study other than its plans. They are saved with the plans."""

from ..model import Place, Scenario
from ..model.base import Record


class DepotSite(Place):
    objective: float | None = None
    """None if the plan from this site serves fewer orders or breaks a rule; see `problem`."""
    measure: float | None = None
    """The objective without any charge for imbalance."""
    problem: str = ""
    is_finalist: bool = False
    """True if the site had a full search, and not only a quick one."""


class FleetOption(Record):
    """All amounts are for all days together."""

    counts: dict[str, int]
    owning: float
    running: float
    courier: float
    """The skip costs of the optional orders that it leaves out."""
    km: dict[str, float]
    """The distance by vehicle type."""
    days_not_fitting: tuple[str, ...]
    unserved: int
    is_present: bool = False

    @property
    def size(self) -> int:
        return sum(self.counts.values())

    @property
    def total(self) -> float:
        return self.owning + self.running + self.courier


class WindowSaving(Place):
    windows: str
    saving: float = 0
    serves_more: int = 0
    """Visits that the wider window makes room for."""
    is_tried: bool = True


class Share(Record):
    """A customer's part of a plan's cost, or of its objective."""

    travel: float = 0
    at_the_stop: float = 0
    vehicle: float = 0

    @property
    def total(self) -> float:
        return self.travel + self.at_the_stop + self.vehicle

    def __add__(self, other: "Share") -> "Share":
        return Share(**{name: value + getattr(other, name) for name, value in self})


class CustomerCost(Place):
    objective: Share
    money: Share
    orders: int
    quantity: float
    status: str = ""
    """Empty if all its orders are served."""

    def shown_for(self, scenario: Scenario) -> Share:
        return self.money if scenario.has_cost_rates else self.objective


class Variation(Record):
    """How much independent runs on the unchanged inputs differed from the best run."""

    share: float = 0
    """The difference as a share of the objective."""
    vehicles: int = 0


class Details(Record):
    variation: Variation = Variation()
    notes: tuple[str, ...] = ()
    """What the study assumed."""
    failures: tuple[str, ...] = ()
    """The errors of trial runs, which are not among the study's results."""
    interruption: str = ""
    """Why the study ended early, if it did."""
    is_cluster_lost: bool = False
    depot: str = ""
    """The id of the depot that the depot study moves. Empty if it adds a depot."""
    minutes: float = 0
    """By how much the time window study widens each window."""
    sites: tuple[DepotSite, ...] = ()
    fleets: tuple[FleetOption, ...] = ()
    """Sorted with the best first, like `sites`."""
    windows: tuple[WindowSaving, ...] = ()
    """Sorted with the largest amount first, like `customers`."""
    customers: tuple[CustomerCost, ...] = ()
