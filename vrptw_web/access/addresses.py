"""Checks on where a request comes from, and on the host name that it uses."""

import ipaddress
import os
from urllib.parse import SplitResult, urlsplit

from starlette.requests import HTTPConnection

from vrptw_core import InputError

PUBLIC_URL_VARIABLE = "VRPTW_PUBLIC_URL"


def public_url() -> str:
    """The URL at which phones reach the server. Empty if it is not set."""
    url = os.environ.get(PUBLIC_URL_VARIABLE, "").strip().rstrip("/")
    if url and not (url.startswith(("http://", "https://")) and _split(url).hostname):
        raise InputError(
            f"{PUBLIC_URL_VARIABLE} must be an address such as https://routes.example.com, "
            f"not '{url}'."
        )
    return url


def is_loopback(host: str | None) -> bool:
    name = (host or "").lower().strip("[]").removesuffix(".")
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        return name == "localhost" or name.endswith(".localhost")
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def is_dns_rebinding(request: HTTPConnection) -> bool:
    """Detects DNS rebinding on a loopback server: an unknown host name with the server's own port.

    A reverse proxy is not affected, because it passes on its own host name and port.
    """
    name, _, port = request.headers.get("host", "").rpartition(":")
    if not (name and port.isdecimal()) or (name.startswith("[") and not name.endswith("]")):
        name, port = request.headers.get("host", ""), "80"
    own_port = (request.scope.get("server") or ("", None))[1]
    is_known = is_loopback(name) or name.lower() == _split(public_url()).hostname
    return port.lstrip("0") == str(own_port) and not is_known


def is_cross_site(request: HTTPConnection) -> bool:
    """Whether a browser says that another site's page made the request."""
    if (origin := request.headers.get("origin")) is None:
        return request.headers.get("sec-fetch-site") in ("cross-site", "same-site")
    own = {request.headers.get("host", "").lower(), _split(public_url()).netloc.lower()} - {""}
    return _split(origin).netloc.lower() not in own


def _split(url: str) -> SplitResult:
    try:
        return urlsplit(url)
    except ValueError:
        return urlsplit("")
