"""Places that lie far from all the others."""

import numpy as np

from ....model import Depot, Order, Place
from ..values.coordinates import outliers
from .locations import Locations

Rows = dict[int, Order | Depot]


def without_swapped(found: Rows, own: Locations, of_origins: Locations) -> Rows:
    """Flags outliers, and leaves out the rows whose latitude and longitude look swapped."""
    places: list[tuple[int, Place, Locations]] = [(row, p, own) for row, p in found.items()]
    for row, order in found.items():
        if isinstance(order, Order) and order.origin:
            places.append((row, order.origin, of_origins))
    places = [entry for entry in places if entry[1].lat is not None]
    points = np.array([(place.lat, place.lon) for _, place, _ in places], float)
    swapped = set()
    for position, km, is_swapped in outliers(points):
        row, _, locations = places[position]
        far = f"is {km:,.0f} km from the other places"
        if is_swapped:
            problem = f"{far}; latitude and longitude look swapped, so swap them"
            own.cells.flag(row, locations.column, problem, kind="swapped")
            swapped.add(row)
        else:
            own.cells.flag(row, locations.column, f"{far}; check its coordinates", blocks=False)
    return {row: place for row, place in found.items() if row not in swapped}
