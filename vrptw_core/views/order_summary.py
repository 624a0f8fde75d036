"""Four summary figures of a day's orders, which quickly show if a file was read wrongly."""

import math

from ..model import Scenario
from ..model.orders import amount
from ..model.units import Units, counted, number
from ..travel.estimate import KM_PER_DEGREE
from .headline import Figure


def order_figures(scenario: Scenario) -> list[Figure]:
    depots = counted(len(scenario.depots), "depot") if scenario.depots else "no depot yet"
    orders = Figure("Orders", f"{len(scenario.orders):,}", ", ".join([*_pairs(scenario), depots]))
    return [orders, _quantity(scenario), _windows(scenario), _extent(scenario)]


def order_summary_line(scenario: Scenario) -> str:
    _, quantity, windows, area = order_figures(scenario)
    parts = (
        counted(len(scenario.orders), "order"),
        *_pairs(scenario),
        "no quantities" if quantity.value == "None" else f"{quantity.value} {quantity.note}",
        "no time windows" if windows.value == "None" else f"windows {windows.value}",
        f"area {area.value.lower()}",
    )
    return " · ".join(parts)


def _pairs(scenario: Scenario) -> list[str]:
    count = sum(order.origin is not None for order in scenario.orders)
    return [counted(count, "pair")] if count else []


def _quantity(scenario: Scenario) -> Figure:
    units, totals = Units(scenario), []
    for field, verb in (("demand", ""), ("pickup", " to pick up")):
        for at in range(len(scenario.dimensions)):
            if total := sum(amount(getattr(order, field), at) for order in scenario.orders):
                totals.append((units.load(total, at), verb))
    if not totals:
        return Figure("Total quantity", "None", "capacity is not checked")
    (first, verb), *more = totals
    note = ", ".join([verb.strip() or "to deliver", *map("".join, more)])
    return Figure("Total quantity", first, note)


def _windows(scenario: Scenario) -> Figure:
    hours = (
        (*order.windows, *(order.origin.windows if order.origin else ()))
        for order in scenario.orders
        if not order.is_closed
    )
    timed = list(filter(None, hours))
    if not timed:
        return Figure("Time windows", "None", "any time for every order")
    starts, ends = zip(*(window for windows in timed for window in windows), strict=True)
    last = None if None in ends else max(ends)
    note = f"{len(timed):,} of {counted(len(scenario.orders), 'order')}"
    return Figure("Time windows", Units(scenario).window((min(starts), last)), note)


def _extent(scenario: Scenario) -> Figure:
    places = scenario.places
    on_globe = [(p.lon, p.lat) for p in places if p.lon is not None and p.lat is not None]
    points = on_globe or [(p.x, p.y) for p in places if p.x is not None and p.y is not None]
    if not points:
        return Figure("Area", "Not known", "no coordinates yet")
    width, height = (max(axis) - min(axis) for axis in zip(*points, strict=True))
    if on_globe:
        width *= KM_PER_DEGREE * math.cos(math.radians(points[0][1]))
        height *= KM_PER_DEGREE
    size = " × ".join(number(km, 1 if km < 20 else 0) for km in (width, height))
    lacking = len(places) - len(points)
    note = f"{lacking:,} without coordinates" if lacking else "east to west, north to south"
    return Figure("Area", size if scenario.unitless else f"{size} km", note)
