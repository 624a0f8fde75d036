"""Generated street maps. The town is a grid, one of whose streets is one-way, with an island."""

import importlib.util
from xml.sax.saxutils import quoteattr

from tests.needs import need

SIDE, STEP = 12, 0.002
ISLAND = (40.05, -3.0)
AT_SEA = (40.5, -3.0)


def corner(row, column):
    """Rows are 222 m apart, and columns 171 m."""
    return round(40 + row * STEP, 6), round(-3 + column * STEP, 6)


def street(*corners, **tags):
    return [corner(*each) for each in corners], {"highway": "residential", **tags}


def grid(side):
    rows = [street(*((row, column) for column in range(side))) for row in range(side)]
    return rows + [street(*((row, column) for row in range(side))) for column in range(side)]


def write_map(file, streets):
    need(importlib.util.find_spec("osrm"), "osrm-bindings, and so Python 3.12 or newer")
    points = dict.fromkeys(point for line, _ in streets for point in line)
    ids = {point: number for number, point in enumerate(points, start=1)}
    lines = [
        f'<node id="{n}" version="1" lat="{lat}" lon="{lon}"/>' for (lat, lon), n in ids.items()
    ]
    for number, (line, tags) in enumerate(streets, start=1):
        nodes = "".join(f'<nd ref="{ids[point]}"/>' for point in line)
        written = "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items())
        lines.append(f'<way id="{number}" version="1">{nodes}{written}</way>')
    file.write_text("\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *lines, "</osm>"]))
    return file


def write_town(folder):
    """Row 0 may be driven only eastward."""
    streets = grid(SIDE)
    streets[0][1]["oneway"] = "yes"
    return write_map(folder / "town.osm", [*streets, street((25, 0), (25, 1), (25, 2))])
