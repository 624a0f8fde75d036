"""The gate and the sign-in form."""

import pytest

from vrptw_core.store import Database, data_folder
from vrptw_core.store.accounts import Users

from .conftest import ORIGIN, client_at
from .forms import PASSWORD, sign_in, submit


@pytest.fixture
def vera():
    Users(Database()).add("Véra", "viewer", PASSWORD)


def test_with_no_user_there_is_no_sign_in(client):
    assert client.get("/").text == "nobody"
    assert client.get("/sign-in").headers["location"] == "/"


def test_signing_in_leads_to_the_page_that_was_asked_for(client, vera):
    form = client.get("/orders?scenario=a", headers={"Accept": "text/html"}).headers["location"]
    answer = sign_in(client, "véra", path=form)
    assert answer.headers["location"] == "/orders?scenario=a"
    assert "httponly; samesite=lax" in answer.headers["set-cookie"]
    assert client.get("/").text == "viewer V%C3%A9ra"


@pytest.mark.parametrize(
    "wanted", ["//example.com", "/%5Cexample.com", "https://example.com", "/%09/a"]
)
def test_signing_in_never_redirects_to_another_site(client, vera, wanted):
    assert sign_in(client, "Véra", path=f"/sign-in?next={wanted}").headers["location"] == "/"


def test_a_browser_cannot_name_the_user_itself(client):
    forged = {"X-Vrptw-User": "dispatcher Eve"}
    assert client.get("/", headers=forged).text == "nobody"
    Users(Database()).add("Vera", "viewer", PASSWORD)
    assert client.get("/", headers=forged).status_code == 401
    sign_in(client, "Vera")
    assert client.get("/", headers=forged).text == "viewer Vera"


def test_a_copied_cookie_stops_working_after_signing_out(client, vera):
    sign_in(client, "Véra")
    cookie = client.cookies["vrptw_session"]
    submit(client, "/sign-out")
    assert client.get("/", headers={"Cookie": f"vrptw_session={cookie}"}).status_code == 401


def test_guessing_is_slowed_down_without_locking_the_user_out_elsewhere(client, vera):
    assert [sign_in(client, "Véra", "wrong").status_code for _ in range(6)] == [401] * 5 + [429]
    refused = sign_in(client, "Véra")
    assert refused.status_code == 429 and int(refused.headers["retry-after"]) > 200
    assert sign_in(client_at("127.0.0.2"), "Véra").status_code == 303


def test_an_unknown_name_gets_the_same_answer_and_stays_text(client, vera):
    answer = sign_in(client, '"><script>')
    assert "The name or the password is wrong." in answer.text and "<script>" not in answer.text


def test_forms_from_other_sites_are_refused(client, vera):
    assert client.post("/sign-in", data={"name": "Véra", "password": PASSWORD}).status_code == 403
    assert sign_in(client, "Véra", headers={"Origin": "http://localhost:9"}).status_code == 403
    assert sign_in(client, "Véra", headers={"Origin": ORIGIN}).status_code == 303
    client.post("/sign-out")
    assert client.get("/").status_code == 200
    assert client.put("/_stcore/upload_file/a/b", headers={"Origin": "null"}).status_code == 403


def test_behind_tls_the_cookie_is_for_tls_only(client, vera):
    proxied = {"Host": "routes.example.com", "Origin": "https://routes.example.com"}
    token = client.get("/sign-in").text.split('name="form_token" value="')[1].split('"')[0]
    fields = {"form_token": token, "name": "Véra", "password": PASSWORD}
    cookie = {"Cookie": f"vrptw_session={client.cookies['vrptw_session']}"}
    answer = client.post("/sign-in", data=fields, headers=proxied | cookie)
    assert answer.headers["set-cookie"].endswith("; secure")


def test_an_unreadable_database_lets_nobody_in(client):
    data_folder().mkdir()
    (data_folder() / "planner.db").write_text("not a database, but long enough to look at" * 9)
    answer = client.get("/")
    assert answer.status_code == 503 and "cannot be used" in answer.text
    assert client.get("/healthz").status_code == 200


def test_under_a_base_path(vera):
    client = client_at(base_path="/planner")
    form = client.get("/planner/", headers={"Accept": "text/html"}).headers["location"]
    assert sign_in(client, "Véra", path=form).headers["location"] == "/planner/"
    assert client.get("/planner/healthz").text == "ok"
