"""Generated milk collection in Uruguay, with the trucks of Alvez, Chalupa and Correa (2019)."""

from random import Random

from ..model import Scenario
from .scatter import near

# Inland towns, and how far around each the farms lie, in km.
_REGIONS = {
    "Florida": (-34.10, -56.21, 24),
    "San José": (-34.30, -56.71, 20),
    "Canelones": (-34.50, -56.20, 18),
    "San Ramón": (-34.29, -55.96, 18),
    "Tarariras": (-34.20, -57.55, 18),
    "Cardona": (-33.88, -57.38, 24),
    "Mercedes": (-33.32, -57.90, 22),
    "Young": (-32.70, -57.63, 24),
    "Trinidad": (-33.52, -56.90, 24),
    "Durazno": (-33.38, -56.52, 24),
    "Sarandí Grande": (-33.73, -56.33, 20),
    "Minas": (-34.37, -55.24, 22),
    "Tala": (-34.34, -55.70, 16),
    "Ecilda Paullier": (-34.20, -57.05, 16),
    "Ombúes de Lavalle": (-33.92, -57.80, 18),
}
_PLANTS = (
    "Florida",
    "San José",
    "San Ramón",
    "Tarariras",
    "Mercedes",
    "Durazno",
    "Canelones",
    "Cardona",
)
# The capacity in litres, then the cost per km, per stop, per second of waiting and per trip.
_TRUCKS = (
    (15_000, 25.33, 43.49, 0.0063325, 800),
    (18_000, 27.91, 47.86, 0.0069775, 900),
    (21_000, 27.91, 47.86, 0.0069755, 1000),
    (27_000, 27.91, 47.86, 0.006978, 1100),
)
_LITRES_PER_VISIT = {1: (1000, 8000), 2: (2000, 10_000), 4: (3000, 6500)}


def milk_region() -> Scenario:
    return _milk("Milk in Uruguay, 85 farms", farms=85, plants=2, regions=3, trucks=7)


def milk_country() -> Scenario:
    return _milk("Milk in Uruguay, 1,918 farms", farms=1918, plants=8, regions=15, trucks=70)


def _milk(name: str, *, farms: int, plants: int, regions: int, trucks: int) -> Scenario:
    rng = Random(farms)
    return Scenario.checked(
        name=name,
        description=f"Two days of milk collection: {farms:,} farms with "
        f"1, 2 or 4 visits, {plants} plants "
        "that each need milk daily, four truck sizes, and farms "
        "whose access is too narrow for the large trucks. Farms, "
        "plants, litres, windows and fuel rates are generated; trucks and costs "
        "follow Alvez, Chalupa and Correa (2019).",
        dimensions=["L"],
        settings={"currency": "UYU"},
        travel={"speed_kmh": 55},
        depots=[
            {
                "id": f"P{number}",
                "name": f"{town} plant",
                "lat": _REGIONS[town][0],
                "lon": _REGIONS[town][1],
            }
            | {
                "closes": 2880,
                "turnaround_min": 20,
                "unload_rate": 1200,
                "min_daily_intake": 40_000,
            }
            for number, town in enumerate(_PLANTS[:plants], start=1)
        ],
        vehicle_types=[
            {
                "id": f"truck{litres // 1000}",
                "count": trucks,
                "capacity": litres,
                "max_trips": 6,
                "pump_rate": 300,
                "fuel_l_per_100km": 15 + litres // 1000,
            }
            | {
                "costs": {
                    "per_km": km,
                    "per_stop": stop,
                    "per_waiting_hour": round(3600 * wait, 4),
                    "per_trip": trip,
                }
            }
            for litres, km, stop, wait, trip in _TRUCKS
        ],
        orders=[
            _farm(rng, number, list(_REGIONS)[number % regions]) for number in range(1, farms + 1)
        ],
    )


def _farm(rng: Random, number: int, region: str) -> dict[str, object]:
    visits = rng.choices((1, 2, 4), (45, 43, 12))[0]
    litres = round(rng.uniform(*_LITRES_PER_VISIT[visits]), -2)
    milked, width = 60 + 30 * rng.randrange(8), 30 * rng.randrange(10, 17)
    has_narrow_access = litres * visits <= 7000 and rng.random() < 0.35
    return {
        "id": f"F{number}",
        **near(rng, *_REGIONS[region]),
        "region": region,
        "pickup": litres,
        "visits": visits,
        "windows": [
            (milked + half_day, min(milked + half_day + width, 2880))
            for half_day in range(0, 2880, 720)
        ],
        "max_vehicle_capacity": rng.choice((15_000, 18_000, 21_000)) if has_narrow_access else None,
    }
