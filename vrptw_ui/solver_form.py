"""Choosing a solver and its parameters."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.solvers import DEFAULT_SOLVER, SOLVERS, Solver
from vrptw_core.solvers.rules import rules_used

from . import widgets

_IS_OPEN = "solver-options"


def is_open() -> bool:
    """Solver names are shown only to users who have switched the solver options on."""
    return bool(st.session_state.get(_IS_OPEN))


def title(name: str) -> str:
    return SOLVERS[name].title


def choose(refused: Mapping[str, str]) -> tuple[str, dict[str, object]]:
    """The solver and its parameters. These are the defaults while the options are switched off."""
    hint = "For advanced users. When this is off, a suitable solver is chosen for you."
    if not st.toggle("Solver options", key=_IS_OPEN, help=hint, persist_state="session"):
        return DEFAULT_SOLVER, {}
    with st.container(width=480):
        name = st.selectbox(
            "Solver", SOLVERS, format_func=title, key="solver", persist_state="session"
        )
        st.caption(widgets.text(SOLVERS[name].summary))
        if name in refused:
            st.warning(widgets.text(refused[name]))
        elif refused:
            unsuitable = "; ".join(map(title, refused))
            st.caption(widgets.text(f"These solvers cannot plan this scenario: {unsuitable}."))
        return name, parameters(SOLVERS[name], "plan")


def refusals(scenario: Scenario) -> dict[str, str]:
    """The solvers that cannot plan the scenario, each with the reason."""
    used = rules_used(scenario)
    return {name: why for name, each in SOLVERS.items() if (why := each.refusal(scenario, used))}


def parameters(solver: Solver, key: str) -> dict[str, object]:
    """Shows the solver's parameters, and returns those that differ from their defaults."""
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
