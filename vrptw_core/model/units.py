"""Formats figures as text, with units unless the scenario has none."""

import math
from dataclasses import dataclass

from .attribution import OSM_CREDIT
from .clock import format_clock
from .orders import Order
from .scenario import Scenario

OBJECTIVE_LABELS = {
    "cost": "Total cost",
    "distance": "Distance",
    "time": "Driving time",
    "duration": "Working time",
    "vehicles": "Vehicles, then distance",
}


def number(value: float, decimals: int = 2) -> str:
    """Formats a number with thousands separators and without trailing zeros."""
    text = f"{value:z,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def _round_up(value: float, decimals: int) -> float:
    """Rounds up, ignoring floating-point error: 30.0000000001 stays 30."""
    return math.ceil((value - 1e-7) * 10**decimals) / 10**decimals


@dataclass(frozen=True)
class Units:
    """Formats one scenario's times, distances, loads and money.

    The `_up` and `_down` forms round one way only, for limits that a user may type in as shown.
    """

    scenario: Scenario

    def heading(self, name: str, unit: str) -> str:
        return name if self.scenario.unitless else f"{name} ({unit})"

    def clock(self, minutes: float) -> str:
        return number(minutes, 1) if self.scenario.unitless else format_clock(minutes)

    def window(self, window: tuple[float, float | None] | None) -> str:
        if window is None:
            return "any time"
        start, end = window
        if end is None:
            return f"from {self.clock(start)}"
        return self.period(start, end)

    def period(self, start: float, end: float) -> str:
        """ "08:00–12:00", or "22:00 to +1 06:00", since a dash before the plus is hard to read."""
        first, last = self.clock(start), self.clock(end)
        return f"{first} to {last}" if last.startswith("+") else f"{first}–{last}"

    def duration(self, minutes: float) -> str:
        if self.scenario.unitless:
            return number(minutes, 1)
        hours, rest = divmod(round(abs(minutes)), 60)
        sign = "-" if minutes < 0 else ""
        return f"{sign}{hours:,} h {rest:02} min" if hours else f"{number(minutes, 1)} min"

    def distance(self, km: float) -> str:
        return f"{km:,.1f}" + ("" if self.scenario.unitless else " km")

    def load(self, amount: float, dimension: int = 0) -> str:
        return f"{number(amount)} {self.scenario.dimensions[dimension]}"

    def clock_up(self, minutes: float) -> str:
        return self.clock(_round_up(minutes, 1 if self.scenario.unitless else 0))

    def clock_down(self, minutes: float) -> str:
        return self.clock(0 - _round_up(-minutes, 1 if self.scenario.unitless else 0))

    def duration_up(self, minutes: float) -> str:
        return self.duration(_round_up(minutes, 1 if self.scenario.unitless or minutes < 59 else 0))

    def distance_up(self, km: float) -> str:
        return self.distance(_round_up(km, 1))

    def load_up(self, amount: float, dimension: int = 0) -> str:
        return self.load(_round_up(amount, 2), dimension)

    def load_down(self, amount: float, dimension: int = 0) -> str:
        return self.load(0 - _round_up(-amount, 2), dimension)

    def quantities(self, order: Order) -> list[str]:
        return [
            f"{verb} {self.load(amount, dimension)}"
            for verb, amounts in (("Deliver", order.demand), ("Pick up", order.pickup))
            for dimension, amount in enumerate(amounts)
            if amount
        ]

    def money(self, amount: float, decimals: int = 2) -> str:
        return f"{amount:,.{decimals}f} {self.scenario.settings.currency}".strip()

    def spread(self, amount: float) -> str:
        return (
            self.load(amount) if self.scenario.settings.balance == "load" else self.duration(amount)
        )

    @property
    def objective_unit(self) -> str:
        objective = self.scenario.objective
        if objective == "cost":
            return self.scenario.settings.currency
        if objective == "vehicles":
            return "vehicles"
        return "" if self.scenario.unitless else "km" if objective == "distance" else "min"

    def objective(self, value: float) -> str:
        if self.scenario.objective == "cost":
            return self.money(value)
        if self.objective_unit == "min":
            return self.duration(value)
        return f"{number(value)} {self.objective_unit}".strip()

    @property
    def travel_source(self) -> str:
        travel = self.scenario.travel
        if travel.matrix:
            text = "Travel comes from the scenario's own matrix"
        elif travel.roads:
            text = f"Travel is by road ({travel.roads.name}; {OSM_CREDIT})"
        elif self.scenario.unitless:
            text = "Travel is in straight lines, without units"
        else:
            text = (
                f"Travel is an estimate: straight line × {number(travel.detour)} "
                f"at {number(travel.speed_kmh)} km/h"
            )
        if travel.time_factor != 1:
            text += f", with times × {number(travel.time_factor)}"
        if traffic := travel.traffic:
            when = "worst case on every leg" if traffic.worst_case else "by time of departure"
            text += f". Traffic: {traffic.name or 'your own model'}, {when}"
        return f"{text}."
