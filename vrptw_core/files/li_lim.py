"""Li and Lim's benchmark instances, in which every order has a pick-up and a delivery node."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..model import MAX_STOPS, InputError, Scenario

_NUMBER = r"-?[\d.]+"
_NODE_COLUMNS = "number, x, y, demand, ready, due, service, pickup node, delivery node"


class _Node(NamedTuple):
    number: float
    x: float
    y: float
    demand: float
    ready: float
    due: float
    service: float
    pickup: float
    delivery: float

    @property
    def id(self) -> str:
        return f"{self.number:.15g}"

    @property
    def stop(self) -> dict[str, Any]:
        place = {"id": self.id, "x": self.x, "y": self.y}
        return place | {"windows": [(self.ready, self.due)], "service_min": self.service}


def is_li_lim(text: str) -> bool:
    """Looks for a line with vehicles, capacity and speed, and then the depot's row (node 0)."""
    fleet = rf"\d+([ \t]+{_NUMBER}){{1,2}}"
    depot = rf"0([ \t]+{_NUMBER}){{7,}}"
    return bool(re.match(rf"\s*{fleet}[ \t]*[\r\n]\s*{depot}", text[:2000]))


def read_li_lim(name: str, text: str) -> Scenario:
    """An order's id is its delivery node. The speed is always 1, although some files give 0."""
    first, *lines = [(n, line) for n, line in enumerate(text.splitlines(), 1) if line.strip()]
    if len(lines) > MAX_STOPS + 1:
        raise InputError(
            f"A plan can have at most {MAX_STOPS:,} stops, but this file has {len(lines) - 1:,}."
        )
    vehicles, capacity, *speed = _numbers(*first, (2, 3), "vehicles, capacity, speed")
    if speed not in ([], [0], [1]):
        raise InputError(f"Line {first[0]} gives a speed of {speed[0]:g}; only 1 is supported.")
    nodes: dict[float, _Node] = {}
    for number, line in lines:
        node = _Node(*_numbers(number, line, (len(_Node._fields),), _NODE_COLUMNS))
        if nodes.setdefault(node.number, node) is not node:
            raise InputError(f"Line {number} repeats node {node.id}; give each its own number.")
    depot = nodes.pop(0)
    if problems := list(_pairing_problems(nodes)):
        raise InputError(*problems)
    return Scenario.checked(
        name=name,
        unitless=True,
        depots=[{"id": "0", "x": depot.x, "y": depot.y, "opens": depot.ready, "closes": depot.due}],
        vehicle_types=[{"count": vehicles, "capacity": capacity, "depot": "0"}],
        orders=[
            node.stop | {"demand": abs(node.demand), "origin": nodes[node.pickup].stop}
            for node in nodes.values()
            if node.pickup
        ],
        settings={"objective": "vehicles"},
        travel={"speed_kmh": 60, "detour": 1},
    )


def _numbers(number: int, line: str, counts: tuple[int, ...], wanted: str) -> list[float]:
    words = line.split()
    if len(words) not in counts or not all(re.fullmatch(r"-?\d+(\.\d*)?", word) for word in words):
        raise InputError(f"Line {number} should contain these numbers: {wanted}.")
    return [float(word) for word in words]


def _pairing_problems(nodes: dict[float, _Node]) -> Iterator[str]:
    if not nodes:
        yield "The instance lists a depot, but no orders."
    for node in nodes.values():
        if bool(node.pickup) == bool(node.delivery):
            yield f"Node {node.id} should name either its pickup node or its delivery node."
            continue
        wanted = node.pickup or node.delivery
        names = f"Node {node.id} names {'pickup' if node.pickup else 'delivery'} node {wanted:g}"
        partner = nodes.get(wanted)
        if partner is None:
            yield f"{names}, which is not in the file."
        elif (partner.delivery if node.pickup else partner.pickup) != node.number:
            yield f"{names}, but that node does not refer back to it."
        elif node.delivery and (node.demand < 0 or partner.demand != -node.demand):
            yield (
                f"{names}, but their demands are {node.demand:g} and {partner.demand:g}; "
                "the delivery's demand should be the pickup's demand with a minus sign."
            )
