"""A cost per km for only some vehicles, which would let the others drive for free."""

import streamlit as st

from vrptw_core.dispatch.assumptions import with_rates_for_all
from vrptw_core.evaluation.plausibility import free_driving

from .. import widgets
from ..workspace import Workspace


def warn(space: Workspace) -> None:
    if warning := free_driving(space.scenario):
        st.warning(widgets.text(warning), icon=":material/warning:")
        offer_for_all(space)


def offer_for_all(space: Workspace) -> None:
    if space.scenario.types_without_rates and st.button("Use the same rates for all"):
        space.save(with_rates_for_all(space.scenario), "Every vehicle now has rates.")
