"""One SQLite file: scenarios, plans, studies, column mappings and the order book."""

from .database import Database, StoreError, data_folder
from .mappings import Mappings
from .order_book import Booked, OrderBook
from .scenarios import Conflict, SavedPlan, SavedScenario, Scenarios
from .studies import Studies
from .uploads import Upload

__all__ = [
    "Booked",
    "Conflict",
    "Database",
    "Mappings",
    "OrderBook",
    "SavedPlan",
    "SavedScenario",
    "Scenarios",
    "StoreError",
    "Studies",
    "Upload",
    "data_folder",
]
