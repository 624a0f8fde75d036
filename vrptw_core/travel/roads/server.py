"""An OSRM server, asked politely: with time-outs, a rate limit and a few retries."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

from ...model import InputError, Roads
from ..services import USER_AGENT, wait_for_turn
from .source import Block, Line, Point, ServiceError, TooBig, network_id, read_legs, read_table

if TYPE_CHECKING:
    import httpx

DEMO_HOST = "router.project-osrm.org"
_LONGEST_PAUSE = 10


@dataclass
class OsrmServer:
    url: str
    timeout: float = 20
    tries: int = 3
    first_pause: float = 1
    block_size: int = 100

    def __post_init__(self) -> None:
        self.url = self.url.rstrip("/")
        try:
            parts = urlsplit(self.url)
            self.host = f"{parts.hostname}:{parts.port}" if parts.port else parts.hostname or ""
        except ValueError:
            self.host = ""
        if not self.host or parts.scheme not in ("http", "https"):
            raise InputError("An OSRM address must look like http://localhost:5000.")
        self.client: httpx.Client | None = None

    @property
    def roads(self) -> Roads:
        return Roads(id=network_id(self.url.encode()), name=f"OSRM at {self.host}")

    def table(self, origins: Sequence[Point], destinations: Sequence[Point]) -> Block:
        count = len(origins)
        query = (
            f"sources={';'.join(map(str, range(count)))}"
            f"&destinations={';'.join(map(str, range(count, count + len(destinations))))}"
            "&annotations=duration,distance"
        )
        answer = self._get("table", [*origins, *destinations], query)
        return read_table(answer, (count, len(destinations)))

    def legs(self, points: Sequence[Point]) -> list[Line]:
        query = "overview=full&geometries=geojson&continue_straight=false"
        return read_legs(self._get("route", points, query), len(points))

    def _get(self, service: str, points: Sequence[Point], query: str) -> Any:
        import httpx

        self.client = self.client or httpx.Client(headers={"User-Agent": USER_AGENT})
        path = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        trouble, pause = "", 0.0
        for attempt in range(self.tries):
            time.sleep(min(pause, _LONGEST_PAUSE))
            pause = self.first_pause * 2**attempt
            wait_for_turn(self.host, 1 if self.host == DEMO_HOST else 0.01)
            try:
                reply = self.client.get(
                    f"{self.url}/{service}/v1/driving/{path}?{query}", timeout=self.timeout
                )
            except httpx.TimeoutException:
                trouble = f"did not answer within {self.timeout:g} s"
            except (httpx.RemoteProtocolError, httpx.ReadError) as error:
                trouble = "closed the connection without a reply"
                if len(points) > 100:  # which is how osrm-routed refuses a long address
                    raise TooBig(f"The OSRM server at {self.host} {trouble}.") from error
            except httpx.HTTPError as error:
                trouble = f"cannot be reached ({error})"
            else:
                if reply.status_code != 429 and reply.status_code < 500:
                    return self._read(reply)
                busy = reply.status_code == 429
                trouble = f"{'is too busy' if busy else 'failed'} (HTTP {reply.status_code})"
                if (asked := reply.headers.get("Retry-After", "")).isdecimal():
                    pause = max(pause, int(asked))
        raise ServiceError(f"The OSRM server at {self.host} {trouble}, {self.tries} times.")

    def _read(self, reply: "httpx.Response") -> Any:
        name = f"The OSRM server at {self.host}"
        if reply.status_code in (413, 414, 431):
            raise TooBig(f"{name} refuses the request as too long (HTTP {reply.status_code}).")
        try:
            answer = reply.json()
            code = answer["code"]
        except (ValueError, LookupError, TypeError):
            status = reply.status_code
            raise ServiceError(f"{name} sent a reply that is not OSRM's (HTTP {status}).") from None
        if code != "Ok":
            problem = f"{name} refused: {code!s:.40} {answer.get('message', '')!s:.200}".strip()
            raise TooBig(problem) if code == "TooBig" else ServiceError(problem)
        return answer
