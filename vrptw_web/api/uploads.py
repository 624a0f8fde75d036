"""Reads the file that a request carries."""

from pathlib import PureWindowsPath

from fastapi import Request
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException

from vrptw_core import InputError
from vrptw_core.files.sheets.sheet import MAX_BYTES

from ..rate_limits import RateLimit
from ..responses import with_size_limit

UPLOADS_PER_TOKEN = RateLimit("uploads", "120 per minute")
_FORM_OVERHEAD = 2**16


async def file_of(request: Request, usual_name: str) -> tuple[str, bytes]:
    """The one file of a multipart form, or else the body itself."""
    message = f"A token may send at most {UPLOADS_PER_TOKEN.amount} files per minute."
    UPLOADS_PER_TOKEN.check(request.state.actor.name, message=message)
    request = with_size_limit(request, MAX_BYTES + _FORM_OVERHEAD)
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return usual_name, await request.body()
    try:
        async with request.form() as form:
            sent = [value for _, value in form.multi_items() if isinstance(value, UploadFile)]
            if len(sent) != 1 or len(form.multi_items()) != 1:
                raise InputError("Send one file and no other field; put options in the URL.")
            name = "".join(filter(str.isprintable, PureWindowsPath(sent[0].filename or "").name))
            return name or usual_name, await sent[0].read()
    except HTTPException as error:
        if error.status_code != 400:
            raise
        raise InputError(f"The upload is not a valid form: {error.detail}") from None
