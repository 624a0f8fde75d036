"""The fields that a column can be, by kind of table, with the labels that users see."""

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
    "street_type": "Street type",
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


def _site(site: str, what: str, labels: dict[str, str]) -> dict[str, str]:
    labels = {**_PLACE, **labels, "name": "Name", "id": "Id in a travel matrix"}
    return {f"{site}_{field}": f"{what} {label.lower()}" for field, label in labels.items()}


_ORIGIN = {**_ADDRESS, **_hours("Time window"), "service_min": "Service time"}
_ON_A_ROUTE = {"start": "Route start", "end": "Route end", "home": "Home"}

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
        "phone": "Phone",
        **_PLACE,
        **_ADDRESS,
        "date": "Delivery date",
        "placed": "Order date and time",
        "priority": "Priority",
        "type": "Delivery, pick-up or depot",
        "is_pickup": "Is a pick-up (yes or no)",
        "is_depot": "Is the depot (yes or no)",
        "load_unit": "Unit of the quantity",
        "skills": "Skills needed",
        "region": "Region (trips do not mix them)",
        "release": "Release time",
        "allowed_vehicles": "Allowed vehicles",
        "max_vehicle_capacity": "Max vehicle capacity",
        "visits": "Number of visits",
        "pinned_windows": "Pinned time windows",
        "preferred_vehicle": "Preferred vehicle or driver",
        "parking_min": "Parking time",
        "splittable": "May be split (yes or no)",
        "skip_cost": "Cost of skipping the order",
        **_site("origin", "Pick-up", _ORIGIN),
        "max_ride_min": "Max ride time",
        **_DEPOT,
    },
    "depots": {"id": "Depot id", "name": "Name", **_PLACE, **_ADDRESS, **_hours("Hours"), **_DEPOT},
    "vehicles": {
        "id": "Vehicle or plate",
        "driver": "Driver",
        "names": "Names of several vehicles or drivers",
        "available": "Available",
        "count": "Number of vehicles",
        "capacity": "Capacity",
        "compartments": "Compartment sizes",
        "load_unit": "Unit of the capacity",
        **_hours("Shift"),
        "depot": "Home depot",
        **_PLACE,
        "returns": "Returns to the depot",
        "skills": "Skills",
        "pump_rate": "Pump rate",
        "break_min": "Break length",
        "break_earliest": "Earliest break start",
        "break_latest": "Latest break start",
        "driving_break_after_min": "Max driving time without a break",
        "driving_break_minutes": "Driving break length",
        "overtime_after_min": "Overtime after",
        "speed_factor": "Speed factor",
        "profile": "Road profile (car, lorry, bicycle or foot)",
        "height_m": "Vehicle height",
        "weight_t": "Gross vehicle weight",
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
        "per_overtime_hour": "Extra cost per overtime hour",
        "fuel_l_per_100km": "Fuel consumption",
        "co2_kg_per_l": "CO₂ per litre of fuel",
        **{
            field: label
            for site, what in _ON_A_ROUTE.items()
            for field, label in _site(site, what, {"address": "Address"}).items()
        },
        "preloaded": "Loaded before the start (yes or no)",
    },
}

COORDINATES = tuple(_PLACE)
ADDRESS_PARTS = tuple(_ADDRESS)
PLACES = (*COORDINATES, "address", "postcode", "city")
"""Any of these can locate a row."""
TEXTS = ("id", "name", "last_name", "notes", *ADDRESS_PARTS)
LOADS = ("demand", "pickup", "capacity")
WINDOWS = ("window", "window_start", "window_end")
ORIGIN_WINDOWS = tuple(f"origin_{field}" for field in WINDOWS)
CLOCKS = (*WINDOWS, *ORIGIN_WINDOWS, "release", "break_earliest", "break_latest")
SPANS = (
    *("service_min", "origin_service_min", "parking_min", "max_ride_min", "turnaround_min"),
    *("max_working_min", "overtime_after_min", "break_min"),
    *("driving_break_after_min", "driving_break_minutes"),
)
SITES = ("origin", *_ON_A_ROUTE)
"""A row's other places. Their fields are named as in `origin_lat`."""

# Units that say how a column is to be read
FIRST_IS_HIGHEST = "1 is highest"
MINUTES_SECONDS = "mm:ss"
NEGATIVE = "west or south"
REVERSED = "yes is a delivery"
LON_FIRST = "longitude first"


def site_of(field: str) -> str:
    site = field.partition("_")[0]
    return site if site in SITES else ""


def base(field: str) -> str:
    """The field without its site prefix: `origin_lat` gives `lat`."""
    return field.partition("_")[2] if site_of(field) else field
