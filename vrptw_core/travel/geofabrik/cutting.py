"""Cuts the roads of one area out of extracts, and joins them into one map file.

    python cutting.py SOUTH WEST NORTH EAST OUT EXTRACT...

It runs as a process of its own, in a scratch folder, and imports nothing from this package.
"""

import sys
from pathlib import Path

import osmium
from osmium.filter import EntityFilter, KeyFilter, TagFilter

# Ferries are routes, and piers are man-made.
_WAY_KEYS = ("highway", "route", "man_made")


def cut(extract: str, area: osmium.osm.Box, out: str) -> None:
    """Keeps every road that begins or ends in the area, whole, and its turn restrictions."""
    kept = osmium.IdTracker()
    # On disk, since a country's nodes would fill the memory.
    locations = Path(f"{out}.locations")
    roads, restrictions = KeyFilter(*_WAY_KEYS), TagFilter(*_restriction_tags())
    roads.enable_for(osmium.osm.WAY)
    restrictions.enable_for(osmium.osm.RELATION)
    candidates = (
        osmium.FileProcessor(extract)
        .with_locations(f"sparse_file_array,{locations}")
        .with_filter(EntityFilter(osmium.osm.WAY | osmium.osm.RELATION))
        .with_filter(roads)
        .with_filter(restrictions)
    )
    for item in candidates:
        if isinstance(item, osmium.osm.Way):
            ends = (item.nodes[0].location, item.nodes[-1].location) if len(item.nodes) else ()
            if any(end.valid() and area.contains(end) for end in ends):
                kept.add_way(item.id)
                kept.add_references(item)
        elif kept.contains_any_references(item):
            kept.add_relation(item.id)
    with osmium.SimpleWriter(out) as writer:
        osmium.apply(extract, kept.id_filter(), writer)


def _restriction_tags() -> list[tuple[str, str]]:
    vehicles = ("", ":hgv", ":motorcar", ":motor_vehicle", ":bicycle")
    return [("type", f"restriction{vehicle}") for vehicle in vehicles]


def join(parts: list[str], out: str) -> None:
    """Neighbouring extracts both have the roads on their border. The newer copy of each is kept."""
    reader = osmium.MergeInputReader()
    for part in parts:
        reader.add_file(part)
    with osmium.SimpleWriter(out) as writer:
        reader.apply(writer, simplify=True)


def main(south: str, west: str, north: str, east: str, out: str, *extracts: str) -> None:
    area = osmium.osm.Box(
        max(float(west), -180), max(float(south), -90), min(float(east), 180), min(float(north), 90)
    )
    parts = [f"part-{number}.osm.pbf" for number in range(len(extracts))]
    for extract, part in zip(extracts, parts, strict=True):
        cut(extract, area, part)
    if len(parts) == 1:
        Path(parts[0]).replace(out)
    else:
        join(parts, out)


if __name__ == "__main__":
    main(*sys.argv[1:])
