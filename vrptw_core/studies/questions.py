"""A manager's questions as changes to a scenario, and the suggested questions for one."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ..files.conversion import in_dimensions
from ..files.night_shifts import with_night_windows
from ..files.preferences import with_preferences
from ..model import Depot, InputError, Order, Plan, Scenario, VehicleType
from ..model.notices import listing
from ..model.units import counted
from . import variations, what_if
from .decisions.customers import customers_study
from .decisions.depot import depot_study
from .decisions.known_customers import customer_key
from .decisions.windows import windows_study
from .experiment import Change, Day
from .runner import StudyOptions
from .study import Study

_MAX_QUESTIONS = 3


def more_vehicles(kind: VehicleType, more: int) -> Change:
    """Removes vehicles if `more` is negative. A type with no count starts from the number used."""
    how_many = f"One {kind.id}" if abs(more) == 1 else f"{abs(more)} × {kind.id}"
    label = f"{how_many} {'more' if more > 0 else 'fewer'}"
    if more == -1 and kind.count == 1 and kind.drivers:
        label = f"Without {kind.drivers[0]}"

    def apply(baseline: Sequence[Plan], day: int) -> Scenario:
        scenario = baseline[day].scenario
        own = next((other for other in scenario.vehicle_types if other.id == kind.id), kind)
        if (count := vehicle_count(own, baseline)) + more < 0:
            raise InputError(f"The fleet has only {count} × {kind.id}.")
        return variations.with_counts(scenario, {kind.id: count + more})

    return Change(label=label, apply=apply)


def vehicle_count(kind: VehicleType, baseline: Sequence[Plan]) -> int:
    used = (sum(route.vehicle_type == kind.id for route in plan.routes) for plan in baseline)
    return max(used, default=0) if kind.count is None else kind.count


def close_depot(depot: Depot) -> Change:
    close = partial(variations.with_depot_closed, depot=depot.id)
    return what_if.make_change(f"{depot.label} closed", close)


def remove_customers(customers: Sequence[Order], days: int) -> Change:
    """Over several days, customers are identified by name and position, since ids change."""

    def mark(order: Order) -> object:
        return customer_key(order) if days > 1 else order.id

    def lose(scenario: Scenario) -> Scenario:
        lost = set(map(mark, customers))
        return variations.without_orders(
            scenario, {o.id for o in scenario.orders if mark(o) in lost}
        )

    return what_if.make_change(f"Without {listing((o.label for o in customers), 3)}", lose)


def add_customers(prospects: Sequence[Order], dimensions: Sequence[str]) -> Change:
    """Adds all the new orders to every day. `dimensions` are the units of their quantities."""

    def win(scenario: Scenario) -> Scenario:
        units, orders = list(scenario.dimensions), list(scenario.orders)
        taken = {place.id for place in scenario.places}
        for prospect in prospects:
            order = in_dimensions(prospect, dimensions, units)
            # A travel matrix identifies places by id, so with a matrix the id must not change.
            while order.id in taken and not scenario.travel.matrix:
                order = order.replace(id=f"{order.id} (new)")
            taken.add(order.id)
            orders.append(order)
        if extra := units[len(scenario.dimensions) :]:
            raise InputError(
                f"The new customers' quantities are in {listing(extra)}, but the vehicles carry "
                f"{listing(scenario.dimensions)}; use the same unit in both."
            )
        return with_night_windows(with_preferences(scenario, orders=orders))

    who = prospects[0].label if len(prospects) == 1 else counted(len(prospects), "new order")
    return what_if.make_change(f"With {who}", win)


@dataclass(frozen=True)
class Question:
    text: str
    kind: str
    """The kind of study that answers it."""
    answer: Callable[[Sequence[Day], StudyOptions], Study]


def ready_questions(baseline: Sequence[Plan]) -> list[Question]:
    """One question each about the orders, the depots and the fleet, where the scenario allows."""
    return list(_questions(baseline))[:_MAX_QUESTIONS]


def _questions(baseline: Sequence[Plan]) -> Iterator[Question]:
    scenario, routes = baseline[0].scenario, baseline[0].routes

    def comparison(text: str, change: Change) -> Question:
        return Question(text, "compare", partial(what_if.compare, changes=[change]))

    offered = variations.applicable(scenario)
    if "demand" in offered:
        yield comparison("What if demand grows by 20%?", what_if.scale_variable("demand", 1.2))
    if len(scenario.depots) > 1:
        stops = Counter(route.depot for route in routes for _ in route.stops)
        quietest = min(scenario.depots, key=lambda depot: stops[depot.id])
        yield comparison(f"What if {quietest.label} closes?", close_depot(quietest))
    elif not scenario.travel.matrix:
        yield Question("Where should the depot be?", "depot", depot_study)
    # Removing a vehicle is only worth asking about if all vehicles of its type are used.
    used = Counter(route.vehicle_type for route in routes)
    in_full_use = [
        k for k in scenario.vehicle_types if 0 < used[k.id] == vehicle_count(k, baseline)
    ]
    if len(routes) > 1 and in_full_use:
        change = more_vehicles(in_full_use[-1], -1)
        how = change.label[0].lower() + change.label[1:]
        yield comparison(f"Can we manage {'with ' * how.startswith('one')}{how}?", change)
    if "window_width" in offered:
        yield Question("Which time windows cost the most?", "windows", windows_study)
    yield Question("Which customers cost the most?", "customers", customers_study)
