"""The daily questions: which date the orders are for, and which drivers are working."""

import datetime
from dataclasses import dataclass

import numpy as np
import streamlit as st

from vrptw_core import Scenario
from vrptw_core.dispatch import daily_upload
from vrptw_core.dispatch.assumptions import Assumptions
from vrptw_core.dispatch.plan_history import latest
from vrptw_core.files.conversion import with_fleet_of
from vrptw_core.files.exports.calls import name_and_id, vehicle_name
from vrptw_core.model.notices import listing
from vrptw_core.model.units import counted
from vrptw_core.store import day_key
from vrptw_core.travel.estimate import great_circle_km

from .. import widgets
from ..day import time_now
from ..session_state import Workspace

_MAX_CHECKBOXES = 30
_FAR_KM = 200


@dataclass(frozen=True, kw_only=True)
class Answers:
    date: datetime.date
    off: list[str]
    replacing: list[str]
    new_fleet: Scenario | None
    """The set-up with the drivers that came with the upload."""


def ask(workspace: Workspace, setup: Scenario | None) -> Answers:
    scenario = workspace.scenario
    dates = sorted({order.date for order in scenario.orders if order.date})
    likely = daily_upload.likely_date(workspace.book, scenario)
    with st.container(horizontal=True, vertical_alignment="center"):
        date = st.date_input(
            "Delivery date",
            likely,
            key=f"date-{workspace.id}-{likely}",
            format="YYYY-MM-DD",
            width=150,
            label_visibility="collapsed",
            disabled=len(dates) == 1 and all(order.date for order in scenario.orders),
        )
        booked = len(workspace.book.on(date))
        joins = f", which has {counted(booked, 'order')} already" if booked else ""
        others = " Orders for other dates are booked on those dates." if set(dates) - {date} else ""
        st.markdown(f"**{widgets.day_name(date)}**{joins}.{others}", width="stretch")
    replacing = daily_upload.corrections(workspace.book, workspace.saved, date) if booked else []
    if replacing and not st.checkbox(
        f"Replace the {counted(len(replacing), 'booked order')} with the same id", True
    ):
        replacing = []
    if lacking := daily_upload.no_longer_listed(workspace.book, workspace.saved, date):
        names = widgets.text(listing(map(name_and_id, lacking), 4))
        st.caption(
            f"Already booked, but not in this file: {names}. They stay until you cancel them."
        )
    if setup is None:
        return Answers(date=date, off=[], replacing=replacing, new_fleet=None)
    if is_far_from(setup, scenario):
        st.warning(
            "These orders are far from your depot. If this is only a test, plan them as a what-if."
        )
    elif scenario.depots and scenario.depots[0].spot not in {depot.spot for depot in setup.depots}:
        st.caption("The file's depot is not used: every day starts from the depot of your set-up.")
    new_fleet = _new_fleet(scenario, setup)
    day = latest(workspace.store, day_key(date)).scenario
    off = (
        []
        if day.progress
        else _ask_who_is_unavailable(new_fleet or day, f"works-{workspace.id}-{date}")
    )
    return Answers(date=date, off=off, replacing=replacing, new_fleet=new_fleet)


def start(workspace: Workspace, answers: Answers, *, new_setup: Scenario | None) -> None:
    """Books the upload, and opens its day."""
    key = day_key(answers.date)
    with workspace.database.writing():
        if setup := new_setup or answers.new_fleet:
            workspace.setup.save(setup)
        workspace.setup.apply_to(answers.date)
        booking = daily_upload.start_day(
            workspace.book,
            workspace.saved,
            answers.date,
            off=answers.off,
            replacing=answers.replacing,
            now=time_now.assumed(Workspace(workspace.database, latest(workspace.store, key))),
        )
    workspace.open(key)
    if booking.known or len(booking.dates) > 1:
        widgets.tell(str(booking))


def with_setup(scenario: Scenario, setup: Scenario) -> Scenario:
    """Gives a what-if the set-up's depots and settings, and its fleet if the what-if has none."""
    fleet = setup if scenario.lacks_a_fleet else _with_drivers(setup, scenario)
    return with_fleet_of(scenario, fleet).replace(settings=setup.settings, travel=setup.travel)


def is_far_from(setup: Scenario, scenario: Scenario) -> bool:
    points = [(order.lat, order.lon) for order in scenario.orders if order.lat is not None]
    if not points:
        return False
    places = [np.median(np.array(points), axis=0), *((d.lat, d.lon) for d in setup.depots)]
    return bool(great_circle_km(np.array(places, float))[0, 1:].min() > _FAR_KM)


def _new_fleet(scenario: Scenario, setup: Scenario) -> Scenario | None:
    if scenario.lacks_a_fleet:
        return None
    changed = _with_drivers(setup, scenario)
    is_wanted = changed.vehicle_types != setup.vehicle_types and st.checkbox(
        "Use the drivers of this upload from now on", True
    )
    return changed if is_wanted else None


def _with_drivers(setup: Scenario, scenario: Scenario) -> Scenario:
    """The set-up with the file's drivers. Rates and hours that the file lacks stay the same."""
    usual, homes = setup.vehicle_types[0], {depot.id for depot in setup.depots}
    kinds = [
        kind.replace(
            depot=kind.depot if kind.depot in homes else None,
            shift_start=kind.shift_start if kind.shift_end else usual.shift_start,
            shift_end=kind.shift_end or usual.shift_end,
        )
        for kind in scenario.vehicle_types
    ]
    bare = setup.model_copy(
        update={"vehicle_types": tuple(kinds), "dimensions": scenario.dimensions}
    )
    return Assumptions.of(setup).applied_to(bare)


def _ask_who_is_unavailable(day: Scenario, key: str) -> list[str]:
    names = {vehicle: vehicle_name(day, vehicle) for vehicle in day.vehicles}
    off = [vehicle for vehicle in names if vehicle in day.unavailable]
    if len(names) > _MAX_CHECKBOXES:
        return st.multiselect("Unavailable drivers", names, off, names.__getitem__, key)
    if names:
        st.markdown("**Who is working?** :small[Untick drivers who are unavailable.]")
    with st.container(horizontal=True):
        return [
            vehicle
            for vehicle, name in names.items()
            if not st.checkbox(widgets.text(name), vehicle not in off, f"{key}-{vehicle}")
        ]
