"""The other open solvers, each set up as its documentation advises, behind one signature."""

from collections.abc import Callable

from vrptw_core import Route

from .commiv import set_up_commiv
from .or_tools import set_up_or_tools
from .pyvrp import set_up_pyvrp
from .vroom import set_up_vroom
from .whole import Whole

# A peer is set up off the clock, and returns the call that is timed.
Peer = Callable[[Whole, float, int], Callable[[], list[Route]]]

PEERS: dict[str, Peer] = {
    "pyvrp": set_up_pyvrp,
    "commiv": set_up_commiv,
    "vroom": set_up_vroom,
    "ortools": set_up_or_tools,
}
SEEDLESS = {"vroom", "ortools"}

__all__ = ["PEERS", "SEEDLESS", "Whole"]
