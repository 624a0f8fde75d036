"""Latitudes and longitudes: decimal or in degrees, minutes and seconds; alone or in pairs."""

import re

import numpy as np
from numpy.typing import NDArray

from ....travel.estimate import KM_PER_DEGREE

_DECIMAL = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEWOL])?\s*(?P<sign>[-+−–])?\s*(?P<degrees>{_DECIMAL}|[.,]\d+)(?P<power>e[-+]\d\d?)?\s*[°º:d]?"
    rf"(?:(?<=[°º:d\s])\s*(?P<minutes>{_DECIMAL})\s*['′’:]?"
    rf"(?:(?<=['′’:\s])\s*(?P<seconds>{_DECIMAL})\s*(?:[\"″”]|['′’]{{2}})?)?)?\s*(?P<after>[NSEWOL])?",
    re.IGNORECASE,
)
_SIGNED = r"(-?\d+(?:\.\d+)?)"
# WKT and GeoJSON
_LON_FIRST = re.compile(
    rf"(?i)(?:POINT ?Z? ?\(+|coordinates\W{{1,4}}\[) ?{_SIGNED},? ?(?<=[, ]){_SIGNED}"
)
# In a link to a place, use the position of the pin and not the centre of the map.
_PINNED = re.compile(rf"!3d{_SIGNED}!4d{_SIGNED}")
# Survey apps add the height and the accuracy.
_WITH_ACCURACY = re.compile(r"(-?\d+\.\d+) (-?\d+\.\d+) -?[\d.]+ [\d.]+")
# A link to a map, labelled values, or a pair in brackets after an address
_LAT_FIRST = re.compile(
    r"(?i)(?:/@|geo:|[?&](?:q|query|ll|destination|daddr)=|\blat\w{0,6}[\W]{1,4}?|\w\s+\()"
    r"(-?\d+\.\d+)(?:, ?|%2C|\W{1,4}l[on]\w{1,8}\W{1,4}?)(-?\d+\.\d+)"
)
_NEVER_FAR_KM = 150


def read_angle(cell: str, west_letters: str = "WO") -> tuple[float, str]:
    """Degrees, and "lat" or "lon" if a compass letter says which."""
    match = _ANGLE.fullmatch(cell) if len(cell) < 50 else None
    if not match:
        raise ValueError("is not a coordinate; write decimal degrees, such as 28.4636")
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if minutes >= 60 or seconds > 60 or (match["minutes"] and not degrees.is_integer()):
        raise ValueError("is not a coordinate; minutes and seconds run from 0 to 59")
    value = (
        float(match["degrees"].replace(",", ".") + (match["power"] or ""))
        + minutes / 60
        + seconds / 3600
    )
    letter = (match["after"] or match["before"] or "").upper()
    is_negative = match["sign"] not in (None, "+") or (letter and letter in f"S{west_letters}")
    axis = "" if not letter else "lat" if letter in "NS" else "lon"
    return -value if is_negative else value, axis


def split_point(cell: str) -> tuple[str, str]:
    """The two coordinates in a cell: latitude first if its form says which is which."""
    text, is_reversed = cell.strip("()[] "), False
    if len(text) > 1000:
        text = ""
    elif found := _LON_FIRST.search(text):
        text, is_reversed = f"{found[1]} {found[2]}", True
    elif found := _PINNED.search(cell) or _LAT_FIRST.search(cell) or _WITH_ACCURACY.fullmatch(cell):
        text = f"{found[1]} {found[2]}"
    for separator in (r"\s*[;/|]\s*", r",\s+", r"(?<=[NSns]),?\s*(?=[-\d])", r"\s*,\s*", r"\s+"):
        if len(parts := re.split(separator, text)) == 2:
            break
    else:
        found = re.fullmatch(r"(-?\d+,\d+),(-?\d+,\d+)", text)
        found = found or re.fullmatch(r"(-?\d+\.\d+), ?(-?\d+\.\d+), ?-?[\d.]+", text)  # a height
        parts = list(found.groups()) if found else []
    if len(parts) != 2 or re.fullmatch(r"-?\d+,\d+", text):
        raise ValueError("is not a pair of coordinates; write it as 28.4636, -16.2518")
    return (parts[1], parts[0]) if is_reversed else (parts[0], parts[1])


def states_its_order(cell: str) -> bool:
    return bool(re.search(r"[^\W\d]", cell))


def read_point(cell: str, *, lon_first: bool = False) -> tuple[float, float]:
    """Latitude and longitude from one cell."""
    (first, first_axis), (second, second_axis) = map(read_angle, split_point(cell))
    if states_its_order(cell):
        lon_first = first_axis == "lon" or second_axis == "lat"
    return (second, first) if lon_first else (first, second)


def outliers(points: NDArray[np.float64]) -> list[tuple[int, float, bool]]:
    """Points far from all the others: position, km from the middle, and whether a swap fixes it."""
    if len(points) < 3:
        return []
    middle = np.median(points, axis=0)

    def km_from_middle(lat_lon: NDArray[np.float64]) -> NDArray[np.float64]:
        north, east = (lat_lon - middle).T
        east = ((east + 180) % 360 - 180) * np.cos(np.radians(middle[0]))
        return np.asarray(np.hypot(north, east) * KM_PER_DEGREE)

    km, swapped = km_from_middle(points), km_from_middle(points[:, ::-1])
    far = max(_NEVER_FAR_KM, 8 * float(np.quantile(km, 0.6, method="lower")))
    return [(int(at), float(km[at]), bool(swapped[at] < far)) for at in np.flatnonzero(km > far)]
