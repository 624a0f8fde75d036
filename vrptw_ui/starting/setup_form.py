"""The first-time set-up: the depot, the drivers, their capacity and hours, and assumptions."""

import re
from dataclasses import dataclass

import streamlit as st

from vrptw_core import InputError, Scenario, VehicleType
from vrptw_core.dispatch.assumptions import Assumptions, likely_hours
from vrptw_core.dispatch.daily_upload import can_be_booked
from vrptw_core.files import overrides
from vrptw_core.files.exports.calls import vehicles_label
from vrptw_core.files.night_shifts import with_night_windows
from vrptw_core.files.preferences import with_preferences
from vrptw_core.model.clock import DAY
from vrptw_core.model.notices import listing
from vrptw_core.model.orders import Window, amount
from vrptw_core.model.units import Units

from .. import maps, widgets
from ..session_state import Workspace
from . import assumptions

_MAX_VEHICLES = 10_000


@dataclass(frozen=True, kw_only=True)
class Answers:
    """A field is None if the uploaded files already gave the answer."""

    depot: str | None
    fleet: VehicleType | None
    hours: Window | None
    values: Assumptions | None
    proposed: Assumptions
    assumed: list[str]

    def applied_to(self, workspace: Workspace) -> Scenario:
        scenario = _with_fleet(workspace.scenario, self.fleet, self.hours)
        if self.depot is not None:
            if not self.depot.strip():
                raise InputError("The depot is missing. Click the map, or type its coordinates.")
            crs = workspace.saved.upload.options.crs if workspace.saved.upload else None
            scenario = overrides.with_depot(
                scenario, overrides.parse_depot(self.depot, scenario, crs)
            )
        if self.values:
            scenario = self.values.applied_to(scenario, shown=self.proposed)
        return with_night_windows(with_preferences(scenario))


def ask(workspace: Workspace, clicked: tuple[float, float] | None) -> Answers:
    scenario, has_a_clock = workspace.scenario, can_be_booked(workspace.scenario)
    with widgets.row():
        depot = None if scenario.depots else _ask_depot(workspace, clicked)
        typed = ""
        if _has_no_shift(scenario):
            proposal = widgets.window_text(
                scenario, likely_hours(scenario) if has_a_clock else None
            )
            typed = st.text_input("Working hours", proposal, placeholder="any time", width=150)
    fleet = None
    if not scenario.lacks_a_fleet:
        fleets = listing(vehicles_label(kind, kind.count) for kind in scenario.vehicle_types)
        st.caption(widgets.text(f"From the file: {fleets}."))
    elif not scenario.unitless:
        fleet = _ask_fleet(scenario)
    hours = widgets.read_window(scenario, typed, "The working hours")
    staffed = _with_fleet(scenario, fleet, hours)
    counts = [kind.count for kind in staffed.vehicle_types]
    proposed = Assumptions.proposed(staffed, None if None in counts else sum(filter(None, counts)))
    values, assumed = None, []
    if has_a_clock:
        given = [name for name, value in vars(Assumptions.of(scenario)).items() if value]
        with st.container(border=True):
            st.markdown(":orange-badge[Assumptions] :small[You can change these now or later.]")
            values = assumptions.fields(scenario, proposed, f"first-{workspace.id}")
        assumed = [name for name in values.same_as(proposed) if name not in given]
    return Answers(
        depot=depot, fleet=fleet, hours=hours, values=values, proposed=proposed, assumed=assumed
    )


def _has_no_shift(scenario: Scenario) -> bool:
    is_open = all(depot.closes is None for depot in scenario.depots)
    return is_open and all(kind.shift_end is None for kind in scenario.vehicle_types)


def _with_fleet(scenario: Scenario, fleet: VehicleType | None, hours: Window | None) -> Scenario:
    kinds = [fleet] if fleet else list(scenario.vehicle_types)
    if hours:
        start, end = hours
        end = end + DAY if end is not None and end < start else end  # a night shift
        kinds = [
            kind.replace(shift_start=kind.shift_start or start, shift_end=end) for kind in kinds
        ]
    return with_preferences(scenario, vehicle_types=kinds)


def _ask_depot(workspace: Workspace, clicked: tuple[float, float] | None) -> str:
    key = f"depot-{workspace.id}"
    if clicked and st.session_state.get(f"{key}-click") != clicked:
        st.session_state.update({f"{key}-click": clicked, key: f"{clicked[0]}, {clicked[1]}"})
    is_geographic = maps.is_geographic(workspace.scenario)
    hint = "Click the map, or type latitude, longitude" if is_geographic else "x, y"
    return st.text_input("Where is the depot?", key=key, placeholder=hint)


def _ask_fleet(scenario: Scenario) -> VehicleType:
    capacity = []
    with widgets.row():
        drivers = st.text_input(
            "Drivers",
            placeholder="Ana, Bruno, Carmen; or a number",
            help="Type their names, or how many there are. Blank means as many as needed.",
        ).strip()
        for at, name in enumerate(scenario.dimensions):
            total = sum(amount(order.demand, at) for order in scenario.orders)
            capacity.append(
                st.number_input(
                    f"Capacity per vehicle ({widgets.text(name)})",
                    0.001,
                    1e9,
                    None,
                    1.0,
                    "%g",
                    placeholder="unlimited",
                    help=widgets.text(f"The orders add up to {Units(scenario).load(total, at)}."),
                    width=210,
                )
            )
    if re.fullmatch(r"[-+.\d]+", drivers):
        if not (drivers.isdecimal() and 1 <= int(drivers) <= _MAX_VEHICLES):
            raise InputError(f"The number of drivers must be from 1 to {_MAX_VEHICLES:,}.")
        return VehicleType.checked(id="van", count=int(drivers), capacity=capacity)
    names = [name.strip() for name in drivers.split(";" if ";" in drivers else ",") if name.strip()]
    return VehicleType.checked(id="van", count=len(names) or None, names=names, capacity=capacity)
