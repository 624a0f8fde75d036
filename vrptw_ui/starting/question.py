"""The form with the "Plan routes" button. It asks for whatever is missing before planning."""

from collections.abc import Callable

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.dispatch.morning import suits_a_day
from vrptw_core.model import Place
from vrptw_core.views.order_summary import in_one_line

from .. import maps, widgets
from ..plan import solving
from ..session_state import Workspace
from . import morning, setup_form

Step = Callable[[Workspace], None]


def is_needed(space: Workspace) -> bool:
    scenario = space.scenario
    needs_a_fleet = scenario.lacks_a_fleet and not scenario.unitless
    return space.saved.is_draft or not scenario.depots or (needs_a_fleet and not space.date)


def ask(space: Workspace, before_planning: Step = lambda _: None) -> None:
    left, right = st.columns([6, 5], gap="medium")
    with right:
        clicked = pick_depot(space, height=520)
    with left:
        title = "Before planning"
        if is_for_a_day(space):
            title = "Plan the day" if space.setup.open() else "First-time set-up"
        st.subheader(title, anchor=False)
        st.caption(widgets.text(in_one_line(space.scenario)))
        form(space, clicked, before_planning)


def pick_depot(space: Workspace, *, height: int) -> tuple[float, float] | None:
    scenario, setup = space.scenario, _setup_in_use(space)
    shown = scenario.model_copy(update={"depots": setup.depots}) if setup else scenario
    return maps.pick_point(shown, "question-map", height=height)


def form(space: Workspace, clicked: tuple[float, float] | None, before_planning: Step) -> None:
    """Asks only for what neither the files nor the set-up provide."""
    scenario, setup, is_a_day = space.scenario, _setup_in_use(space), is_for_a_day(space)
    with widgets.problems():
        day = morning.ask(space, setup) if is_a_day else None
        answers = None if setup else setup_form.ask(space, clicked)
        if not is_a_day and needs_positions(space):
            look_up_button(space, before_planning)
        with st.container(horizontal=True, vertical_alignment="center"):
            is_pressed = st.button("Plan routes", type="primary", icon=":material/play_arrow:")
            if space.saved.is_draft and suits_a_day(scenario) and not space.is_viewer:
                st.checkbox(
                    "Plan as a what-if only",
                    key=f"what-if-{space.id}",
                    help="Try these orders without changing your daily plans or your set-up.",
                )
        if not is_pressed:
            return
        before_planning(space)
        scenario = answers.applied_to(space) if answers else space.scenario
        if day:
            morning.start(space, day, new_setup=scenario if answers else None)
        else:
            space.store.keep_as_what_if(space.id)
            space.open(space.id)
            space.change(morning.with_setup(scenario, setup) if setup else scenario)
        if answers and space.date:
            space.setup.set_assumed(answers.assumed)
        if not needs_positions(space):
            solving.start(space)
        st.switch_page("pages/plan.py")


def needs_positions(space: Workspace) -> bool:
    return not space.scenario.travel.matrix and any(
        map(_has_only_an_address, space.scenario.places)
    )


def look_up_button(space: Workspace, before: Step = lambda _: None) -> None:
    st.warning("Some places have only an address, and no coordinates.")
    if st.button("Look up the addresses", icon=":material/search:"):
        before(space)
        st.session_state["section-travel"] = "Addresses"
        st.switch_page("pages/travel.py")


def _has_only_an_address(place: Place) -> bool:
    return place.lat is None and place.x is None and bool(place.address)


def is_for_a_day(space: Workspace) -> bool:
    is_a_trial = space.is_viewer or st.session_state.get(f"what-if-{space.id}")
    return space.saved.is_draft and suits_a_day(space.scenario) and not is_a_trial


def _setup_in_use(space: Workspace) -> Scenario | None:
    """A what-if uses the set-up too, unless it has its own depot or its orders are far away."""
    scenario = space.scenario
    setup = space.setup.open() if space.saved.is_draft and suits_a_day(scenario) else None
    if setup is None or is_for_a_day(space):
        return setup
    return None if scenario.depots or morning.is_far_from(setup, scenario) else setup
