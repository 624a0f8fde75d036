"""Addresses to coordinates through Nominatim. Nothing here runs unless a user asks for it."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import TypeVar
from urllib.parse import urlsplit

from ..model import Place, Scenario
from .roads import ServiceError
from .services import USER_AGENT, cache_database, wait_for_turn

P = TypeVar("P", bound=Place)

SERVER_VARIABLE = "VRPTW_NOMINATIM_URL"
PUBLIC_URL = "https://nominatim.openstreetmap.org"

_SCHEMA = """CREATE TABLE IF NOT EXISTS answers (
    server TEXT, address TEXT, answer TEXT, PRIMARY KEY (server, address))"""


@dataclass(frozen=True, kw_only=True)
class Match:
    """What the server took an address to mean. A person should look at it."""

    lat: float
    lon: float
    found: str


def address_server() -> str:
    return (os.environ.get(SERVER_VARIABLE) or PUBLIC_URL).rstrip("/")


def remembered(addresses: Iterable[str]) -> dict[str, Match | None]:
    """The answers that are in the cache. It asks no server."""
    query = "SELECT answer FROM answers WHERE server = ? AND address = ?"
    with cache_database("addresses", _SCHEMA) as cache:
        rows = {address: cache.execute(query, _key(address)).fetchone() for address in addresses}
    answers = {address: json.loads(row[0]) for address, row in rows.items() if row}
    return {address: fields and Match(**fields) for address, fields in answers.items()}


def look_up(address: str, *, timeout: float = 10) -> Match | None:
    """None means that the server knows no such place. An outage raises ServiceError instead."""
    if address in (known := remembered([address])):
        return known[address]
    match = _ask(address, timeout)
    with cache_database("addresses", _SCHEMA) as cache:
        answer = json.dumps(match and asdict(match))
        cache.execute("INSERT OR REPLACE INTO answers VALUES (?, ?, ?)", (*_key(address), answer))
    return match


def with_points(scenario: Scenario, points: Mapping[str, Mapping[str, float]]) -> Scenario:
    """`points` gives `lat` and `lon`, by the ids of `scenario.places`."""

    def located(given: P | None, known_as: Place | None) -> P | None:
        point = points.get(known_as.id) if known_as else None
        return given.replace(**point) if given and point else given

    orders = [
        order.replace(origin=located(order.origin, order.origin_place), **points.get(order.id, {}))
        for order in scenario.orders
    ]
    types = [
        kind.replace(
            start=located(kind.start, kind.start_place), end=located(kind.end, kind.end_place)
        )
        for kind in scenario.vehicle_types
    ]
    depots = [located(depot, depot) for depot in scenario.depots]
    return scenario.replace(orders=orders, depots=depots, vehicle_types=types)


def _key(address: str) -> tuple[str, str]:
    return address_server(), " ".join(address.casefold().split())


def _ask(address: str, timeout: float) -> Match | None:
    from geopy.exc import GeopyError
    from geopy.geocoders import Nominatim

    url = urlsplit(address_server())
    wait_for_turn(url.netloc, 1 if address_server() == PUBLIC_URL else 0.01)
    try:
        server = Nominatim(
            user_agent=USER_AGENT, domain=url.netloc + url.path, scheme=url.scheme, timeout=timeout
        )
        found = server.geocode(address)
        if found is None:
            return None
        return Match(lat=float(found.raw["lat"]), lon=float(found.raw["lon"]), found=found.address)
    except (GeopyError, LookupError, TypeError, ValueError, AttributeError) as error:
        raise ServiceError(
            f"The address server {url.hostname} is not answering properly ({error!s:.150}). "
            "That says nothing about the address; try again later."
        ) from error
