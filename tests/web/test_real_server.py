"""The server as `vrptw app` starts it: who reaches what, and the manual's curl example."""

import datetime
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import httpx
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from tests.browser.driving import App
from tests.dispatch.firm import DATE, SETUP, Firm
from tests.dispatch.road import Road
from tests.needs import need
from tests.ui.waiting import until
from vrptw_core.store import data_folder
from vrptw_core.store.accounts import Tokens, Users
from vrptw_core.store.driver_links import DriverLinks
from vrptw_core.store.driver_reports import DriverReports
from vrptw_web.access import sign_in as sign_in_routes
from vrptw_web.api.application import description
from vrptw_web.phones import driver as driver_routes

from .forms import PASSWORD, sign_in
from .test_api import ORDERS, SMALL, TENERIFE

ROOT = Path(__file__).parents[2]
USERS, PROGRAMS = {"viewer", "dispatcher"}, {"viewer's token", "token"}
EVERYONE = {"nobody", "Ana", "Luis", "expired", "withdrawn", *USERS, *PROGRAMS}
TAP = {"json": {"id": "1", "stop": "order:1:a", "outcome": "done"}}
# Each route, what is sent to it, and who alone gets through. Order a is Ana's.
ACCESS = {
    "GET /healthz": ({}, EVERYONE),
    "GET /sign-in": ({}, EVERYONE),
    "POST /sign-in": ({}, set()),  # without the form's own token
    "GET /sign-out": ({}, USERS),
    "POST /sign-out": ({}, USERS),
    "GET /changes/{date}": ({}, USERS),
    "GET /": ({}, USERS),
    "GET /orders": ({}, USERS),
    "GET /favicon.png": ({}, USERS),
    "GET /_stcore/health": ({}, USERS),
    "GET /_stcore/host-config": ({}, USERS),
    "GET /_stcore/metrics": ({}, USERS),
    "GET /d/{token}": ({}, {"Ana", "Luis"}),
    "GET /d/{token}/route": ({}, {"Ana", "Luis"}),
    "GET /d/{token}/offline.js": ({}, {"Ana", "Luis"}),
    "POST /d/{token}/seen": ({"json": {"version": 1}}, {"Ana", "Luis"}),
    "POST /d/{token}/reports": (TAP, {"Ana"}),
    "GET /api/v1/openapi.json": ({}, PROGRAMS),
    "GET /api/v1/scenario.schema.json": ({}, PROGRAMS),
    "POST /api/v1/solve": ({"json": SMALL}, PROGRAMS),
    "GET /api/v1/jobs/{job}": ({}, {"token"}),
    "DELETE /api/v1/jobs/{job}": ({}, {"token"}),
    "GET /api/v1/days/{date}": ({}, PROGRAMS),
    "POST /api/v1/days/{date}/orders": ({"content": ORDERS}, {"token"}),
    "POST /api/v1/days/{date}/plan": ({"params": {"seconds": 0.1}}, {"token"}),
}


@pytest.fixture
def app():
    data_folder().mkdir()
    running = App(data_folder()).start()
    yield running
    running.kill()
    assert "Traceback" not in running.log.read_text()


def client_of(app, **options):
    return httpx.Client(base_url=app.url, trust_env=False, timeout=60, **options)


def socket_of(app, client, **options):
    sent = {"Cookie": "; ".join(f"{name}={value}" for name, value in client.cookies.items())}
    sent |= {name: value for name, value in client.headers.items() if name == "authorization"}
    url = f"ws://127.0.0.1:{app.port}/_stcore/stream"
    return connect(url, additional_headers=sent, proxy=None, **options)


def has_a_socket(app, client, **options):
    try:
        with socket_of(app, client, **options):
            return True
    except InvalidStatus:
        return False


def test_the_access_table_covers_every_route():
    own = (*sign_in_routes.router.routes, *driver_routes.router.routes)
    routes = {f"{method} {route.path}" for route in own for method in route.methods}
    routes |= {f"{m.upper()} {path}" for path, item in description()["paths"].items() for m in item}
    assert routes <= ACCESS.keys()


def test_access_control_before_and_after_sign_in_is_turned_on(app):
    """These checks share one server, because starting it takes longer than all of them."""
    check_that_only_known_host_names_and_proxies_are_accepted(app)
    check_that_an_open_page_is_closed_when_sign_in_is_turned_on(app)
    check_that_only_the_right_callers_get_through(app)


def check_that_only_the_right_callers_get_through(app):
    road = Road(routes={"van-1": ["ab"], "van-2": ["x"], "van-3": ["y"]})
    database, links = road.database, road.links
    past = datetime.datetime.now() - datetime.timedelta(seconds=1)
    old = replace(links["Ana"], token="e" * 24, driver="Ana, earlier", expires_at=past)
    DriverLinks(database).save(old)
    DriverLinks(database).withdraw(DATE, "Eva")
    secrets = {name: links[name].token for name in ("Ana", "Luis")}
    secrets |= {"expired": old.token, "withdrawn": links["Eva"].token}
    secrets |= {
        "token": Tokens(database).add("a"),
        "viewer's token": Tokens(database).add("b", "viewer"),
    }
    clients = {name: client_of(app) for name in EVERYONE}
    for role in USERS:
        Users(database).add(role, role, PASSWORD)
        assert sign_in(clients[role], role).status_code == 303
    for name, secret in secrets.items():  # each tries its secret both as a token and as a link
        clients[name].headers["Authorization"] = f"Bearer {secret}"
    job = clients["token"].post("/api/v1/solve", json=SMALL).json()["job"]

    for route, (sent, allowed) in ACCESS.items():
        method, path = route.split()
        answers = {
            name: client.request(
                method, path.format(date=DATE, job=job, token=secrets.get(name, "x" * 24)), **sent
            ).status_code
            for name, client in clients.items()
        }
        assert {name for name, status in answers.items() if status < 400} == allowed, route
        assert max(answers.values()) < 500, route
    assert {name for name, client in clients.items() if has_a_socket(app, client)} == USERS
    assert not has_a_socket(app, clients["viewer"], origin="http://localhost:9")
    for path in (
        "/media/a.csv",
        "/component/a/index.html",
        "/static/a.js",
        "/_stcore/upload_file/a",
    ):
        assert clients["nobody"].get(path).status_code == 401
    for path in ("/d/../", "/d/%2e%2e/_stcore/health", "/healthz/../_stcore/health", "/d/a/b/c"):
        raw = {"target": path.encode()}
        assert clients["nobody"].get("/", extensions=raw).status_code == 404
    assert not DriverReports(database).of(DATE, "Luis")
    assert not any(secret in app.log.read_text() for secret in (*secrets.values(), PASSWORD))


def check_that_an_open_page_is_closed_when_sign_in_is_turned_on(app):
    with socket_of(app, client_of(app)) as socket, pytest.raises(ConnectionClosed):
        Users(Firm().book.database).add("Marta", "dispatcher", PASSWORD)
        time.sleep(1.1)
        socket.send(b"")
        socket.recv(timeout=30)


def check_that_only_known_host_names_and_proxies_are_accepted(app):
    hosts = {
        f"{name}:{app.port}": 200 for name in ("localhost", "127.0.0.1", "[::1]", "LOCALHOST")
    } | {
        f"rebound.example:{app.port}": 403,
        f"localhost.example:{app.port}": 403,
        f"127.0.0.1.example:{app.port}": 403,
        "routes.example": 200,
        "routes.example:8443": 200,
    }
    client = client_of(app)
    assert {host: client.get("/", headers={"Host": host}).status_code for host in hosts} == hosts


def test_a_report_survives_a_crash_and_ctrl_c_ends_a_solve_quietly(app):
    road = Road()
    assert client_of(app).post(f"/d/{road.links['Ana'].token}/reports", **TAP).is_success
    app.kill()
    app.start()
    until(lambda: road.outcomes == {"a": "done"})

    token = {"Authorization": f"Bearer {Tokens(Firm().book.database).add('erp')}"}
    assert (
        client_of(app).post("/api/v1/solve?seconds=300", content=TENERIFE, headers=token).is_success
    )
    app.process.send_signal(signal.SIGINT)
    assert app.process.wait(60) == 0


def test_the_curl_examples_of_the_manual(app):
    need(shutil.which("curl"), "curl on the PATH")
    firm = Firm(datetime.date(2030, 3, 4))
    firm.book.set_setup(SETUP)
    blocks = re.findall(r"```sh\n(.+?)```", (ROOT / "docs/http-api.md").read_text("utf-8"), re.S)
    script = "\necho\n".join(blocks).replace("http://localhost:8501", app.url)
    script = script.replace("./run", f"'{sys.executable}' -m vrptw_core.cli")
    printed = subprocess.check_output(
        ["bash", "-ec", script], cwd=ROOT, env=os.environ | {"NO_PROXY": "*", "no_proxy": "*"}
    )
    solved = json.loads(printed.splitlines()[0])
    assert (solved["state"], solved["result"]["totals"]["stops"]) == ("done", 31)
    until(lambda: firm.plan)
    assert firm.scenario.orders
