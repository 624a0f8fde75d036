"""A route as it is sent to a driver's phone. It has only values; the phone adds the words."""

from collections.abc import Sequence
from typing import Literal

from ...files.exports.calls import Call, origin_label
from ...files.exports.rows import Rows
from ...model import Plan, RoutePlan
from ...model.base import Record
from .stop_keys import keys_of


class Goods(Record):
    verb: Literal["deliver", "collect", "pickUp", "load"]
    amount: float
    unit: str
    whole: float | None = None
    """The quantity of the whole order, if this is only a part of it."""
    compartment: int | None = None


class Details(Record):
    """The details of a stop. If any of them changes, the route must be sent again."""

    name: str = ""
    address: str = ""
    position: tuple[float, float] | None = None
    window: tuple[float, float | None] | None = None
    goods: tuple[Goods, ...] = ()
    partner: str = ""
    """For a collection, the customer that it is for. For its delivery, the origin."""
    phone: str = ""
    notes: str = ""
    extra: dict[str, str] = {}  # noqa: RUF012 (pydantic copies it)


class SentStop(Record):
    key: str
    kind: str
    trip: int = 1
    number: int | None = None
    order: str = ""
    is_part: bool = False
    start: float
    departure: float
    waiting: float = 0
    way: float = 0
    """The driving and parking minutes from the previous stop."""
    details: Details


class SentRoute(Record):
    stops: tuple[SentStop, ...] = ()


def routes_to_send(plan: Plan) -> dict[str, SentRoute]:
    """The routes, by driver name."""
    table = Rows(plan)
    return {table.names[route.vehicle]: _route(table, route) for route in plan.routes}


def _route(table: Rows, route: RoutePlan) -> SentRoute:
    stops = (
        SentStop(
            key=str(key),
            kind=call.stop.kind,
            trip=call.stop.trip,
            number=call.number,
            order=call.stop.id if call.task else "",
            is_part=bool(call.task and call.task.visit.is_part),
            start=round(call.stop.start, 2),
            departure=round(call.stop.departure, 2),
            waiting=round(call.stop.waiting_min, 2),
            way=round(call.stop.driving_min + call.stop.parking_min, 2),
            details=_details(table, route, call),
        )
        for key, call in zip(keys_of(route.stops), table.calls(route), strict=True)
    )
    return SentRoute(stops=tuple(stops))


def _details(table: Rows, route: RoutePlan, call: Call) -> Details:
    place, task, units = call.place, call.task, table.plan.scenario.dimensions
    if place is None:
        return Details()
    is_named = task or call.stop.kind == "depot"
    where = Details(
        name=call.label if is_named else "",
        address=place.address,
        position=None if place.lat is None or place.lon is None else (place.lat, place.lon),
    )
    if task is None:
        return where.replace(goods=_to_load(table, route, call))
    order = task.order
    where = where.replace(window=call.stop.window, notes=order.notes)
    if task.is_collection:
        goods = _goods("collect", task.demand, units, order.demand)
        return where.replace(goods=goods, partner=order.label)
    return where.replace(
        goods=_goods("deliver", task.demand, units, order.demand)
        + _goods("pickUp", task.pickup, units, order.pickup),
        partner=origin_label(order) if order.origin else "",
        phone=order.phone,
        extra=order.extra,
    )


def _to_load(table: Rows, route: RoutePlan, call: Call) -> list[Goods]:
    if tanks := table.tanks(route, call):
        return [
            Goods(verb="load", amount=round(tank.amount, 2), unit=tank.dimension, compartment=index)
            for index, tank in enumerate(tanks, start=1)
            if tank.dimension
        ]
    return _goods(
        "load", call.stop.load if call.begins_trip else (), table.plan.scenario.dimensions
    )


def _goods(
    verb: str, amounts: Sequence[float], units: Sequence[str], wholes: Sequence[float] = ()
) -> list[Goods]:
    return [
        Goods.checked(
            verb=verb, amount=round(amount, 2), unit=unit, whole=whole if amount < whole else None
        )
        for amount, unit, whole in zip(amounts, units, (*wholes, *[0] * len(units)), strict=False)
        if amount
    ]
