"""A server on loopback that imitates Geofabrik's, with extracts of a generated map.

One road runs east for 68 km through West, Middle and East, which make up Country with North.
"""

import hashlib
import json
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler

from tests.servers import running
from tests.town import SIDE, corner, grid, street, write_map

# By the rows and columns of `corner`: south, west, north, east.
OUTLINES = {
    "country": (-50, -50, 400, 450),
    "west": (-50, -50, 50, 101),
    "middle": (-50, 99, 50, 301),
    "east": (-50, 299, 50, 450),
    "north": (49, -50, 400, 450),
}


def write_extracts(folder):
    """Like the real ones, each has the whole of every road that touches it."""
    import osmium

    highway = [street((5, column), (5, column + 10)) for column in range(SIDE - 1, 400, 10)]
    whole = write_map(folder / "whole.osm", [*grid(SIDE), *highway])
    extracts = {}
    for name, (south, west, north, east) in OUTLINES.items():
        box = osmium.osm.Box(*corner(south, west)[::-1], *corner(north, east)[::-1])
        file = folder / f"{name}.osm.pbf"
        with osmium.BackReferenceWriter(file, whole) as writer:
            for item in osmium.FileProcessor(whole).with_locations():
                if item.is_way() and any(box.contains(node.location) for node in item.nodes):
                    writer.add(item)
        extracts[name] = file.read_bytes()
    return extracts


@dataclass
class MapServer:
    extracts: dict
    url: str = ""
    asked: list = field(default_factory=list)
    """Each request's method, path and Range header."""
    breaks_after: int | None = None
    """Bytes of a map, in each reply."""
    has_ranges: bool = True
    has_checksums: bool = True
    damages: int = 0
    """How many more maps are sent with some wrong bytes."""

    @property
    def downloads(self):
        return [
            (path, start) for method, path, start in self.asked if method == "GET" and "-26" in path
        ]

    def index(self):
        features = []
        for name, (south, west, north, east) in OUTLINES.items():
            ring = [(south, west), (south, east), (north, east), (north, west), (south, west)]
            about = {"id": name, "name": name.title(), "parent": "country"}
            about["urls"] = {"pbf": f"{self.url}/{name}-latest.osm.pbf"}
            outline = {"type": "MultiPolygon", "coordinates": [[[corner(*c)[::-1] for c in ring]]]}
            features.append({"type": "Feature", "properties": about, "geometry": outline})
        return json.dumps({"type": "FeatureCollection", "features": features}).encode()

    def answer(self, method, path, wanted):
        """The status, the headers and the body."""
        self.asked.append((method, path, wanted))
        name = path[1:].partition("-")[0]
        if path == "/index-v1.json":
            return 200, {}, self.index()
        if path.endswith(".md5") and self.has_checksums:
            return 200, {}, f"{hashlib.md5(self.extracts[name]).hexdigest()}  {name}\n".encode()
        if path.endswith("-latest.osm.pbf"):
            return 302, {"Location": f"/{name}-261201.osm.pbf"}, b""
        if not path.endswith(".osm.pbf"):
            return 404, {}, b""
        body = self.extracts[name]
        if method == "GET" and self.damages:
            self.damages -= 1
            body = body[:-20] + bytes(20)
        start = int(wanted[len("bytes=") : -1]) if wanted and self.has_ranges else 0
        headers = {"Content-Length": len(body) - start}
        if start:
            headers["Content-Range"] = f"bytes {start}-{len(body) - 1}/{len(body)}"
        return 206 if start else 200, headers, body[start:][: self.breaks_after]


@contextmanager
def serving_maps(extracts):
    server = MapServer(dict(extracts))

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, headers, body = server.answer(self.command, self.path, self.headers["Range"])
            self.send_response(status)
            for header in ({"Content-Length": len(body)} | headers).items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body * (self.command == "GET"))

        def do_HEAD(self):
            self.do_GET()

        def log_message(self, *_):
            pass

    with running(Handler) as server.url:
        yield server
