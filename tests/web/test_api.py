"""The HTTP API, as another program uses it."""

import json
import threading

import jsonschema
import pytest

from tests.dispatch.firm import DATE, SETUP, Firm
from tests.dispatch.road import Road, order
from tests.mixed_day import mixed_plan
from tests.ui.waiting import until
from vrptw_core import InputError, jobs, load, solve
from vrptw_core.examples import DATA_FOLDER
from vrptw_core.files.exports import plan_as_dict
from vrptw_core.files.scenario_file import scenario_as_dict
from vrptw_core.store import Database
from vrptw_core.store.accounts import Tokens
from vrptw_core.store.change_log import changes_to
from vrptw_web.api import jobs as api_jobs
from vrptw_web.api import uploads
from vrptw_web.rate_limits import RateLimit

TENERIFE = (DATA_FOLDER / "tenerife.json").read_bytes()
SMALL = {
    "format_version": 1,
    "depots": [{"id": "D", "x": 0, "y": 0}],
    "orders": [{"id": "a", "x": 3, "y": 4, "demand": 2}],
    "unitless": True,
}
ORDERS = b"id,lat,lon,kg\na,40.1,-3,6\nb,40.2,-3,6\n"
DAY = f"/api/v1/days/{DATE}"


def job_of(answer):
    assert answer.status_code == 202, answer.text
    return f"/api/v1/jobs/{answer.json()['job']}"


def ended(api, job):
    until(lambda: api.get(job).json()["state"] in ("done", "failed"))
    return api.get(job).json()


@pytest.fixture
def busy_queue(monkeypatch):
    """A solve of the dashboard's has the only place."""
    monkeypatch.setenv(jobs.LIMIT_VARIABLE, "1")
    may_end = threading.Event()
    job = jobs.start("solve-elsewhere", "", lambda _: may_end.wait())
    yield may_end
    jobs.stop_all()
    may_end.set()
    job.ended.wait()


def test_the_result_is_that_of_the_command_line(api, tmp_path):
    answer = ended(api, job_of(api.post("/api/v1/solve?seconds=0.2", json=SMALL)))
    (tmp_path / "a.json").write_text(json.dumps(SMALL))
    expected = plan_as_dict(solve(load(tmp_path / "a.json"), seconds=0.2))
    assert answer["state"] == "done" and answer["result"].keys() == expected.keys()
    assert answer["result"]["routes"] == expected["routes"]


@pytest.mark.parametrize(
    "wrong",
    [
        {"orders": [{"id": "a", "x": 1, "y": 1, "demand": -1, "colour": "red"}]},
        {"orders": [{"id": "a", "x": 1, "y": 1}, {"id": "b"}]},
        {"depots": []},
    ],
)
def test_bad_input_gets_the_sentences_of_the_command_line(api, tmp_path, wrong):
    (tmp_path / "a.json").write_text(json.dumps(SMALL | wrong))
    with pytest.raises(InputError) as refusal:
        solve(load(tmp_path / "a.json"))
    answer = api.post("/api/v1/solve", json=SMALL | wrong)
    assert (answer.status_code, answer.json()["problems"]) == (422, list(refusal.value.problems))


def test_stopping_keeps_the_best_plan(api):
    job = job_of(api.post("/api/v1/solve?seconds=300", content=TENERIFE))
    until(lambda: api.get(job).json()["state"] == "running")
    api.delete(job)
    result = ended(api, job)["result"]
    assert result["routes"] and result["seconds"] < 300


def test_jobs_queue_behind_dashboard_solves_and_are_private_to_their_token(api, busy_queue):
    first, second = (job_of(api.post("/api/v1/solve", json=SMALL)) for _ in range(2))
    other = {"Authorization": f"Bearer {Tokens(Database()).add('other')}"}
    assert api.delete(first, headers=other).status_code == 404
    assert api.get(first).json()["state"] == "queued"
    assert api.delete(second).json()["state"] == "failed"
    busy_queue.set()
    assert ended(api, first)["state"] == "done"


def test_limits_on_size_time_and_rate(api, busy_queue):
    assert api.post("/api/v1/solve", content=iter([b" " * 2**20] * 21)).status_code == 413
    assert api.post("/api/v1/solve?seconds=301", json=SMALL).status_code == 422
    waiting = [job_of(api.post("/api/v1/solve", json=SMALL)) for _ in range(20)]
    assert "20 unfinished" in api.post("/api/v1/solve", json=SMALL).json()["detail"]
    for job in waiting[:11]:
        api.delete(job)
    answers = [api.post("/api/v1/solve", json=SMALL) for _ in range(11)]
    assert [answer.status_code for answer in answers] == [202] * 10 + [429]
    assert 0 < int(answers[-1].headers["retry-after"]) <= 60


def test_uploads_are_limited_for_each_token(api, monkeypatch):
    monkeypatch.setattr(uploads, "UPLOADS_PER_TOKEN", RateLimit("uploads", "1 per minute"))
    other = {"Authorization": f"Bearer {Tokens(Database()).add('other')}"}
    answers = [api.post("/api/v1/solve", content=b"", headers=who) for who in ({}, {}, other)]
    assert [answer.status_code for answer in answers] == [422, 429, 422]
    assert 0 < int(answers[1].headers["retry-after"]) <= 60


def test_a_job_with_no_time_limit_still_ends(api, monkeypatch):
    monkeypatch.setattr(api_jobs, "LONGEST_SECONDS", -api_jobs._STOPS_WITHIN_SECONDS)
    assert ended(api, job_of(api.post("/api/v1/solve", content=TENERIFE)))["result"]["seconds"] < 30


def test_booking_and_planning_a_day(api):
    assert "No depot and fleet" in api.post(f"{DAY}/plan").json()["detail"]
    firm = Firm()
    firm.book.set_setup(SETUP)
    assert api.post(f"{DAY}/orders", files={"file": ("a.csv", ORDERS)}).json()["added"] == 2
    again = api.post(f"{DAY}/orders", content=ORDERS).json()
    assert (again["added"], again["known"]) == (0, 2)
    assert api.get(DAY).json()["plan"] is None
    result = ended(api, job_of(api.post(f"{DAY}/plan?seconds=0.1")))["result"]
    day = api.get(DAY).json()
    assert day["plan"]["routes"] == result["routes"] and result["postponed"] == []
    assert day["is_up_to_date"] and firm.states == {"a": "planned", "b": "planned"}
    assert {change.who for change in changes_to(firm.book.database, DATE)} == {"erp (API)"}


def test_a_file_with_a_bad_row_books_nothing_and_a_guess_can_be_overruled(api):
    answer = api.post(f"{DAY}/orders", content=ORDERS + b"c,north,-3,6\n")
    assert answer.status_code == 422 and "north" in answer.json()["detail"]
    assert not Firm().states
    api.post(f"{DAY}/orders", params={"column": "kg=service_min"}, content=ORDERS)
    assert [order.service_min for order in Firm().scenario.orders] == [6, 6]


def test_a_plan_that_is_stopped_early_postpones_nothing(api):
    firm = Firm()
    firm.book.set_setup(SETUP)
    firm.add(*(order(f"o{n}", demand=50) for n in range(6)))  # three fit
    job = job_of(api.post(f"{DAY}/plan?seconds=300"))
    until(lambda: api.get(job).json()["state"] == "running")
    api.delete(job)
    assert ended(api, job)["result"]["postponed"] == []
    assert len(ended(api, job_of(api.post(f"{DAY}/plan?seconds=0.1")))["result"]["postponed"]) == 3


def test_unusual_requests(api):
    cut = '[{"id": "s", "name": "\\\\ud83d \\ud83d\\ude00 \\ud83d", "lat": 40, "lon": -3.1}]'
    assert api.post(f"{DAY}/orders", content=cut).json()["added"] == 1
    assert Firm().scenario.orders[0].name == "\\ud83d 😀 \ufffd"
    assert "no parameter 'secs'; it takes seconds" in api.post("/api/v1/solve?secs=1").text
    broken = {"Content-Type": "multipart/form-data; boundary=a"}
    assert api.post(f"{DAY}/orders", content=b"zzz", headers=broken).status_code == 422
    job_of(api.post("/api/v1/solve", json=SMALL | {"$schema": "scenario.schema.json"}))


def test_a_day_is_planned_by_one_job_at_a_time(api, busy_queue):
    Road()
    job_of(api.post(f"{DAY}/plan"))
    assert api.post(f"{DAY}/plan").status_code == 409


def test_a_days_progress_distinguishes_reported_from_assumed_stops(api):
    road = Road()
    road.tap("Ana", "a", "08:30", "failed", note="Closed")
    road.advance("08:35")
    progress = api.get(DAY).json()["progress"]
    found = {each.pop("id"): tuple(each.values()) for each in progress["orders"]}
    assert found["a"] == ("failed", "Ana", True, 510, "Closed")
    assert found["x"] == ("done", "Luis", False, None, "")
    assert (progress["now"], progress["counts"]["planned"]) == (515, 4)


def test_the_schema_accepts_valid_files_and_refuses_a_misspelling(api):
    schema = jsonschema.Draft202012Validator(api.get("/api/v1/scenario.schema.json").json())
    road, plan = Road(), mixed_plan()
    road.tap("Ana", "a", "08:30")
    files = [json.loads(file.read_text("utf-8")) for file in DATA_FOLDER.glob("*.json")]
    files += [scenario_as_dict(plan.scenario, plan.sequences), scenario_as_dict(road.scenario)]
    for file in [*files, SMALL | {"routes": [{"vehicle": "vehicle-1", "trips": [["a"]]}]}]:
        schema.validate(file)
    assert not schema.is_valid(SMALL | {"order": []})
