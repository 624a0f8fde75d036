"""Helpers for all routes: JSON responses, errors as sentences, and request size limits."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import Message

from vrptw_core import InputError
from vrptw_core.store import Conflict, NotAllowed, StoreError

_STATUS = ((NotAllowed, 403), (Conflict, 409), (StoreError, 503), (InputError, 422))


class Json(JSONResponse):
    def render(self, content: Any) -> bytes:
        """Escapes non-ASCII text, because a message may quote text that is not valid Unicode."""
        return json.dumps(content, allow_nan=False, separators=(",", ":")).encode()


class Refusal(BaseModel):
    """Why a request was not carried out."""

    detail: str = Field(description="All the problems, one on each line.")
    problems: list[str] = Field(description="One sentence for each thing to fix.")


def refusal(status: int, problems: Sequence[str], headers: Mapping[str, str] | None = None) -> Json:
    return Json({"detail": "\n".join(problems), "problems": list(problems)}, status, headers)


def explain_errors(app: FastAPI) -> None:
    @app.exception_handler(InputError)
    async def bad_input(_: Request, error: InputError) -> Json:
        return refusal(next(n for kind, n in _STATUS if isinstance(error, kind)), error.problems)

    @app.exception_handler(RequestValidationError)
    async def bad_request(_: Request, error: RequestValidationError) -> Json:
        places = ((" ".join(map(str, e["loc"][1:] or e["loc"])), e["msg"]) for e in error.errors())
        return refusal(422, [f"{where}: {message}." for where, message in places])

    @app.exception_handler(HTTPException)
    async def refused(_: Request, error: HTTPException) -> Json:
        return refusal(error.status_code, [error.detail], error.headers)


def with_size_limit(request: Request, max_bytes: int) -> Request:
    """Returns a request that raises 413 after `max_bytes` are read, whatever its headers say."""
    count = 0
    size = f"{max_bytes // 2**20} MB" if max_bytes >= 2**20 else f"{max_bytes // 2**10} kB"

    async def receive() -> Message:
        nonlocal count
        message = await request.receive()
        count += len(message.get("body", b""))
        if count > max_bytes:
            raise HTTPException(413, f"The request is too large; the limit is {size}.")
        return message

    return Request(request.scope, receive)
