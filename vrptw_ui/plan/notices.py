"""What every page says about a plan's broken rules and its unserved orders."""

import streamlit as st

from vrptw_core import Plan
from vrptw_core.files.exports.calls import name_and_id, vehicle_name
from vrptw_core.files.exports.rows import Rows
from vrptw_core.model.units import counted

from .. import widgets

_MAX_NAMED = 6


def broken_rules(plan: Plan, *, other_than: str = "") -> list[str]:
    lines = []
    for violation in (each for each in plan.violations if each.rule != other_than):
        whose = f"{vehicle_name(plan.scenario, violation.vehicle)}: " if violation.vehicle else ""
        lines.append(f"{whose}{violation.detail}.")
    return lines


def missed_orders(plan: Plan) -> list[str]:
    orders = {order.id: order for order in plan.scenario.orders}
    return [
        f"{name_and_id(orders[each.id])}: {each.detail}"
        for each in sorted(plan.missed, key=lambda order: not order.could_fit)
    ]


def show_skipped(plan: Plan) -> None:
    """Skipping an optional order is a decision with a cost, so it is not shown as a warning."""
    if not plan.skipped:
        return
    table = Rows(plan)
    names = [table.orders[order.id].label for order in plan.skipped]
    more = f" and {len(names) - _MAX_NAMED:,} more" if len(names) > _MAX_NAMED else ""
    text = (
        f"{counted(len(names), 'optional order')} {'is' if len(names) == 1 else 'are'} skipped, "
        f"at a cost of {table.units.money(plan.cost.skipped)}: "
        f"{'; '.join(names[:_MAX_NAMED])}{more}."
    )
    st.info(widgets.text(text), icon=":material/local_shipping:")
