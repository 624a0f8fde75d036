"""Customers to add or remove, for a comparison that shows what a contract would cost."""

from collections.abc import Iterator
from statistics import median

import streamlit as st

from vrptw_core import InputError, Order, Scenario
from vrptw_core.files.overrides import parse_depot
from vrptw_core.model.units import counted
from vrptw_core.studies import questions
from vrptw_core.studies.decisions.known_customers import customers_of
from vrptw_core.studies.experiment import Change

from .. import maps, widgets
from ..upload import additions
from .study_inputs import StudyInputs

_PENDING = "prospects"


def ask(inputs: StudyInputs, key: str) -> list[Change]:
    changes = list(_lost(inputs, key))
    with widgets.row():
        changes += _one_more(inputs.scenario, key)
    return changes + list(_from_a_file(inputs, key))


def _lost(inputs: StudyInputs, key: str) -> Iterator[Change]:
    scenarios = [day.scenario for day in inputs.days.values()]
    customers = widgets.by_label([customer[0][1] for customer in customers_of(scenarios)])
    if lost := st.multiselect("Customers to remove", customers, key=f"{key}-lost"):
        yield questions.remove_customers([customers[label] for label in lost], len(scenarios))


def _one_more(scenario: Scenario, key: str) -> Iterator[Change]:
    if scenario.travel.matrix:  # a matrix has no distances for a new place
        return
    name = st.text_input("Customer to add", placeholder="Name", key=f"{key}-name")
    hint = maps.coordinate_names(scenario)
    position = st.text_input("Position", placeholder=hint, key=f"{key}-position")
    orders = scenario.orders
    is_pickup = sum(any(o.pickup) - any(o.demand) for o in orders) > 0
    field, verb = ("pickup", "Pick up") if is_pickup else ("demand", "Deliver")
    amounts = [
        st.number_input(
            f"{verb} ({widgets.text(unit)})", 0.0, 1e9, 0.0, 1.0, "%g", key=f"{key}-{at}"
        )
        for at, unit in enumerate(scenario.dimensions)
    ]
    usual = float(median(order.service_min for order in orders))
    service = st.number_input(
        "Service time (min)", 0.0, 1e4, usual, 1.0, "%g", key=f"{key}-service"
    )
    window = st.text_input("Time window", placeholder="any time", key=f"{key}-window")
    if name.strip() and not position.strip():
        raise InputError(f"Enter the position of {name}, as {hint}.")
    if position.strip():
        order = Order.checked(
            id=name.strip() or "New customer",
            **parse_depot(position, scenario, what="position"),
            **{field: amounts},
            service_min=service,
            windows=widgets.read_windows(scenario, window, "The time window"),
        )
        yield questions.add_customers([order], scenario.dimensions)


def _from_a_file(inputs: StudyInputs, key: str) -> Iterator[Change]:
    file = st.file_uploader("Or a file of customers to add", key=f"{key}-file")
    if file is None:
        return
    if (upload := additions.reviewed(inputs.workspace, file, _PENDING)) is None:
        raise InputError("Check how the file of customers was read, or remove it.")
    reading = upload.reading
    reading.require_every_row()
    if not reading.orders:
        raise InputError("The file has no orders.")
    st.caption(
        widgets.listed(
            [
                f"{counted(len(reading.orders), 'order')} will be added to each day.",
                *reading.notices,
                *reading.flags,
            ]
        )
    )
    yield questions.add_customers(reading.orders, reading.dimensions)
