"""Requests to an outside service, with a time-out, a rate limit and a few retries."""

import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from functools import cached_property
from math import ceil
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from .services import ServiceError

if TYPE_CHECKING:
    import httpx  # imported late, since most plans need no service

USER_AGENT = "vrptw-planner/0.1"
_LONGEST_WAIT_S = 30
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")

# Both are by host, and hold over all the threads of this program.
_next_turn: dict[str, float] = {}
_retry_at: dict[str, float] = {}
_queue = threading.Lock()


class ConnectionDropped(ServiceError):  # noqa: N818
    """The server closed the connection before its reply was complete."""


class _Temporary(ServiceError):  # noqa: N818
    """Another attempt may succeed."""


def host_of(url: str) -> str:
    """With its port, and without any password. Empty if this is not a web address."""
    try:
        parts = urlsplit(url)
        host = f"{parts.hostname}:{parts.port}" if parts.port else parts.hostname or ""
    except ValueError:
        return ""
    return host if parts.hostname and parts.scheme in ("http", "https") else ""


def wait_for_turn(host: str, seconds_apart: float) -> None:
    with _queue:
        turn = max(time.monotonic(), _next_turn.get(host, 0), _retry_at.get(host, 0))
        _next_turn[host] = turn + seconds_apart
    time.sleep(max(0, turn - time.monotonic()))


@dataclass(kw_only=True)
class HttpClient:
    service: str
    """What messages call it, such as "The OSRM server"."""
    url: str
    timeout: float = 20
    tries: int = 3
    first_pause: float = 1
    seconds_apart: float = 0.01

    @property
    def host(self) -> str:
        return host_of(self.url)

    @property
    def name(self) -> str:
        return f"{self.service} at {self.host}"

    def fetch(
        self,
        url: str,
        *,
        method: str = "GET",
        headers: Mapping[str, str] | None = None,
        retry_drops: bool = True,
    ) -> "httpx.Response":
        """The whole reply. Its status is the caller's to check, unless it calls for a retry."""
        attempt = 1
        while True:
            try:
                with self.stream(url, method=method, headers=headers) as reply:
                    reply.read()
                    return reply
            except (_Temporary, ConnectionDropped) as error:
                if isinstance(error, ConnectionDropped) and not retry_drops:
                    raise
                self.pause_or_give_up(error, attempt)
            attempt += 1

    def pause_or_give_up(self, error: ServiceError, attempt: int) -> None:
        if not isinstance(error, _Temporary | ConnectionDropped):
            raise error
        if attempt >= self.tries:
            raise ServiceError(f"{error} It was tried {attempt} times.") from error
        self._check_retry_after()
        time.sleep(self.first_pause * 2 ** (attempt - 1))

    @contextmanager
    def stream(
        self, url: str, *, method: str = "GET", headers: Mapping[str, str] | None = None
    ) -> Iterator["httpx.Response"]:
        """One attempt. Every failure, also while the body is read, becomes a ServiceError."""
        import httpx
        from socksio import SOCKSError

        self._check_retry_after()
        wait_for_turn(self.host, self.seconds_apart)
        try:
            request = self._client.build_request(method, url, headers=headers)
            with closing(self._client.send(request, stream=True)) as reply:
                if (status := reply.status_code) == 429 or (status >= 500 and status != 501):
                    _retry_at[self.host] = time.monotonic() + _retry_after_s(reply.headers)
                    trouble = "is too busy" if status == 429 else "failed"
                    raise _Temporary(f"{self.name} {trouble} (HTTP {status}).")
                yield reply
        except httpx.TimeoutException as error:
            raise _Temporary(f"{self.name} did not answer within {self.timeout:g} s.") from error
        except (httpx.RemoteProtocolError, httpx.ReadError) as error:
            raise ConnectionDropped(f"{self.name} closed the connection too early.") from error
        except (httpx.HTTPError, httpx.InvalidURL, SOCKSError) as error:
            via = " through the proxy that is set" if self._uses_a_proxy else ""
            raise _Temporary(f"{self.name} cannot be reached{via} ({error!s:.150}).") from error

    def _check_retry_after(self) -> None:
        if (wait := _retry_at.get(self.host, 0) - time.monotonic()) > _LONGEST_WAIT_S:
            raise ServiceError(
                f"{self.name} is too busy, and asks us to wait. Try again in {ceil(wait / 60)} min."
            )

    @property
    def _uses_a_proxy(self) -> bool:
        from urllib.request import getproxies

        return not self._is_local and bool(getproxies().keys() & {"all", "http", "https"})

    @property
    def _is_local(self) -> bool:
        return urlsplit(self.url).hostname in _THIS_MACHINE

    @cached_property
    def _client(self) -> "httpx.Client":
        import httpx

        try:
            return httpx.Client(
                headers={"User-Agent": USER_AGENT},
                timeout=self.timeout,
                follow_redirects=True,
                # A proxy cannot reach a server on this machine. Given a transport, none is used.
                transport=httpx.HTTPTransport() if self._is_local else None,
            )
        except (ValueError, ImportError, httpx.InvalidURL) as error:
            raise ServiceError(
                f"{self.name} cannot be reached, because the proxy in ALL_PROXY, HTTPS_PROXY or "
                "HTTP_PROXY cannot be used. It must begin with http://, https:// or socks5://."
            ) from error


def _retry_after_s(headers: Mapping[str, str]) -> float:
    """The header gives seconds, or a date."""
    asked = headers.get("Retry-After", "").strip()
    if asked.isascii() and asked.isdecimal():
        return float(asked[:9])
    with suppress(ValueError):
        return parsedate_to_datetime(asked).timestamp() - time.time()
    return 0
