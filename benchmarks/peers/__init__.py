"""Other open-source solvers (peers), each set up as its documentation advises."""

from collections.abc import Callable

from vrptw_core import Route

from .commiv import set_up_commiv
from .integer_problem import IntegerProblem
from .or_tools import set_up_or_tools
from .pyvrp import set_up_pyvrp
from .vroom import set_up_vroom

# Setting up a peer is not timed. It returns the call that is timed.
Peer = Callable[[IntegerProblem, float, int], Callable[[], list[Route]]]

PEERS: dict[str, Peer] = {
    "pyvrp": set_up_pyvrp,
    "commiv": set_up_commiv,
    "vroom": set_up_vroom,
    "ortools": set_up_or_tools,
}
WITHOUT_SEED = {"vroom", "ortools"}

__all__ = ["PEERS", "WITHOUT_SEED", "IntegerProblem"]
