"""The routes under /d/TOKEN: one driver's route for one day, and that driver's reports."""

import datetime
from functools import cache
from importlib.resources import files
from typing import Annotated, Any, Literal, TypeVar

from fastapi import APIRouter, HTTPException, Request
from pydantic import BaseModel, Field, ValidationError
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from vrptw_core import InputError
from vrptw_core.dispatch.phones.sending import mark_seen
from vrptw_core.model.base import explain_invalid
from vrptw_core.store import Database
from vrptw_core.store.accounts import Users
from vrptw_core.store.driver_links import DriverLink, DriverLinks
from vrptw_core.store.driver_reports import DriverReport, DriverReports, ReportedOutcome
from vrptw_core.views.scripts import join_modules

from ..access.addresses import is_loopback
from ..pages import page
from ..rate_limits import RateLimit
from ..responses import Json, with_size_limit
from . import report_writer
from .view import view_of

router = APIRouter(prefix="/d/{token}")

_MAX_BODY_BYTES = 16 * 2**10
# High enough for a whole day of reports that were saved on the phone while it was offline.
_REPORTS_PER_LINK = RateLimit("reports", "600 per 10 minutes")
_MAX_REPORT_AGE = datetime.timedelta(days=7)
_REASONS = {
    "absent": "Nobody there",
    "refused": "Refused",
    "address": "Address not found",
    "access": "No access",
    "goods": "Goods damaged or missing",
    "time": "Out of time",
    "other": "",
}
_LINK_EXPIRED = {
    "en": ("This link no longer works", "It has expired or was withdrawn. Ask your dispatcher."),
    "es": ("Este enlace ya no funciona", "Ha caducado o se ha anulado. Pide otro a la oficina."),
}
Body = TypeVar("Body", bound=BaseModel)


class Tap(BaseModel):
    id: Annotated[str, Field(pattern=r"^[\w-]{1,64}$")]
    stop: str
    outcome: ReportedOutcome
    reason: Literal["absent", "refused", "address", "access", "goods", "time", "other"] = "other"
    note: Annotated[str, Field(max_length=500)] = ""
    age: Annotated[float, Field(allow_inf_nan=False)] = 0
    """Seconds since the tap. Unlike a time, this is right on a phone whose clock is wrong."""


class Seen(BaseModel):
    version: int


@router.get("")
def driver_page(request: Request, token: str) -> Response:
    try:
        database, link = _open(request, token)
    except HTTPException:
        language = "es" if request.headers.get("accept-language", "").startswith("es") else "en"
        title, text = _LINK_EXPIRED[language]
        return page("message.html", status=404, language=language, title=title, text=text)
    script = join_modules(__package__, "main.js")
    return page(
        "phones/page.html", style="phones/page.css", script=script, route=view_of(database, link)
    )


@router.get("/route")
def route(request: Request, token: str) -> Response:
    return Json(view_of(*_open(request, token)), headers={"Cache-Control": "no-store"})


@router.get("/offline.js")
def offline_script(request: Request, token: str) -> Response:
    _open(request, token)
    scope = f"{request.scope['root_path']}/d/{token}"
    headers = {"Service-Worker-Allowed": scope, "Cache-Control": "no-cache"}
    return Response(_service_worker(), media_type="text/javascript", headers=headers)


@router.post("/reports")
async def report(request: Request, token: str) -> dict[str, Any]:
    """Answers once the report is on disk."""
    now, body = datetime.datetime.now(), await with_size_limit(request, _MAX_BODY_BYTES).body()
    await run_in_threadpool(_store, request, token, body, now)
    return {"isStored": True}


@router.post("/seen")
async def seen(request: Request, token: str) -> dict[str, Any]:
    body = await with_size_limit(request, _MAX_BODY_BYTES).body()
    database, _ = await run_in_threadpool(_open, request, token)
    await run_in_threadpool(mark_seen, database, token, _read(Seen, body).version)
    return {"isStored": True}


def _store(request: Request, token: str, body: bytes, now: datetime.datetime) -> None:
    database, link = _open(request, token)
    tap, inbox = _read(Tap, body), DriverReports(database)
    _REPORTS_PER_LINK.check(token, message="Too many reports. Try again in a few minutes.")
    if tap.stop not in link.stops:
        if any(known.id == tap.id for known in inbox.of(link.date, link.driver)):
            return
        raise HTTPException(403, "That stop is not on your route.")
    age = datetime.timedelta(seconds=min(max(tap.age, 0), _MAX_REPORT_AGE.total_seconds()))
    words = (_REASONS[tap.reason] * (tap.outcome == "failed"), " ".join(tap.note.split()))
    stored = DriverReport(
        date=link.date,
        driver=link.driver,
        id=tap.id,
        stop=tap.stop,
        outcome=tap.outcome,
        note=": ".join(filter(None, words)),
        made_at=now - age,
    )
    report_writer.store(database, stored)


def _open(request: Request, token: str) -> tuple[Database, DriverLink]:
    """Finds the link, or raises 404. Without sign-in, links work only on this machine."""
    database = Database()
    with database.reading():
        link = DriverLinks(database).find(token)
        is_local = request.client is None or is_loopback(request.client.host)
        if link and (is_local or Users(database).is_sign_in_on()):
            return database, link
    raise HTTPException(404, _LINK_EXPIRED["en"][0] + ".")


def _read(kind: type[Body], body: bytes) -> Body:
    try:
        return kind.model_validate_json(body)
    except ValidationError as error:
        raise InputError(*explain_invalid(error, {})) from None


@cache
def _service_worker() -> str:
    return files(__package__).joinpath("scripts", "offline.js").read_text("utf-8")
