"""All that is answered beside the dashboard. `access/gate.py` stands in front of it."""

import datetime

from fastapi import FastAPI
from starlette.middleware.gzip import GZipMiddleware
from starlette.responses import PlainTextResponse, Response

from vrptw_core.store import Database, Scenarios, day_key

from .access import sign_in
from .api.application import api
from .phones import driver
from .replies import Json, explain_errors

routes = FastAPI(openapi_url=None, default_response_class=Json, redirect_slashes=False)
routes.add_middleware(GZipMiddleware, compresslevel=5)
explain_errors(routes)
routes.include_router(sign_in.router)
routes.include_router(driver.router)
routes.mount("/api/v1", api)


@routes.api_route("/healthz", methods=["GET", "HEAD"])
async def health() -> Response:
    return PlainTextResponse("ok")


@routes.get("/changes/{date}")
def changes(date: datetime.date) -> Response:
    """The planning board asks for this, which is far cheaper than running its page."""
    store, key = Scenarios(Database()), day_key(date)
    with store.database.reading():
        stamp = f"{key} {store.revision(key)} {store.plans.current(key)}"
    return PlainTextResponse(stamp, headers={"Cache-Control": "no-store"})
