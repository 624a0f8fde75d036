"""The middleware for every request. Once a user exists, all but the open paths need a session."""

import time
from functools import partial
from urllib.parse import quote

from starlette.concurrency import run_in_threadpool
from starlette.middleware.sessions import SessionMiddleware
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from vrptw_core import InputError
from vrptw_core.store import Actor, Database
from vrptw_core.store.accounts import SESSION_LASTS, Users

from ..responses import refusal
from . import identity
from .addresses import PUBLIC_URL_VARIABLE, is_cross_site, is_dns_rebinding

_OPEN = ("healthz", "d")
"""These need no session. The routes of a driver's link check its token themselves."""
_OWN_PAGES = ("sign-in", "sign-out", "changes")
_RECHECK_SECONDS = 1
_POLICY_VIOLATION = 1008
_UNKNOWN_NAME = f"The host name is not known here. Use localhost, or set {PUBLIC_URL_VARIABLE}."
_NO_TOKEN = "Send an API token as 'Authorization: Bearer TOKEN'; `vrptw token add` creates one."


class Gate:
    def __init__(
        self, app: ASGIApp, *, routes: ASGIApp, is_on_loopback: bool, base_path: str = ""
    ) -> None:
        """`app` is the dashboard, and `routes` answers everything else."""
        self.dashboard, self.routes = app, routes
        self.is_on_loopback, self.base_path = is_on_loopback, base_path

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.dashboard(scope, receive, send)
            return
        try:
            app = await self._choose(HTTPConnection(scope))
        except InputError as error:  # without the database, no user can be identified
            app = _refuse(PlainTextResponse(str(error), 503))
        await app(scope, receive, send)

    async def _choose(self, request: HTTPConnection) -> ASGIApp:
        section = self._section(request)
        if self.is_on_loopback and is_dns_rebinding(request):
            return _refuse(PlainTextResponse(_UNKNOWN_NAME, 403))
        if section in _OPEN:
            return self._own_routes
        if section == "api":
            if (holder := await run_in_threadpool(identity.token_holder, request)) is None:
                return _refuse(refusal(401, [_NO_TOKEN], {"WWW-Authenticate": "Bearer"}))
            request.state.actor = holder
            return self._own_routes
        is_https = request.scope["scheme"] == "https"
        users, cookie_key = await run_in_threadpool(_users_and_cookie_key)
        return SessionMiddleware(
            partial(self._with_a_session, users),
            cookie_key,
            session_cookie="vrptw_session",
            max_age=int(SESSION_LASTS.total_seconds()),
            https_only=is_https or request.headers.get("origin", "").startswith("https:"),
        )

    async def _with_a_session(
        self, users: Users, scope: Scope, receive: Receive, send: Send
    ) -> None:
        request = HTTPConnection(scope)
        section, is_reading = self._section(request), scope.get("method") in ("GET", "HEAD")
        request.state.actor = actor = await run_in_threadpool(identity.visitor, request, users)
        if actor is not identity.ANYONE and not is_reading and is_cross_site(request):
            app = _refuse(PlainTextResponse("This request came from another site.", 403))
        elif section == "sign-in" or (actor and section in _OWN_PAGES):
            app = self._own_routes
        elif actor is None:
            app = _refuse(self._asking_to_sign_in(request))
        else:
            app, scope = self.dashboard, identity.for_the_dashboard(scope, actor)
            if scope["type"] == "websocket":
                receive = _while_signed_in(request, users, actor, receive, send)
        await app(scope, receive, send)

    async def _own_routes(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self.routes({**scope, "root_path": self.base_path}, receive, send)

    def _section(self, request: HTTPConnection) -> str:
        path = request.scope["path"]
        is_ours = path.startswith(f"{self.base_path}/")
        return path.removeprefix(self.base_path).split("/")[1] if is_ours else ""

    def _asking_to_sign_in(self, request: HTTPConnection) -> Response:
        if request.scope.get("method") != "GET" or "html" not in request.headers.get("accept", ""):
            return PlainTextResponse("You are not signed in. Reload the page to sign in.", 401)
        query = request.scope["query_string"].decode("latin-1")
        wanted = quote(request.scope["path"]) + f"?{query}" * bool(query)
        return RedirectResponse(f"{self.base_path}/sign-in?next={quote(wanted, safe='')}", 303)


def _users_and_cookie_key() -> tuple[Users, str]:
    users = Users(Database())
    return users, users.cookie_key()


def _refuse(response: Response) -> ASGIApp:
    async def app(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": _POLICY_VIOLATION})
        else:
            await response(scope, receive, send)

    return app


def _while_signed_in(
    request: HTTPConnection, users: Users, actor: Actor, receive: Receive, send: Send
) -> Receive:
    """Closes an open page's WebSocket when its session ends, or when sign-in is turned on."""
    checked_at = time.monotonic()

    async def guarded() -> Message:
        nonlocal checked_at
        message = await receive()
        is_due = time.monotonic() > checked_at + _RECHECK_SECONDS
        if is_due and message["type"] == "websocket.receive":
            if await run_in_threadpool(identity.visitor, request, users) != actor:
                await send({"type": "websocket.close", "code": _POLICY_VIOLATION})
                return {"type": "websocket.disconnect", "code": _POLICY_VIOLATION}
            checked_at = time.monotonic()
        return message

    return guarded
