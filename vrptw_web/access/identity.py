"""Identifies the user of a request, and passes that identity to the dashboard."""

from collections.abc import Mapping
from urllib.parse import quote, unquote

from starlette.requests import HTTPConnection
from starlette.types import Scope

from vrptw_core.store import Actor, Database
from vrptw_core.store.accounts import Tokens, Users

ANYONE = Actor("Dashboard, with no sign-in")
SESSION_KEY = "secret"
_HEADER = "x-vrptw-user"


def visitor(request: HTTPConnection, users: Users) -> Actor | None:
    """None if sign-in is on, and the request has no valid session."""
    with users.database.reading():
        if not users.is_sign_in_on():
            return ANYONE
        return users.of_session(str(request.session.get(SESSION_KEY, "")))


def token_holder(request: HTTPConnection) -> Actor | None:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    holder = Tokens(Database()).holder(token.strip()) if scheme.lower() == "bearer" else None
    return holder and Actor(f"{holder.name} (API)", holder.role)


def for_the_dashboard(scope: Scope, actor: Actor) -> Scope:
    """Names the user in a header, since pages see only headers. A value sent in it is dropped."""
    headers = [(name, value) for name, value in scope["headers"] if name != _HEADER.encode()]
    if actor is not ANYONE:
        headers.append((_HEADER.encode(), f"{actor.role} {quote(actor.name)}".encode()))
    return {**scope, "headers": headers}


def signed_in(headers: Mapping[str, str]) -> Actor | None:
    """In the dashboard: the user that `for_the_dashboard` named, if any."""
    role, _, name = headers.get(_HEADER, "").partition(" ")
    return (
        Actor(unquote(name), "dispatcher" if role == "dispatcher" else "viewer") if name else None
    )
