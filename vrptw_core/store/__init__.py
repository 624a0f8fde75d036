"""One SQLite file: scenarios, plans, studies, column mappings, and the firm's days."""

from .actors import Actor, NotAllowed
from .customers import Customer, Customers
from .database import Conflict, Database, StoreError, data_folder
from .day_keys import date_of, day_key
from .mappings import Mappings
from .order_book import Booked, OrderBook
from .plans import Offer, Plans, SavedPlan
from .scenarios import SavedScenario, Scenarios
from .setup import Setup
from .studies import Studies
from .uploads import Upload

__all__ = [
    "Actor",
    "Booked",
    "Conflict",
    "Customer",
    "Customers",
    "Database",
    "Mappings",
    "NotAllowed",
    "Offer",
    "OrderBook",
    "Plans",
    "SavedPlan",
    "SavedScenario",
    "Scenarios",
    "Setup",
    "StoreError",
    "Studies",
    "Upload",
    "data_folder",
    "date_of",
    "day_key",
]
