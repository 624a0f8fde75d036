"""The default values of a new set-up, chosen so that its first plan is usable."""

from dataclasses import dataclass, fields, replace
from typing import Self

from ..model import Costs, Scenario
from ..model.clock import DAY
from ..model.orders import Window

_USUAL_HOURS: tuple[float, float] = (480, 1080)
_MIDDAY = 750
# The charge for imbalance, as a share of the wage per minute. It is below 1, so that idling to
# balance the routes never lowers the objective.
_BALANCE_SHARE = 0.95
# Using all vehicles is proposed only if each driver gets enough stops, and the day is small enough
# for the slower search that this rule needs.
_MIN_STOPS_TO_SHARE, _MAX_ORDERS_TO_SHARE = 5, 400


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    """The defaults are round figures for a small van in a European city."""

    per_km: float = 0.25
    per_working_hour: float = 16
    per_vehicle: float = 35
    default_window: Window | None = (540, 1080)
    window_margin_min: float = 5
    default_parking_min: float = 2
    cost_per_reassignment: float = 3
    reload_for_late_orders: bool = True
    use_all_vehicles: bool = False

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        """The current values of a set-up. The rates come from its first vehicle type."""
        given = dict(scenario.settings) | dict(scenario.vehicle_types[0].costs)
        return cls(**{name: given[name] for name in NAMES})

    @classmethod
    def proposed(cls, scenario: Scenario, vehicles: int | None) -> Self:
        """The values from the files, and defaults for the rest, which assume daytime work."""
        own = {name: value for name, value in vars(cls.of(scenario)).items() if value}
        orders = len(scenario.orders)
        is_shared = vehicles and _MIN_STOPS_TO_SHARE * vehicles <= orders <= _MAX_ORDERS_TO_SHARE
        proposed = cls(use_all_vehicles=bool(is_shared))
        kinds = scenario.vehicle_types
        if not any(kind.shift_start < _MIDDAY < (kind.shift_end or DAY) for kind in kinds):
            proposed = replace(proposed, default_window=None)
        return replace(proposed, **own)

    def applied_to(self, scenario: Scenario, *, shown: "Assumptions | None" = None) -> Scenario:
        """A vehicle type keeps its own rate, unless the user changed the rate that was `shown`."""
        rates = {name: getattr(self, name) for name in NAMES if name in Costs.model_fields}
        changed = {name for name, rate in rates.items() if shown and getattr(shown, name) != rate}
        kinds = [
            kind.replace(
                costs=kind.costs.replace(
                    **{n: r for n, r in rates.items() if n in changed or not getattr(kind.costs, n)}
                )
            )
            for kind in scenario.vehicle_types
        ]
        settings = {name: getattr(self, name) for name in NAMES if name not in rates}
        if self.use_all_vehicles != scenario.settings.use_all_vehicles:
            weight = _BALANCE_SHARE * self.per_working_hour / 60 * self.use_all_vehicles
            settings |= {"balance": "working_time", "balance_weight": round(weight, 3)}
        return scenario.replace(vehicle_types=kinds, settings=scenario.settings.replace(**settings))

    def same_as(self, other: "Assumptions") -> list[str]:
        return [name for name in NAMES if getattr(self, name) == getattr(other, name)]


NAMES = tuple(field.name for field in fields(Assumptions))


def likely_hours(scenario: Scenario) -> Window | None:
    """08:00 to 18:00, extended at either end if it would miss over 10% of the time windows."""
    windows = [order.windows for order in scenario.orders if order.windows]
    windows += [o.origin.windows for o in scenario.orders if o.origin and o.origin.windows]
    closings = sorted(max(DAY if end is None else end for _, end in each) for each in windows)
    openings = sorted((min(start for start, _ in each) for each in windows), reverse=True)
    first, last = _USUAL_HOURS
    if windows:
        first = min(first, max(0, closings[len(windows) // 10] - 120) // 60 * 60)
        last = max(last, (openings[len(windows) // 10] + 180) // 60 * 60)
    return (first, last) if last - first < DAY - 240 else None


def with_rates_for_all(scenario: Scenario) -> Scenario:
    """Vehicle types with no driving cost get the rates of the first type that has one."""
    free = scenario.types_without_rates
    rates = next(kind.costs for kind in scenario.vehicle_types if kind.costs.per_km)
    return scenario.replace(
        vehicle_types=[
            kind.replace(
                costs=rates.replace(per_vehicle=kind.costs.per_vehicle or rates.per_vehicle)
            )
            if kind in free
            else kind
            for kind in scenario.vehicle_types
        ]
    )
