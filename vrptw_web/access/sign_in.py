"""Signing in and out."""

import math
import re
import secrets

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, Request
from starlette.responses import RedirectResponse, Response

from vrptw_core.model.units import counted
from vrptw_core.store import Database
from vrptw_core.store.accounts import Users

from ..pages import page
from ..rate_limits import RateLimit
from ..responses import with_size_limit
from .identity import ANYONE, SESSION_KEY

router = APIRouter()

_LARGEST_FORM = 16 * 2**10
# The first limit stops password guessing. The others stop guessing from many addresses, or against
# many names.
_PER_NAME_AND_ADDRESS = RateLimit("sign-in by name and address", "5 per 5 minutes")
_PER_NAME = RateLimit("sign-in by name", "50 per hour")
_PER_ADDRESS = RateLimit("sign-in by address", "30 per 5 minutes")
# Checking a password takes 64 MB and a core.
_hashing = CapacityLimiter(2)


@router.get("/sign-in")
async def sign_in_page(request: Request) -> Response:
    return _redirect_to_next(request) if request.state.actor else _form(request)


@router.post("/sign-in")
async def sign_in(request: Request) -> Response:
    fields = await _fields(request)
    if fields is None:
        return _form(request, "This form has expired. Sign in again.", status=403)
    name, address = fields.get("name", "").strip(), request.client.host if request.client else ""
    # Counted before the password is checked, so that guesses sent at once do not slip through.
    for limit, key in (
        (_PER_NAME_AND_ADDRESS, (address, name.casefold())),
        (_PER_ADDRESS, (address,)),
        (_PER_NAME, (name.casefold(),)),
    ):
        if wait := limit.seconds_to_wait(*key):
            problem = f"Too many attempts. Try again in {counted(math.ceil(wait / 60), 'minute')}."
            response = _form(request, problem, name, status=429)
            response.headers["Retry-After"] = str(wait)
            return response
    secret = await to_thread.run_sync(
        lambda: Users(Database()).sign_in(name, fields.get("password", "")), limiter=_hashing
    )
    if secret is None:
        return _form(request, "The name or the password is wrong.", name, status=401)
    _PER_NAME_AND_ADDRESS.clear(address, name.casefold())
    request.session.clear()
    request.session[SESSION_KEY] = secret
    return _redirect_to_next(request)


@router.get("/sign-out")
async def sign_out_page(request: Request) -> Response:
    if request.state.actor is ANYONE:
        return _redirect_to_next(request)
    return page("access/sign_out.html", actor=request.state.actor, form_token=_form_token(request))


@router.post("/sign-out")
async def sign_out(request: Request) -> Response:
    base = request.scope["root_path"]
    if await _fields(request) is None:
        return RedirectResponse(f"{base}/sign-out", 303)
    secret = request.session.get(SESSION_KEY, "")
    await to_thread.run_sync(lambda: Users(Database()).sign_out(secret))
    request.session.clear()
    return RedirectResponse(f"{base}/sign-in", 303)


def _form_token(request: Request) -> str:
    """The CSRF token. Only this server's page knows it, so no other site can submit the form."""
    if "form_token" not in request.session:
        request.session["form_token"] = secrets.token_urlsafe(16)
    return str(request.session["form_token"])


async def _fields(request: Request) -> dict[str, str] | None:
    """The form's fields. None if its CSRF token is wrong."""
    async with with_size_limit(request, _LARGEST_FORM).form(max_files=0) as form:
        fields = {name: str(value) for name, value in form.items()}
    given = fields.get("form_token", "")
    return (
        fields if given.isascii() and secrets.compare_digest(given, _form_token(request)) else None
    )


def _form(request: Request, problem: str = "", name: str = "", *, status: int = 200) -> Response:
    return page(
        "access/sign_in.html",
        status=status,
        problem=problem,
        name=name,
        form_token=_form_token(request),
    )


def _redirect_to_next(request: Request) -> Response:
    """Redirects to the page that was requested, if it is on this server."""
    wanted = request.query_params.get("next", "")
    is_ours = re.fullmatch(r"/(?![/\\])[!-~]*", wanted)
    return RedirectResponse(wanted if is_ours else f"{request.scope['root_path']}/", 303)
