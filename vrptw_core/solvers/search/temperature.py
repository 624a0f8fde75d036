"""The unit of temperature: what a typical leg of a plan costs."""

import numpy as np

from .geometry import finite
from .kernels.layout import NONE, SAME_TRIP, Array, Instance


def typical_leg(instance: Instance, tours: Array, *, from_depot: bool = True) -> float:
    """The cost of a typical leg. With `from_depot`, the first leg of each trip counts too."""
    tours = tours[tours["kind"] != NONE]
    if not len(tours):
        return float(instance.tasks["skip_cost"].mean()) or 1
    kinds, places = instance.kinds[tours["kind"]], instance.tasks["place"][tours["task"]]
    origins = np.where(tours["begins"] == SAME_TRIP, np.roll(places, 1), kinds["start"])
    legs = kinds["profile"], origins, places
    minutes = finite(instance.minutes[legs]) * (instance.settings[0]["pace"] or 1)
    costs = kinds["per_km"] * finite(instance.km[legs])
    costs += (kinds["per_driving_min"] + kinds["per_working_min"]) * kinds["drive_factor"] * minutes
    between_stops = costs[tours["begins"] == SAME_TRIP]
    if not from_depot and between_stops.any():
        return float(between_stops.mean())
    # Where trips are very short, the long legs from the depot would make the temperature far too
    # high.
    is_short = len(tours) > len(between_stops) * 1.2 > 0
    return float((np.median(between_stops) if is_short else 0) or costs.mean())
