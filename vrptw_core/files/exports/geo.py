"""Plans for GIS programs and navigation devices."""

import json
from itertools import groupby
from typing import Any
from xml.etree import ElementTree

from ...model import Plan
from ...travel.roads import road_shapes
from .rows import Rows
from .text import xml_text


def geojson(plan: Plan) -> bytes:
    """A line for each route, and a point for each stop and each unserved order."""
    table, shapes = Rows(plan), road_shapes(plan)

    def feature(shape: str, coordinates: object, properties: object) -> dict[str, Any]:
        geometry = {"type": shape, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    features, points = [], table.unserved_as_stops()
    for route, summary in zip(plan.routes, table.routes(), strict=True):
        stops = [row for row in table.stops(route, in_full=True) if row["Kind"] != "break"]
        line = [[lon, lat] for leg in table.legs(route, shapes) for lat, lon in leg]
        features.append(
            feature("LineString", [point for point, _ in groupby(line[:-1])] + line[-1:], summary)
        )
        points += [{"Vehicle": table.names[route.vehicle], **stop} for stop in stops]
    features += [feature("Point", [point["Lon"], point["Lat"]], point) for point in points]
    return json.dumps(
        {"type": "FeatureCollection", "features": features}, ensure_ascii=False
    ).encode(errors="replace")


def gpx(plan: Plan) -> bytes:
    """A GPX 1.1 route for each vehicle, and a waypoint for each unserved order."""
    table = Rows(plan)
    namespace = "http://www.topografix.com/GPX/1/1"
    root = ElementTree.Element("gpx", version="1.1", creator="vrptw", xmlns=namespace)

    def add(
        parent: ElementTree.Element, tag: str, texts: dict[str, str], **where: str
    ) -> ElementTree.Element:
        element = ElementTree.SubElement(parent, tag, where)
        for name, text in texts.items():
            ElementTree.SubElement(element, name).text = xml_text(text)
        return element

    for order in plan.unserved:
        unserved = table.places[order.id]
        state = "Skipped" if order.is_optional else "Unserved"
        texts = {"name": f"{state}: {unserved.label}", "desc": order.detail}
        add(root, "wpt", texts, lat=f"{unserved.lat:.7f}", lon=f"{unserved.lon:.7f}")
    for route in plan.routes:
        element = add(root, "rte", {"name": table.names[route.vehicle]})
        for call in table.calls(route):
            if place := call.place:
                origin = place.name if call.stop.kind == "collect" else ""
                details = (table.units.clock(call.stop.start), origin, place.address)
                texts = {"name": call.title, "desc": " ".join(filter(None, details))}
                add(element, "rtept", texts, lat=f"{place.lat:.7f}", lon=f"{place.lon:.7f}")
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))
