"""The form with the "Plan routes" button. It asks for whatever is missing before planning."""

from collections.abc import Callable

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.dispatch.daily_upload import can_be_booked
from vrptw_core.model import Place
from vrptw_core.views.order_summary import order_summary_line

from .. import maps, widgets
from ..plan import solve_job
from ..session_state import Workspace
from . import day_form, setup_form

Step = Callable[[Workspace], None]


def is_needed(workspace: Workspace) -> bool:
    scenario = workspace.scenario
    needs_a_fleet = scenario.lacks_a_fleet and not scenario.unitless
    return workspace.saved.is_draft or not scenario.depots or (needs_a_fleet and not workspace.date)


def ask(workspace: Workspace, before_planning: Step = lambda _: None) -> None:
    left, right = st.columns([6, 5], gap="medium")
    with right:
        clicked = pick_depot(workspace, height=520)
    with left:
        title = "Before planning"
        if is_for_a_day(workspace):
            title = "Plan the day" if workspace.setup.open() else "First-time set-up"
        st.subheader(title, anchor=False)
        st.caption(widgets.text(order_summary_line(workspace.scenario)))
        form(workspace, clicked, before_planning)


def pick_depot(workspace: Workspace, *, height: int) -> tuple[float, float] | None:
    scenario, setup = workspace.scenario, _setup_in_use(workspace)
    shown = scenario.model_copy(update={"depots": setup.depots}) if setup else scenario
    return maps.pick_point(shown, "question-map", height=height)


def form(workspace: Workspace, clicked: tuple[float, float] | None, before_planning: Step) -> None:
    """Asks only for what neither the files nor the set-up provide."""
    scenario, setup, is_a_day = (
        workspace.scenario,
        _setup_in_use(workspace),
        is_for_a_day(workspace),
    )
    with widgets.problems():
        day = day_form.ask(workspace, setup) if is_a_day else None
        answers = None if setup else setup_form.ask(workspace, clicked)
        if not is_a_day and needs_positions(workspace):
            look_up_button(workspace, before_planning)
        with st.container(horizontal=True, vertical_alignment="center"):
            is_pressed = st.button("Plan routes", type="primary", icon=":material/play_arrow:")
            if workspace.saved.is_draft and can_be_booked(scenario) and not workspace.is_viewer:
                st.checkbox(
                    "Plan as a what-if only",
                    key=f"what-if-{workspace.id}",
                    help="Try these orders without changing your daily plans or your set-up.",
                )
        if not is_pressed:
            return
        before_planning(workspace)
        scenario = answers.applied_to(workspace) if answers else workspace.scenario
        if day:
            day_form.start(workspace, day, new_setup=scenario if answers else None)
        else:
            workspace.store.keep_as_what_if(workspace.id)
            workspace.open(workspace.id)
            workspace.change(day_form.with_setup(scenario, setup) if setup else scenario)
        if answers and workspace.date:
            workspace.setup.set_assumed(answers.assumed)
        if not needs_positions(workspace):
            solve_job.start(workspace)
        st.switch_page("pages/plan.py")


def needs_positions(workspace: Workspace) -> bool:
    return not workspace.scenario.travel.matrix and any(
        map(_has_only_an_address, workspace.scenario.places)
    )


def look_up_button(workspace: Workspace, before: Step = lambda _: None) -> None:
    st.warning("Some places have only an address, and no coordinates.")
    if st.button("Look up the addresses", icon=":material/search:"):
        before(workspace)
        st.session_state["section-travel"] = "Addresses"
        st.switch_page("pages/travel.py")


def _has_only_an_address(place: Place) -> bool:
    return place.lat is None and place.x is None and bool(place.address)


def is_for_a_day(workspace: Workspace) -> bool:
    is_a_trial = workspace.is_viewer or st.session_state.get(f"what-if-{workspace.id}")
    return workspace.saved.is_draft and can_be_booked(workspace.scenario) and not is_a_trial


def _setup_in_use(workspace: Workspace) -> Scenario | None:
    """A what-if uses the set-up too, unless it has its own depot or its orders are far away."""
    scenario = workspace.scenario
    setup = workspace.setup.open() if workspace.saved.is_draft and can_be_booked(scenario) else None
    if setup is None or is_for_a_day(workspace):
        return setup
    return None if scenario.depots or day_form.is_far_from(setup, scenario) else setup
