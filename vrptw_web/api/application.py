"""The API, and its OpenAPI description. The gate has checked a request's token by now."""

import json
from functools import cache
from typing import Any

from fastapi import Depends, FastAPI, Request

from vrptw_core import InputError
from vrptw_core.files.scenario_file import scenario_schema
from vrptw_core.model.notices import listing, quoted

from ..responses import Json, Refusal, explain_errors
from . import days, jobs, solving

_REFUSALS = {
    401: "There is no valid token.",
    403: "A token with the viewer role cannot change a day.",
    404: "There is no such job.",
    409: "The day is already being planned.",
    413: "The file is over 20 MB.",
    422: "The input cannot be used.",
    429: "The token has reached a limit; see Retry-After.",
    503: "The database cannot be used.",
}


def _no_unknown_parameters(request: Request) -> None:
    """Refuses unknown query parameters, since a misspelt one would be silently ignored."""
    operations = (each for item in description()["paths"].values() for each in item.values())
    own = (each for each in operations if each["operationId"] == request.scope["route"].name)
    known = [p["name"] for each in own for p in each.get("parameters", ()) if p["in"] == "query"]
    if unknown := [name for name in request.query_params if name not in known]:
        there = f"it takes {listing(known, 20)}" if known else "it takes none"
        raise InputError(f"This route has no parameter {quoted(unknown)}; {there}.")


api = FastAPI(
    title="Route planner",
    version="1",
    description="Every request needs a token from `vrptw token add NAME`.",
    openapi_url=None,
    default_response_class=Json,
    redirect_slashes=False,
    dependencies=[Depends(_no_unknown_parameters)],
    responses={code: {"model": Refusal, "description": why} for code, why in _REFUSALS.items()},
    generate_unique_id_function=lambda route: route.name,
)
explain_errors(api)
for part in (solving, jobs, days):
    api.include_router(part.router)


@api.get("/openapi.json", include_in_schema=False)
def get_description(request: Request) -> Json:
    base = request.scope["root_path"].removesuffix("/api/v1")
    return Json(description() | ({"servers": [{"url": base}]} if base else {}))


@cache
def description() -> dict[str, Any]:
    found = api.openapi()
    file = json.loads(json.dumps(scenario_schema()).replace("#/$defs/", "#/components/schemas/"))
    del file["$schema"]
    parts = file.pop("$defs") | {"ScenarioFile": file}
    assert parts.keys().isdisjoint(found["components"]["schemas"])
    return found | {
        "paths": {f"/api/v1{path}": item for path, item in found["paths"].items()},
        "components": {
            "schemas": found["components"]["schemas"] | parts,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
        "security": [{"token": []}],
    }
