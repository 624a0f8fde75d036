"""The route that solves a scenario file. It stores nothing."""

from typing import Any

from fastapi import APIRouter, Request
from starlette.concurrency import run_in_threadpool

from vrptw_core import InputError, Scenario, solve
from vrptw_core.files.exports import plan_as_dict
from vrptw_core.files.scenario_file import read_scenario, scenario_schema
from vrptw_core.files.sheets import check_size
from vrptw_core.files.sheets.decoding import decode
from vrptw_core.solvers import DEFAULT_SOLVER, find_solver
from vrptw_core.travel.matrices import check_places

from ..responses import Json
from .jobs import JobOptions, Seconds, submit
from .schemas import Started
from .uploads import file_of

router = APIRouter()

_BODY = {"application/json": {"schema": {"$ref": "#/components/schemas/ScenarioFile"}}}


@router.post(
    "/solve",
    status_code=202,
    response_model=Started,
    openapi_extra={"requestBody": {"required": True, "content": _BODY}},
)
async def solve_scenario(request: Request, seconds: Seconds = None) -> Json:
    """Starts a job that plans the scenario file in the body."""
    scenario = await run_in_threadpool(_read, *await file_of(request, "The request's body"))

    def work(options: JobOptions) -> dict[str, Any]:
        return plan_as_dict(solve(scenario, seconds=seconds, **options))

    return submit(request.state.actor, work)


@router.get("/scenario.schema.json")
def get_scenario_schema() -> dict[str, Any]:
    """The JSON Schema of scenario files."""
    return scenario_schema()


def _read(name: str, data: bytes) -> Scenario:
    """Validates the scenario now, so that bad input gets a 422 and not a failed job."""
    check_size(name, len(data))
    scenario = read_scenario(name, decode(name, data, None)[0], is_limited=True)[0]
    check_places(scenario)
    if refusal := find_solver(DEFAULT_SOLVER).refusal(scenario):
        raise InputError(refusal)
    return scenario
