"""Seeded requests that Schemathesis makes from the OpenAPI description, valid and not."""

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from starlette.applications import Starlette

from tests.dispatch.road import Road
from vrptw_web.access.gate import Gate
from vrptw_web.api import jobs as api_jobs
from vrptw_web.api import uploads
from vrptw_web.api.application import description
from vrptw_web.rate_limits import RateLimit
from vrptw_web.routes import routes

PLACES = {"depots": [{"id": "D", "x": 0, "y": 0}], "orders": [{"id": "a", "x": 3, "y": 4}]}
OPERATIONS = [(method, path) for path, item in description()["paths"].items() for method in item]


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_no_request_gives_a_500_or_an_undescribed_reply(api, monkeypatch, method, path):
    monkeypatch.setattr(api_jobs, "JOBS_PER_TOKEN", RateLimit("jobs", "9999 per minute"))
    monkeypatch.setattr(uploads, "UPLOADS_PER_TOKEN", RateLimit("uploads", "9999 per minute"))
    Road()
    gate = Gate(Starlette(), routes=routes, is_on_loopback=False)
    token = {"Authorization": api.headers["Authorization"]}
    schema = schemathesis.openapi.from_asgi("/api/v1/openapi.json", gate, headers=token)
    del schema.raw_schema["security"]  # or it would make up tokens, and get no further than 401
    operation = schema[path][method]

    @seed(1)
    @settings(
        max_examples=50,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of([operation.as_strategy(generation_mode=m) for m in GenerationMode]))
    def check(case):
        if path.endswith("solve") and isinstance(case.body, dict) and len(case.body) % 2:
            case.body |= PLACES  # or hardly any scenario would reach the solver
        answer = case.call(headers=token)
        assert answer.status_code < 500 and answer.status_code != 401
        assert str(answer.status_code) in description()["paths"][path][method]["responses"]
        operation.validate_response(answer)
        if answer.status_code == 202:
            assert "unexpectedly" not in api.delete(f"/api/v1/jobs/{answer.json()['job']}").text

    check()
