"""One baseline on Plan and in every study, and the studies that a release saved."""

import shutil

import pytest
from streamlit.testing.v1 import AppTest

from tests.cases import line
from tests.dispatch.firm import DATE, NEXT, SETUP, Firm
from vrptw_core import Order, Route, evaluate, jobs
from vrptw_core.examples import EXAMPLES
from vrptw_core.model.units import Units
from vrptw_core.store import Database, Scenarios, Studies
from vrptw_core.studies.findings import summary
from vrptw_core.studies.runner import StudyOptions
from vrptw_core.studies.study import Study
from vrptw_core.views.report import study_report
from vrptw_ui import example_plans, study_controls

from .test_pages import ROOT

SECTIONS = {
    "compare": "Compare",
    "depot": "Depot",
    "fleet": "Fleet",
    "windows": "Time windows",
    "customers": "Customers",
    "sensitivity": "Sensitivity",
    "trade-off": "Trade-offs",
    "buffer": "Robustness",
}


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr(example_plans, "_SECONDS", 0.3)

    def options(**given):
        """Stopped after a few runs, which is enough to settle the baseline and try a change."""
        runs = []
        brief = {"on_progress": lambda *_: runs.append(1), "should_stop": lambda: len(runs) > 8}
        return StudyOptions(
            **given | brief | {"seconds": None, "iterations": 5, "solver": "search"}
        )

    monkeypatch.setattr(study_controls, "StudyOptions", options)


def what_if(scenario):
    """As the main script, since AppTest loses clicks on any other page."""

    def page():
        from vrptw_ui import session_state, widgets
        from vrptw_ui.what_if import page

        workspace = session_state.current()
        widgets.show_messages()
        page.show(workspace)

    app = AppTest.from_function(page, default_timeout=120)
    app.query_params["scenario"] = scenario
    return app.run()


def plain(elements):
    return " ".join(each.value for each in elements).replace("\\", "").replace("*", "")


def run(app, kind, button=None):
    """Presses the button, and gives the study once the page shows it."""
    if button is None:
        app.session_state["section-what-if"] = SECTIONS[kind]
        app.run()
    app.button(key=button or f"run-{kind}").click().run()
    key = app.session_state["workspace"].id
    if job := jobs.find(f"{kind}-{key}"):
        assert job.ended.wait(120) and not job.error
    assert not app.run().exception and not app.error
    store = Studies(Database())
    return Study.from_json(store.open(max(store.titles(key, kind))))


LARGE = ("milk-uruguay", "edinburgh-couriers", "tenerife-fuels", "bogota-books")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in LARGE)) for name in EXAMPLES]
)
def test_every_section_starts_from_the_current_plan(name):
    app, plan = what_if(name), example_plans.plan_of(name)
    assert sum(button.key.startswith("question") for button in app.button if button.key) in (2, 3)
    for kind in SECTIONS:
        study = run(app, kind, "question-0" if kind == "compare" else None)
        assert [each.sequences for each in study.baseline] == [plan.sequences], kind
        assert f"Baseline: {summary(plan)}" in plain(app.markdown)
        assert "different baseline" not in plain(app.warning)
    shown = app.session_state["workspace"].current_plan
    assert Units(plan.scenario).objective(shown.objective) == Units(plan.scenario).objective(
        plan.objective
    )


def test_a_better_baseline_is_offered_to_plan_and_older_studies_say_that_they_are_older():
    scenario, store = line({"a": {"x": 10}, "b": {"x": 20}}), Scenarios(Database())
    key = store.create(scenario).id
    apart = [Route(vehicle=f"van-{n}", trips=[[order]]) for n, order in enumerate("ab", 1)]
    store.add_plan(key, evaluate(scenario, apart))
    app = what_if(key)
    run(app, "customers")
    assert "better plan for the same inputs: 40.0 km, 1 vehicle" in plain(app.markdown)
    app.button(key="adopt-customers").click().run()
    assert len(store.current_plan(key).routes) == 1
    assert "Baseline: 40.0 km, 1 vehicle" in plain(app.markdown) and not app.warning
    store.add_plan(key, evaluate(scenario, [apart[0]]))
    assert "different baseline (60.0 km, 2 vehicles)" in plain(app.run().warning)


def test_booked_days_without_plans_get_one_baseline_for_all_studies():
    for date in (DATE, NEXT):
        firm = Firm(date)
        firm.book.set_setup(SETUP)
        firm.add(*(Order(id=f"{date} {n}", lat=40 + n / 50, lon=-3.1, demand=9) for n in range(12)))
    app = what_if(firm.key)
    app.toggle(key="several-days").set_value(True).run()
    fleet, customers = run(app, "fleet"), run(app, "customers")
    assert fleet.days == [str(DATE), str(NEXT)]
    assert [p.sequences for p in fleet.baseline] == [p.sequences for p in customers.baseline]
    assert firm.plan is None
    app.button(key="adopt-customers").click().run()
    assert Firm(DATE).is_up_to_date and Firm(NEXT).is_up_to_date


def test_the_studies_of_the_first_release_still_show_and_print(tmp_path):
    (tmp_path / "data").mkdir()
    shutil.copy(ROOT / "tests/fixtures/dashboard-v1.db", tmp_path / "data/planner.db")
    app, store = what_if("65386ffe24cc"), Studies(Database())
    for section, words in {
        "Compare": "Demand ×1.2: total cost rises",
        "Sensitivity": "The largest effect is from",
        "Trade-offs": "The smallest fleet found",
        "Robustness": "With the buffer",
    }.items():
        app.session_state["section-what-if"] = section
        assert words in plain(app.run().info) and not app.exception and not app.error
    for key in (1, 2, 3, 4, 9, 10, 11):
        assert b"<table>" in study_report(Study.from_json(store.open(key)))
