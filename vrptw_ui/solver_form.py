"""Choosing a solver and its parameters."""

from typing import Any

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.solvers import SOLVERS, Solver
from vrptw_core.solvers.rules import rules_used

from . import widgets


def refusals(scenario: Scenario) -> dict[str, str]:
    used = rules_used(scenario)
    return {name: why for name, each in SOLVERS.items() if (why := each.refusal(scenario, used))}


def parameters(solver: Solver, key: str) -> dict[str, object]:
    """Only those that differ from their defaults."""
    given: dict[str, object] = {}
    columns = st.columns(2)
    for at, parameter in enumerate(solver.parameters):
        column, default = columns[at % 2], parameter.default
        common: dict[str, Any] = {
            "key": f"{key}-{solver.name}-{parameter.name}",
            "help": parameter.help,
            "persist_state": "session",
        }
        label = widgets.text(parameter.name)
        value: object
        if isinstance(default, str):
            value = column.selectbox(
                label, parameter.choices, parameter.choices.index(default), **common
            )
        else:
            kind = type(default)
            step, shown = (1, "%d") if kind is int else (0.1, "%g")
            value = column.number_input(
                label, kind(parameter.low), kind(parameter.high), default, step, shown, **common
            )
        if value != default:
            given[parameter.name] = value
    return given
