"""Says how a plan was made, from the `made_by` value that is stored with it."""

from vrptw_core.dispatch.phones.inbox import BY_PHONE
from vrptw_core.dispatch.plan_history import BY_HAND, POSTPONING
from vrptw_core.solvers import SOLVERS

from .. import solver_form

_DESCRIPTIONS = {
    "": "Saved plan",
    BY_HAND: "Edited by hand",
    BY_PHONE: "Updated with drivers' reports",
    POSTPONING: "Updated after orders were postponed",
    "an unfinished solve": "Saved from an unfinished solve",
    "cancelling": "Updated after orders were cancelled",
    "copying a day": "Copied from a day",
    "from a file": "Read from a file",
    "keeping the routes": "Recalculated with the same routes",
    "planning freely": "Re-optimised",
    "the clock": "Updated to the current time",
}


def describe(made_by: str, seconds: float = 0) -> str:
    if made_by not in SOLVERS:
        return _DESCRIPTIONS.get(made_by, f"Updated after {made_by}")
    solver = f" by {solver_form.title(made_by)}" if solver_form.is_open() else ""
    duration = f" in {seconds:.1f} s" if seconds else ""
    return f"Planned{solver}{duration}"
