"""A small day with fixed routes: a pair, a split, tanks, a home, equal names, a skipped order."""

from vrptw_core import Route, Scenario, Visit, evaluate


def at(north, **fields):
    """A hundredth of a degree is 1.1 km."""
    return {"lat": 40 + north / 100, "lon": -3, **fields}


def mixed_day(driver="Ana", bakery="Bakery"):
    return Scenario.checked(
        name="Mixed day",
        dimensions=["L diesel", "L petrol"],
        depots=[at(0, id="D", opens=480)],
        vehicle_types=[
            {
                "id": "van",
                "count": 2,
                "names": [driver, driver],
                "start": at(-5, name="Home"),
                "end": at(-5, name="Home"),
                "shift_start": 480,
                "costs": {"per_km": 1},
            },
            {
                "id": "tanker",
                "count": 1,
                "names": ["Bo"],
                "compartments": [50, 30],
                "max_trips": 2,
                "costs": {"per_km": 1},
            },
        ],
        orders=[
            at(4, id="pair", name="Cafe", demand=3, phone="555 0100", parking_min=5)
            | {"origin": at(2, name=bakery, service_min=4), "max_ride_min": 60},
            at(6, id="bulk", name="Farm", demand=[100], splittable=True),
            at(8, id="fuel", name="Station", demand=[0, 20]),
            at(90, id="far", name="Lighthouse", demand=1, skip_cost=12),
            at(9, id="cold", name="Dairy", skills=["cold"]),
        ],
    )


def mixed_plan(**names):
    def part(litres):
        return Visit(order="bulk", demand=(litres,))

    pair = [Visit(order="pair", kind="collect"), "pair"]
    routes = [
        Route(vehicle="van-1", trips=[pair]),
        Route(vehicle="van-2", trips=[[part(10)]]),
        Route(vehicle="tanker-1", trips=[[part(45), "fuel"], [part(45)]]),
    ]
    return evaluate(mixed_day(**names), routes)
