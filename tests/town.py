"""A generated street map: a 12 by 12 grid, one of whose streets is one-way, and an island."""

import importlib.util

from tests.needs import need

SIDE, STEP = 12, 0.002
ISLAND = (40.05, -3.0)
AT_SEA = (40.5, -3.0)


def corner(row, column):
    return round(40 + row * STEP, 6), round(-3 + column * STEP, 6)


def write_town(folder):
    """Row 0 may be driven only eastward."""
    need(importlib.util.find_spec("osrm"), "osrm-bindings, and so Python 3.12 or newer")
    points = [corner(row, column) for row in range(SIDE) for column in range(SIDE)]
    points += [(ISLAND[0], ISLAND[1] + step * STEP) for step in range(3)]
    ways = [range(row * SIDE, (row + 1) * SIDE) for row in range(SIDE)]
    ways += [range(column, SIDE**2, SIDE) for column in range(SIDE)]
    ways.append(range(SIDE**2, len(points)))
    lines = [
        f'<node id="{n + 1}" version="1" lat="{lat}" lon="{lon}"/>'
        for n, (lat, lon) in enumerate(points)
    ]
    for number, way in enumerate(ways, start=1):
        nodes = "".join(f'<nd ref="{n + 1}"/>' for n in way)
        tags = '<tag k="highway" v="residential"/>' + '<tag k="oneway" v="yes"/>' * (number == 1)
        lines.append(f'<way id="{number}" version="1">{nodes}{tags}</way>')
    file = folder / "town.osm"
    file.write_text("\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *lines, "</osm>"]))
    return file
