"""All routes other than the dashboard. Requests pass through `access/gate.py` first."""

import datetime

from fastapi import FastAPI
from starlette.middleware.gzip import GZipMiddleware
from starlette.responses import PlainTextResponse, Response

from vrptw_core.store import Database, Scenarios, day_key

from .access import sign_in
from .api.application import api
from .phones import driver
from .responses import Json, explain_errors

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
    """A version stamp for the planning board to poll. This is far cheaper than a page rerun."""
    store, key = Scenarios(Database()), day_key(date)
    with store.database.reading():
        stamp = f"{key} {store.revision(key)} {store.plans.current(key)}"
    return PlainTextResponse(stamp, headers={"Cache-Control": "no-store"})
