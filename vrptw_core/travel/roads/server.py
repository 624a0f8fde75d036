"""Roads from an OSRM server."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from ...model import CAR, InputError, RoadProfile, Roads
from ...model.settings import SERVER_NAME_PREFIX
from ..http_client import ConnectionDropped, HttpClient, host_of
from ..services import ServiceError
from .source import Block, Line, Point, Radii, TooBig, network_id, read_legs, read_table

if TYPE_CHECKING:
    import httpx

DEMO_HOST = "router.project-osrm.org"
_POINTS_IN_A_LONG_URL = 100


@dataclass
class OsrmServer:
    url: str
    timeout: float = 20
    tries: int = 3
    first_pause: float = 1
    block_size: int = 100

    def __post_init__(self) -> None:
        self.url = self.url.rstrip("/")
        self.host = host_of(self.url)
        if not self.host:
            raise InputError("An OSRM address must look like http://localhost:5000.")
        self._http = HttpClient(
            service="The OSRM server",
            url=self.url,
            timeout=self.timeout,
            tries=self.tries,
            first_pause=self.first_pause,
            seconds_apart=1 if self.host == DEMO_HOST else 0.01,
        )

    @property
    def roads(self) -> Roads:
        return Roads(id=network_id(self.url.encode()), name=f"{SERVER_NAME_PREFIX}{self.host}")

    def for_profile(self, profile: RoadProfile) -> Self:
        if profile != CAR:
            raise ServiceError(f"{self._http.name} has no roads for a {profile}; use a map file.")
        return self

    def prepare(self, while_waiting: Callable[[], None]) -> None:
        """A server is always ready."""

    def table(
        self, origins: Sequence[Point], destinations: Sequence[Point], radii: Radii | None = None
    ) -> Block:
        count, points = len(origins), [*origins, *destinations]
        query = (
            f"sources={';'.join(map(str, range(count)))}"
            f"&destinations={';'.join(map(str, range(count, len(points))))}"
            "&annotations=duration,distance"
        )
        if radii:
            metres = (f"{radii[p] * 1000:.0f}" if p in radii else "unlimited" for p in points)
            query += f"&radiuses={';'.join(metres)}"
        return read_table(self._get("table", points, query), (count, len(destinations)))

    def legs(self, points: Sequence[Point]) -> list[Line]:
        query = "overview=full&geometries=geojson&continue_straight=false"
        return read_legs(self._get("route", points, query), len(points))

    def _get(self, service: str, points: Sequence[Point], query: str) -> Any:
        path = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        url = f"{self.url}/{service}/v1/driving/{path}?{query}"
        try:
            reply = self._http.fetch(url, retry_drops=len(points) <= _POINTS_IN_A_LONG_URL)
        except ConnectionDropped as error:  # which is how osrm-routed refuses a long URL
            raise TooBig(*error.problems) from error
        return self._read(reply)

    def _read(self, reply: "httpx.Response") -> Any:
        name, status = self._http.name, reply.status_code
        if status in (413, 414, 431):
            raise TooBig(f"{name} refuses the request as too long (HTTP {status}).")
        try:
            answer = reply.json()
            code = answer["code"]
        except (ValueError, LookupError, TypeError):
            raise ServiceError(f"{name} sent a reply that is not OSRM's (HTTP {status}).") from None
        if code != "Ok":
            problem = f"{name} refused: {code!s:.40} {answer.get('message', '')!s:.200}".strip()
            raise TooBig(problem) if code == "TooBig" else ServiceError(problem)
        return answer
