"""The points of a GeoJSON, KML or GPX file, as a table with a row for each."""

import io
import json
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from ...model import InputError
from ...model.notices import alert
from ...model.units import counted
from ..projection import Projection
from .sheet import MAX_BYTES, MAX_CELLS, Exact, Sheet, add_row

Feature = dict[str, str]
"""Its `lat` and `lon` come first. A line or an area has neither."""

_STYLING = re.compile(r"marker-\w+|stroke(-\w+)?|fill(-\w+)?|styleUrl|styleHash|icon(-\w+)?")


def is_geojson(text: str) -> bool:
    return bool(
        re.match(r"\s*[{`/]", text) and re.search(r'"type"\s*:\s*"FeatureCollection"', text)
    )


def read_geojson(name: str, text: str) -> Sheet:
    try:
        document = json.loads(text)
        # Older files name their projection.
        crs = (document.get("crs") or {}).get("properties", {}).get("name")
        projection = Projection(crs) if crs else None
        features = [_geojson_feature(feature, projection) for feature in document["features"]]
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name} is not valid GeoJSON: {error.msg}, line {error.lineno}."
        ) from error
    except (AttributeError, LookupError, TypeError, ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid GeoJSON; export it again.") from error
    return _as_sheet(name, "GeoJSON", features)


def _geojson_feature(feature: dict[str, Any], projection: Projection | None) -> Feature:
    geometry = feature.get("geometry") or {"type": "Point", "coordinates": []}
    position = geometry.get("coordinates", [])
    if geometry["type"] == "MultiPoint" and len(position) == 1:
        position = position[0]
    elif geometry["type"] != "Point":
        return {}
    lat, lon = (position[1], position[0]) if position else (None, None)
    if projection and position:
        lat, lon = projection.to_degrees(x=position[0], y=position[1])
    values = {"id": feature["id"]} if "id" in feature else {}
    for key, value in (feature.get("properties") or {}).items():
        values |= value if key == "tags" and isinstance(value, dict) else {key: value}
    return _with_place(_text(lat), _text(lon), {key: _text(value) for key, value in values.items()})


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return Exact(value if isinstance(value, int) else f"{value:.15g}")
    if isinstance(value, list):
        return "; ".join(map(_text, value))
    return "" if value is None else str(value).strip()


def unpack_kmz(name: str, data: bytes) -> bytes | None:
    """The KML in a zip archive. None if this is something else, such as a workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            part = next((part for part in archive.namelist() if part.endswith(".kml")), None)
            kml = archive.open(part).read(MAX_BYTES + 1) if part else None
    except Exception:  # the reader of workbooks says what is wrong with it
        return None
    if kml and len(kml) > MAX_BYTES:
        raise InputError(f"{name} unpacks to more than 20 MB, which is the limit; split it.")
    return kml


def read_kml_or_gpx(name: str, text: str) -> Sheet:
    if "<!ENTITY" in text:  # these can blow a small file up to any size
        raise InputError(f"{name} declares XML entities, which are not read; export it again.")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"{name} is not valid KML or GPX: {error}.") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag == "gpx":
        return _as_sheet(name, "GPX", list(_waypoints(root)))
    if any(mark.find(".//Placemark") is not None for mark in root.iter("Placemark")):
        raise InputError(f"{name} is not valid KML: it has one placemark inside another.")
    return _as_sheet(name, "KML", [_placemark(mark) for mark in root.iter("Placemark")])


def _placemark(mark: ElementTree.Element) -> Feature:
    position = mark.findtext(".//Point/coordinates")
    if position is None and mark.find(".//coordinates") is not None:
        return {}
    lon, lat, *_ = (part.strip() for part in f"{position or ''},".split(","))
    values = {tag: mark.findtext(tag, "") for tag in ("name", "address")}
    data = {each.get("name", ""): each.findtext("value", "") for each in mark.iter("Data")}
    data |= {each.get("name", ""): each.text or "" for each in mark.iter("SimpleData")}
    # With data, the description only repeats it.
    values |= data or {"notes": re.sub(r"<[^<>]*>", " ", mark.findtext("description", ""))}
    return _with_place(lat, lon, {key: " ".join(value.split()) for key, value in values.items()})


def _waypoints(root: ElementTree.Element) -> Iterator[Feature]:
    for point in root.findall("wpt") or root.findall("rte/rtept"):
        remarks = dict.fromkeys(point.findtext(tag, "").strip() for tag in ("desc", "cmt"))
        values = {
            "name": point.findtext("name", "").strip(),
            "notes": "; ".join(filter(None, remarks)),
            "type": point.findtext("type", "").strip(),
        }
        for detail in point.iterfind("extensions//*"):
            if text := (detail.text or "").strip():
                values.setdefault(detail.tag, text)
        yield _with_place(point.get("lat", ""), point.get("lon", ""), values)
    yield from ({} for _ in root.findall("trk"))


def _with_place(lat: str, lon: str, values: dict[str, str]) -> Feature:
    kept = {
        f"{key} (property)" if key in ("lat", "lon") else key: value
        for key, value in values.items()
        if value and not _STYLING.fullmatch(key)
    }
    return {"lat": lat, "lon": lon, **kept}


def _as_sheet(name: str, kind: str, features: list[Feature]) -> Sheet:
    points = [feature for feature in features if feature]
    if not points:
        raise InputError(f"{name} is {kind} with no points; lines and areas are not read.")
    headers = list(dict.fromkeys(key for point in points for key in point))
    if len(headers) * len(points) > MAX_CELLS:
        raise InputError(
            f"{name} has more than {MAX_CELLS:,} values, which is the limit; split it."
        )
    rows: dict[int, list[str]] = {}
    add_row(name, rows, 0, headers)  # so that the points count from 1
    for number, point in enumerate(points, start=1):
        add_row(name, rows, number, [point.get(header, "") for header in headers])
    notices = []
    if others := len(features) - len(points):
        skipped = counted(others, "shape")
        notices.append(alert(f"{name}: only points are read, so {skipped} had to be skipped."))
    return Sheet(name=name, rows=rows, notices=tuple(notices))
