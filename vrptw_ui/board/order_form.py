"""The few fields of an order that are corrected on the board. The Orders page has the others."""

from collections.abc import Mapping
from typing import Any

from vrptw_core import InputError, Order, Scenario
from vrptw_core.model.orders import amount
from vrptw_core.model.units import Units
from vrptw_core.views.board import Data

from .. import widgets

_TEXTS = {"name": "Name", "phone": "Phone", "notes": "Notes"}


def fields(scenario: Scenario, order: Order) -> list[Data]:
    hours = "; ".join(widgets.window_text(scenario, window) for window in order.windows)
    found = [
        _field("windows", "Delivery window" if order.origin else "Time window", hours),
        _field("service_min", Units(scenario).heading("Service time", "min"), order.service_min),
    ]
    for side, verb in (("demand", "Deliver"), ("pickup", "Pick up")):
        if any(getattr(other, side) for other in scenario.orders):
            found += [
                _field(f"{side} {at}", f"{verb} ({unit})", amount(getattr(order, side), at))
                for at, unit in enumerate(scenario.dimensions)
            ]
    return found + [_field(name, label, getattr(order, name)) for name, label in _TEXTS.items()]


def _field(name: str, label: str, value: str | float) -> Data:
    is_text = isinstance(value, str)
    return {"name": name, "label": label, "value": value, "type": "text" if is_text else "number"}


def read(scenario: Scenario, order: Order, typed: Mapping[str, str]) -> Order:
    """`typed` has only the fields that were changed."""
    changes: dict[str, Any] = {}
    for name, text in typed.items():
        side, _, dimension = name.partition(" ")
        if name == "windows":
            changes[name] = widgets.read_windows(scenario, text, "The time window")
        elif name in _TEXTS:
            changes[name] = text.strip()
        elif side in ("demand", "pickup"):
            own = [amount(getattr(order, side), at) for at in range(len(scenario.dimensions))]
            changes.setdefault(side, own)[int(dimension)] = _number(text)
        elif name == "service_min":
            changes[name] = _number(text)
    return order.replace(**changes)


def _number(text: str) -> float:
    try:
        return float(text or 0)
    except ValueError:
        raise InputError(f"'{text}' is not a number.") from None
