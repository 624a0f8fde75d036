"""Real roads in one step, from Geofabrik's extracts of OpenStreetMap.

The extracts are chosen here, from a list of all of them, so no coordinates leave the machine.
"""

from .catalogue import downloads_are_on, map_server
from .download import file_size
from .installation import install
from .proposal import Proposal, can_extend, propose

__all__ = [
    "Proposal",
    "can_extend",
    "downloads_are_on",
    "file_size",
    "install",
    "map_server",
    "propose",
]
