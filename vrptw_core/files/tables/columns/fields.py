"""The fields that a column can be, by kind of table, with the names that people see."""

from ..table import Role

_PLACE = {
    "lat": "Latitude",
    "lon": "Longitude",
    "point": "Latitude and longitude",
    "x": "X (east)",
    "y": "Y (north)",
}
_ADDRESS = {
    "address": "Address or street",
    "street_type": "Kind of street",
    "house_number": "House number",
    "address_2": "Address, second line",
    "postcode": "Postcode",
    "city": "Town",
    "state": "State or province",
    "country": "Country",
}
_DEPOT = {
    "turnaround_min": "Depot: turnaround time",
    "unload_rate": "Depot: unloading rate",
    "min_daily_intake": "Depot: minimum daily intake",
}


def _hours(what: str) -> dict[str, str]:
    return {"window_start": f"{what} start", "window_end": f"{what} end", "window": what}


FIELDS: dict[Role, dict[str, str]] = {
    "orders": {
        "id": "Order id",
        "name": "Customer name",
        "last_name": "Customer's last name",
        "demand": "Quantity to deliver",
        "pickup": "Quantity to pick up",
        **_hours("Time window"),
        "service_min": "Service time",
        "notes": "Notes for the driver",
        **_PLACE,
        **_ADDRESS,
        "date": "Delivery date",
        "placed": "Time of ordering",
        "priority": "Priority",
        "type": "Delivery, pick-up or depot",
        "is_pickup": "Is a pick-up (yes or no)",
        "is_depot": "Is the depot (yes or no)",
        "load_unit": "Unit of the quantity",
        "skills": "Skills needed",
        "region": "Region (trips do not mix them)",
        "release": "Release time",
        "allowed_vehicles": "Allowed vehicles",
        "max_vehicle_capacity": "Largest vehicle",
        "visits": "Number of visits",
        "pinned_windows": "Pinned windows",
        **_DEPOT,
    },
    "depots": {"id": "Depot id", "name": "Name", **_PLACE, **_ADDRESS, **_hours("Hours"), **_DEPOT},
    "vehicles": {
        "id": "Vehicle or plate",
        "driver": "Driver",
        "available": "Available",
        "count": "Number of vehicles",
        "capacity": "Capacity",
        "load_unit": "Unit of the capacity",
        **_hours("Shift"),
        "depot": "Home depot",
        **_PLACE,
        "returns": "Returns to the depot",
        "skills": "Skills",
        "pump_rate": "Pump rate",
        "break_min": "Break length",
        "break_earliest": "Earliest break",
        "break_latest": "Latest break",
        "max_working_min": "Max working time",
        "max_km": "Max distance",
        "max_stops": "Max stops",
        "max_trips": "Max trips",
        "per_vehicle": "Cost per vehicle",
        "per_trip": "Cost per trip",
        "per_km": "Cost per km",
        "per_driving_hour": "Cost per driving hour",
        "per_working_hour": "Cost per working hour",
        "per_waiting_hour": "Cost per waiting hour",
        "per_stop": "Cost per stop",
    },
}

COORDINATES = tuple(_PLACE)
ADDRESS_PARTS = tuple(_ADDRESS)
PLACES = (*COORDINATES, "address", "postcode", "city")
"""Any of these can locate a row."""
TEXTS = ("id", "name", "last_name", "notes", *ADDRESS_PARTS)
LOADS = ("demand", "pickup", "capacity")
WINDOWS = ("window", "window_start", "window_end")
CLOCKS = (*WINDOWS, "release", "break_earliest", "break_latest")
SPANS = ("service_min", "turnaround_min", "max_working_min", "break_min")

# Units that say how a column is to be read
FIRST_IS_HIGHEST = "1 is highest"
MINUTES_SECONDS = "mm:ss"
NEGATIVE = "west or south"
REVERSED = "yes is a delivery"
LON_FIRST = "longitude first"
