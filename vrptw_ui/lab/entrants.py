"""Choosing the solvers, and the parameter sets, that take part."""

from collections.abc import Mapping

import streamlit as st

from vrptw_core.solvers import SOLVERS
from vrptw_core.studies.lab import Entrant

from .. import solver_form, widgets

_USUAL = ("search", "savings", "i1", "ortools")


def choose(refused: Mapping[str, str], key: str) -> list[Entrant]:
    chosen: list[Entrant] = []
    with st.container(horizontal=True, vertical_alignment="center"):
        for name, solver in SOLVERS.items():
            is_able, hint = name not in refused, widgets.text(refused.get(name, solver.summary))
            is_usual = name in _USUAL or (name == "exact" and "savings" in refused)
            if name != "auto" and st.checkbox(
                name,
                is_usual and is_able,
                disabled=not is_able,
                help=hint,
                key=f"{key}-{name}-{is_able}",
            ):
                chosen.append((name, {}))
    tuned: list[Entrant] = st.session_state.setdefault("tuned", [])
    with st.expander(f"Parameter sets ({len(tuned)})"):
        name = st.selectbox(
            "Solver", [name for name in SOLVERS if name != "auto"], key=f"{key}-tune", width=240
        )
        st.caption(SOLVERS[name].summary)
        parameters = solver_form.parameters(SOLVERS[name], key)
        with widgets.problems():
            if st.button("Add this set", disabled=not parameters or (name, parameters) in tuned):
                SOLVERS[name].read_parameters(parameters)
                tuned.append((name, parameters))
                st.rerun()
        for at, (name, given) in enumerate(tuned):
            label = f"Remove {name} {', '.join(f'{k}={v}' for k, v in given.items())}"
            st.button(
                widgets.text(label),
                key=f"{key}-remove-{at}",
                type="tertiary",
                icon=":material/close:",
                on_click=tuned.remove,
                args=((name, given),),
            )
    return chosen + tuned
