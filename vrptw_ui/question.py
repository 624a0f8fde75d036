"""The short question for a file that names no depot, or no fleet."""

from collections.abc import Callable

import streamlit as st

from vrptw_core import Depot, InputError, Scenario, VehicleType
from vrptw_core.files import overrides
from vrptw_core.files.nights import with_night_windows
from vrptw_core.files.preferences import with_preferences
from vrptw_core.model.clock import DAY, parse_clock
from vrptw_core.model.orders import amount
from vrptw_core.model.units import Units
from vrptw_core.views.order_summary import in_one_line

from . import maps, widgets
from .plan import solving
from .workspace import Workspace

_LAST_DEPOT = "last_depot"


def is_needed(scenario: Scenario) -> bool:
    return not scenario.depots or (_lacks_a_fleet(scenario) and not scenario.unitless)


def _lacks_a_fleet(scenario: Scenario) -> bool:
    return scenario.vehicle_types == (VehicleType(),)


def can_plan(space: Workspace) -> bool:
    if space.scenario.orders and space.scenario.depots:
        return True
    st.info(
        "This needs orders and a depot. Add them on the Orders page, or choose an example above."
    )
    return False


def ask(space: Workspace) -> None:
    with st.container(border=True):
        left, right = st.columns([2, 3], gap="medium")
        with right:
            clicked = pick_depot(space, height=430)
        with left:
            st.subheader("Before planning", anchor=False)
            if space.saved.upload:
                st.caption(widgets.text(in_one_line(space.scenario)))
            form(space, clicked)


def pick_depot(space: Workspace, *, height: int) -> tuple[float, float] | None:
    return maps.pick_point(space.scenario, "question-map", height=height)


def form(
    space: Workspace,
    clicked: tuple[float, float] | None,
    before_planning: Callable[[Workspace], None] = lambda _: None,
) -> None:
    """Asks only for what the scenario lacks."""
    with widgets.problems():
        if any(
            place.lat is None and place.x is None and place.address
            for place in space.scenario.places
        ):
            st.warning("Some places have only an address.")
            if st.button("Look the addresses up", icon=":material/search:"):
                before_planning(space)
                st.session_state["section-travel"] = "Addresses"
                st.switch_page("pages/travel.py")
        where = None if space.scenario.depots else _ask_depot(space, clicked)
        is_fleet_needed = _lacks_a_fleet(space.scenario) and is_needed(space.scenario)
        fleet = _ask_fleet(space) if is_fleet_needed else None
        if st.button("Plan routes", type="primary", icon=":material/play_arrow:"):
            scenario = _with_depot(space, *where) if where else space.scenario
            space.change(with_preferences(scenario, vehicle_types=[fleet]) if fleet else scenario)
            before_planning(space)
            solving.start(space)
            st.switch_page("pages/plan.py")


def _ask_depot(space: Workspace, clicked: tuple[float, float] | None) -> tuple[str, str, str]:
    key, is_geographic = f"depot-{space.id}", maps.is_geographic(space.scenario)
    if clicked and st.session_state.get(f"{key}-click") != clicked:
        st.session_state.update({f"{key}-click": clicked, key: f"{clicked[0]}, {clicked[1]}"})
    hint = "Click the map, or type latitude, longitude" if is_geographic else "x, y"
    point = st.text_input("Where is the depot?", key=key, placeholder=hint)
    if is_geographic and (last := space.database.setting(_LAST_DEPOT)):
        st.button(
            f"Use the last depot ({widgets.text(last)})",
            type="tertiary",
            on_click=st.session_state.update,
            args=({key: last},),
        )
    has_windows = space.scenario.settings.default_window or any(
        order.windows or (order.origin and order.origin.windows) for order in space.scenario.orders
    )
    left, right = st.columns(2)
    opens = left.text_input(
        "Opens", "08:00" if is_geographic and not has_windows else "", placeholder="any time"
    )
    return point, opens, right.text_input("Closes", placeholder="any time")


def _with_depot(space: Workspace, point: str, opens: str, closes: str) -> Scenario:
    if not point.strip():
        raise InputError("Say where the depot is: click the map, or type its coordinates.")
    upload = space.saved.upload
    place = overrides.parse_depot(point, space.scenario, upload.options.crs if upload else None)
    scenario = overrides.with_depot(space.scenario, place)
    try:
        hours = {
            name: parse_clock(time)
            for name, time in (("opens", opens), ("closes", closes))
            if time.strip()
        }
    except ValueError as error:
        raise InputError(f"The depot's opening or closing time {error}.") from None
    if hours.get("closes", DAY) < hours.get("opens", 0) < DAY:  # a night shift
        hours["closes"] += DAY
    depot: Depot = scenario.depots[0].replace(**hours)
    if "lat" in place:
        space.database.set_setting(_LAST_DEPOT, f"{depot.lat}, {depot.lon}")
    return with_night_windows(scenario.replace(depots=[depot]))


def _ask_fleet(space: Workspace) -> VehicleType:
    scenario, columns = space.scenario, st.columns(2)
    count = columns[0].number_input(
        "How many vehicles?", 1, 10_000, None, placeholder="as many as needed"
    )
    capacity = []
    for at, name in enumerate(scenario.dimensions):
        total = sum(amount(order.demand, at) for order in scenario.orders)
        capacity.append(
            columns[(at + 1) % 2].number_input(
                f"Capacity of each ({widgets.text(name)})",
                0.001,
                1e9,
                None,
                1.0,
                "%g",
                placeholder="unlimited",
                help=widgets.text(f"The orders add up to {Units(scenario).load(total, at)}."),
            )
        )
    return VehicleType.checked(id="van", count=count, capacity=capacity)
