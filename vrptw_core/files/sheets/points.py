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
from .decoding import without_half_characters
from .sheet import MAX_BYTES, MAX_CELLS, Exact, Sheet, add_row

Feature = dict[str, str]
"""Its `lat` and `lon` come first. A line or an area has neither."""

_STYLING = re.compile(r"marker-\w+|stroke(-\w+)?|fill(-\w+)?|styleUrl|styleHash|icon(-\w+)?")


def is_json_of_points(text: str) -> bool:
    """GeoJSON, or a plain list of objects."""
    is_geojson = re.match(r"\s*[{`/]", text) and re.search(
        r'"type"\s*:\s*"Feature(Collection)?"', text
    )
    return bool(is_geojson or re.match(r'\s*\[\s*\{\s*"', text))


def read_json(name: str, text: str) -> Sheet:
    try:
        document = json.loads(without_half_characters(text))
        if isinstance(document, list):
            return _as_sheet(name, "JSON", list(map(_flattened, document)))
        # Older files name their projection.
        crs = (document.get("crs") or {}).get("properties", {}).get("name")
        projection = Projection(crs) if crs else None
        features = [
            _geojson_feature(feature, projection)
            for feature in document.get("features", [document])
        ]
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
    return _with_place(
        _text(lat), _text(lon), _flattened(values | (feature.get("properties") or {}))
    )


def _flattened(values: dict[str, Any]) -> Feature:
    """{"order": {"weight": 5}} gives a column "order weight"."""
    flat: Feature = {}
    for key, value in values.items():
        if isinstance(value, dict):
            prefix = "" if key == "tags" else f"{key} "  # OpenStreetMap tags need no prefix
            flat |= {prefix + inner: text for inner, text in _flattened(value).items()}
        else:
            flat[key] = _text(value, is_hours=bool(re.search(r"(?i)window|slot|hours|^tw", key)))
    return flat


def _text(value: object, *, is_hours: bool = False) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return Exact(value if isinstance(value, int) else f"{value:.15g}")
    if isinstance(value, list):
        texts = [_text(each, is_hours=is_hours) for each in value]
        is_a_range = (
            is_hours
            and len(texts) == 2
            and not any(re.search(r"\d-\d+(:|$)", text) for text in texts)
        )
        return ("-" if is_a_range else "; ").join(texts)
    return "" if value is None else str(value).strip()


def unpack_kmz(name: str, data: bytes) -> bytes | None:
    """The KML in a zip archive. None if this is something else, such as a workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            part = next((part for part in archive.namelist() if part.endswith(".kml")), None)
            kml = archive.open(part).read(MAX_BYTES + 1) if part else None
    except Exception:  # the workbook reader reports what is wrong with it
        return None
    if kml and len(kml) > MAX_BYTES:
        raise InputError(f"{name} unpacks to more than 20 MB, which is the limit; split the file.")
    return kml


def read_kml_or_gpx(name: str, text: str) -> Sheet:
    if "<!ENTITY" in text:  # entities can expand a small file to any size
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
    return _as_sheet(
        name, "KML", [point for mark in root.iter("Placemark") for point in _placemark(mark)]
    )


def _placemark(mark: ElementTree.Element) -> list[Feature]:
    positions = [each.text or "" for each in mark.iterfind(".//Point/coordinates")]
    if not positions and mark.find(".//coordinates") is not None:
        return [{}]
    values = {tag: mark.findtext(tag, "") for tag in ("name", "address")}
    data = {each.get("name", ""): each.findtext("value", "") for each in mark.iter("Data")}
    data |= {each.get("name", ""): each.text or "" for each in mark.iter("SimpleData")}
    # If there are data fields, the description only repeats them.
    values |= data or {"notes": re.sub(r"<[^<>]*>", " ", mark.findtext("description", ""))}
    values = {key: " ".join(value.split()) for key, value in values.items()}
    pairs = (f"{position},".split(",") for position in positions or [""])
    return [_with_place(lat.strip(), lon.strip(), values) for lon, lat, *_ in pairs]


def _waypoints(root: ElementTree.Element) -> Iterator[Feature]:
    points = root.findall("wpt")
    known = {(point.get("lat"), point.get("lon")) for point in points}
    points += [p for p in root.findall("rte/rtept") if (p.get("lat"), p.get("lon")) not in known]
    for point in points:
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
            f"{name} has more than {MAX_CELLS:,} values, which is the limit; split the file."
        )
    rows: dict[int, list[str]] = {}
    add_row(name, rows, 0, headers)  # so that the points count from 1
    for number, point in enumerate(points, start=1):
        add_row(name, rows, number, [point.get(header, "") for header in headers])
    notices = []
    if others := len(features) - len(points):
        skipped = counted(others, "shape")
        notices.append(alert(f"{name}: only points are read, so the import skips {skipped}."))
    return Sheet(name=name, rows=rows, notices=tuple(notices))
