import pytest
from starlette.responses import PlainTextResponse
from starlette.testclient import TestClient

from vrptw_core.store import Database
from vrptw_core.store.accounts import Tokens
from vrptw_web.access.gate import Gate
from vrptw_web.rate_limits import clear_all_counts
from vrptw_web.routes import routes

ORIGIN = "http://localhost:8501"


async def dashboard(scope, receive, send):
    """In the place of Streamlit, it says who it was told is signed in."""
    user = dict(scope["headers"]).get(b"x-vrptw-user", b"nobody")
    await PlainTextResponse(user)(scope, receive, send)


def client_at(address="127.0.0.1", **options):
    gate = Gate(dashboard, routes=routes, **{"is_on_loopback": True, **options})
    return TestClient(gate, ORIGIN, follow_redirects=False, client=(address, 50000))


@pytest.fixture(autouse=True)
def fresh_rate_limits():
    clear_all_counts()


@pytest.fixture
def client():
    return client_at()


@pytest.fixture
def api(client):
    client.headers["Authorization"] = f"Bearer {Tokens(Database()).add('erp')}"
    return client
