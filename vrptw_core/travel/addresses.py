"""Addresses to coordinates through Nominatim. Nothing here runs unless a user asks for it."""

import json
import os
import time
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import TypeVar
from urllib.parse import urlencode

from ..model import Place, Scenario
from .http_client import HttpClient, host_of
from .services import ServiceError, cache_database

P = TypeVar("P", bound=Place)

SERVER_VARIABLE = "VRPTW_NOMINATIM_URL"
PUBLIC_URL = "https://nominatim.openstreetmap.org"

# The public server takes one request per second, but only four per minute from a bulk job.
_QUICK_PER_DAY = 20
_BULK_SECONDS_APART = 15
_DAY_S = 24 * 3600

_SCHEMA = """CREATE TABLE IF NOT EXISTS requests (sent_at REAL);
CREATE TABLE IF NOT EXISTS answers (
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


def seconds_to_look_up(count: int) -> float:
    """How long the server's rate limit makes this many new addresses take."""
    if not _is_public():
        return 0
    quick = min(count, max(0, _QUICK_PER_DAY - _sent_today()))
    return quick + (count - quick) * _BULK_SECONDS_APART


def _is_public() -> bool:
    return host_of(address_server()) == host_of(PUBLIC_URL)


def _sent_today() -> int:
    query = "SELECT count(*) FROM requests WHERE sent_at > ?"
    with cache_database("addresses", _SCHEMA) as cache:
        return int(cache.execute(query, (time.time() - _DAY_S,)).fetchone()[0])


def _seconds_apart() -> float:
    """Counts a request to the public server. The count is on disk, so a restart keeps it."""
    if not _is_public():
        return 0.01
    with cache_database("addresses", _SCHEMA) as cache:
        cache.execute("DELETE FROM requests WHERE sent_at < ?", (time.time() - _DAY_S,))
        cache.execute("INSERT INTO requests VALUES (?)", (time.time(),))
    return 1 if _sent_today() < _QUICK_PER_DAY else _BULK_SECONDS_APART


def _ask(address: str, timeout: float) -> Match | None:
    if not host_of(url := address_server()):
        raise ServiceError(f"{SERVER_VARIABLE} must be an address such as {PUBLIC_URL}.")
    server = HttpClient(
        service="The address server",
        url=url,
        timeout=timeout,
        tries=2,
        seconds_apart=_seconds_apart(),
    )
    query = urlencode({"q": address, "format": "json", "limit": 1})
    advice = "That says nothing about the address; try again later."
    try:
        reply = server.fetch(f"{url}/search?{query}")
    except ServiceError as error:
        raise ServiceError(f"{error} {advice}") from error
    try:
        if reply.status_code != 200 or not isinstance(found := reply.json(), list):
            raise ValueError(f"HTTP {reply.status_code}, and no list of places")
        if not found:
            return None
        best = found[0]
        return Match(lat=float(best["lat"]), lon=float(best["lon"]), found=best["display_name"])
    except (LookupError, TypeError, ValueError) as error:
        raise ServiceError(
            f"{server.name} is not answering properly ({error!s:.150}). {advice}"
        ) from error
