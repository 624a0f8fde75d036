"""Finds the columns of a row's other places: an order's origin, a vehicle's start and end.

They first match plain fields such as `lat`. Each site's columns are then decided as a table of
their own, by the same rules, and get their site's name: `origin_lat`.
"""

from dataclasses import replace

from .. import words as w
from ..values import shapes as s
from ..words import is_just, says
from . import addresses, places, windows
from . import fields as f
from .conflicts import resolve_conflicts
from .draft import Candidate, Draft
from .headers import bare, side, site_field_named

_LOCATING = (*f.COORDINATES, "address")
_PARTS = (*f.COORDINATES, *f.ADDRESS_PARTS)
_FROM = rf"(({w.PICKUP}|ship) )?(from|at)|{w.PICKUP}|origin|origen|desde|sender|remitente"
_TO = rf"((ship|{w.DELIVERY}) )?to|{w.DELIVERY}|destination|destino|hasta"
VEHICLE_SITES = {
    "end": rf"{w.END}|llegada|arrival|dest\w*",
    "start": r"start\w*|from|begin\w*|inicio|inicial|desde|salida|depart\w*|origin|origen",
    "home": r"home|casa|domicilio|hogar|residen\w*",
}


def decide(draft: Draft) -> Draft:
    """Assigns the columns of each site, and returns the remaining columns."""
    groups = _of_vehicles(draft) if draft.role == "vehicles" else {"origin": _of_the_origin(draft)}
    for site, group in groups.items():
        _decide_site(site, group)
    taken = [each for group in groups.values() for each in group]
    rest = Draft(draft.role, [each for each in draft.candidates if each not in taken])
    for each in rest.candidates:
        if each.field not in ("", *f.FIELDS[draft.role]):
            each.mark_unused()
    if draft.role == "orders":
        _read_quantities_of_pairs(rest, has_origin=any(map(_locates, taken)))
    return rest


def _decide_site(site: str, group: list[Candidate]) -> None:
    for each in group:
        each.column = replace(each.column, field=f.base(each.field))
    draft = Draft("depots", group)  # like a depot, it has a place and hours, and no quantities
    resolve_conflicts(draft)
    if draft.having(*f.COORDINATES):
        places.complete(draft)
    if draft.having(*f.ADDRESS_PARTS):
        addresses.complete(draft)
    windows.complete(draft)
    for each in group:
        if each.field:
            each.column = replace(each.column, field=f"{site}_{each.field}")


def _locates(each: Candidate) -> bool:
    return f.base(each.field) in (*f.PLACES, "id") and not each.values.is_empty


def _stated_site(each: Candidate) -> str:
    """The site that the user chose, or whose exact field name is the header."""
    if each.is_fixed:
        return f.site_of(each.field)
    is_stated = each.field and each.header == site_field_named(each.header, each.role)
    return f.site_of(each.header) if is_stated else ""


def _of_the_origin(draft: Draft) -> list[Candidate]:
    is_a_start = (says(each.text, r"start\w*") for each in draft.filled(*f.COORDINATES))
    if draft.role == "depots" and any(is_a_start):
        return []  # a depot is where routes start
    _find_from_and_to(draft)
    others = _second_places(draft)
    for each in draft.having(*_PARTS):
        if "other" in others and side(each.header, each.field) == "other":
            each.mark_unused()
    stated = [each for each in draft.candidates if _stated_site(each)]
    if all(each in stated for each in draft.having(*f.PLACES)):
        stated = [each for each in stated if each.is_fixed]  # a row's only place is its own
    if "origin" not in others and not stated:
        return []
    group = [each for each in draft.candidates if each in stated or _joins_the_origin(each)]
    located = draft.filled(*f.COORDINATES)
    lacks_coordinates = located and not any(each in group for each in located)
    if draft.role == "depots" or (lacks_coordinates and not stated):
        for each in group:
            _ignore_unlocated(each, "origin")
    elif not any(f.base(each.field) in f.WINDOWS for each in group):
        group += filter(_is_when_goods_are_ready, draft.having("window_start"))
    return group


def _is_when_goods_are_ready(each: Candidate) -> bool:
    return not each.is_fixed and is_just(each.header, r"ready( (from|at|after|time))?")


def _second_places(draft: Draft) -> set[str]:
    """Who else has a place in the row besides the recipient: "origin", "other" or both."""
    points, streets = (
        {"" if each.is_fixed else side(each.header, each.field) for each in draft.filled(*fields)}
        for fields in (f.COORDINATES, ("address",))
    )
    # "Pickup address" beside plain coordinates is one place, as on a collection round.
    return {
        whose
        for sides in (points, streets)
        for whose in sides & {"origin", "other"}
        if "" in sides or "delivery" in points | streets
    }


def _place_by_values(each: Candidate) -> str:
    if each.values.mostly(places.is_precise_point):
        return "point"
    return "address" if each.values.mostly(s.is_street_address) else ""


def _find_from_and_to(draft: Draft) -> None:
    """Headers such as "From" and "Dropoff" say whose a column is; its values say what it holds."""
    origins, ends = (
        [c for c in draft.candidates if not c.is_fixed and is_just(bare(c.header), words)]
        for words in (_FROM, _TO)
    )
    found = {each: field for each in (*origins, *ends) if (field := _place_by_values(each))}
    sides = {side(each.header, "address") for each in (*found, *draft.filled(*_LOCATING))}
    if "origin" not in sides or len(sides) == 1:
        return
    for each in (*origins, *ends):
        is_a_name = each.values.mostly(_is_a_name) and not each.values.mostly(s.is_hours)
        if field := found.get(each) or ("name" if is_a_name and not each.field else ""):
            each.use(field)


def _is_a_name(cell: str) -> bool:
    return s.is_words(cell) and not (s.is_flag(cell) or s.is_clock(cell) or s.is_date(cell))


def _joins_the_origin(each: Candidate) -> bool:
    """Whether the column belongs to the origin. Also assigns columns such as "Pickup time"."""
    if each.is_fixed:
        return False
    if each.field == "service_min" and says(each.text, w.LOADING):
        return True
    if side(each.header, each.field) != "origin":
        return False
    if each.field in ("date", "notes", "last_name"):
        each.mark_unused()
        return True
    if each.field in ("", "pickup") and not each.is_something_else:
        if each.values.mostly(s.is_clock_range):
            each.use("window")
        elif each.values.mostly(s.is_clock):
            is_a_deadline = says(each.text, "by")
            guess = "" if is_a_deadline else "it contains one time for each pick-up"
            each.use("window_end" if is_a_deadline else "window_start", guess=guess)
        elif says(each.text, f"min|mins|minutes|minutos|{w.TIME}") and each.values.mostly(
            s.is_number
        ):
            each.use("service_min", guess="it contains durations")
    return f"origin_{each.field}" in f.FIELDS["orders"]


def _ignore_unlocated(each: Candidate, site: str) -> None:
    """Leaves the column unused: an address without coordinates would block planning."""
    if each.field == "address" and each.role != "depots":
        remedy = (
            "add them, or choose this column to have its addresses looked up (--column "
            f"HEADER={site}_address)"
        )
        each.mark_unused(f"it has no coordinates; {remedy}", resembles=site, is_doubtful=True)
    else:
        each.mark_unused()


def _read_quantities_of_pairs(draft: Draft, *, has_origin: bool) -> None:
    """Beside an origin, "Pickup weight" is what is collected there, and not a return load."""
    if not has_origin:
        for each in draft.having("max_ride_min"):
            each.mark_unused(
                "ride time counts from a pick-up place, and the file has no pick-up places"
            )
        return
    demands = draft.having("demand")
    for each in draft.filled("pickup"):
        if bare(each.header) == "pickup" and each.header.startswith("pickup"):
            continue
        if not demands:
            each.use("demand", guess="it is collected at the pick-up place, and then delivered")
        elif twin := next((d for d in demands if d.values.cells == each.values.cells), None):
            each.mark_unused(f"it repeats '{twin.header}'", resembles="demand")


def _of_vehicles(draft: Draft) -> dict[str, list[Candidate]]:
    groups: dict[str, list[Candidate]] = {site: [] for site in VEHICLE_SITES}
    for each in draft.candidates:
        if site := _stated_site(each) or _site_of_a_vehicle(each):
            groups[site].append(each)
    for site, group in groups.items():
        if not any(each.field in f.COORDINATES or _stated_site(each) for each in group):
            for each in group:
                _ignore_unlocated(each, site)
    return groups if any(_is_clearly_a_site(*each) for each in groups.items()) else {}


def _is_clearly_a_site(site: str, group: list[Candidate]) -> bool:
    """Whether the columns clearly name a start or an end. "Start lat" usually means the depot."""
    located = [each for each in group if f.base(each.field) in f.COORDINATES]
    if any(each.is_fixed for each in group) or (site == "home" and located):
        return True
    return all(map(_stated_site, located)) and any(map(_stated_site, group))


def _site_of_a_vehicle(each: Candidate) -> str:
    site = next((site for site, words in VEHICLE_SITES.items() if says(each.text, words)), "")
    if not site or each.is_fixed or (site != "end" and says(each.text, w.DEPOT_ROW)):
        return ""
    if each.field in ("", "depot") and each.values.mostly(places.is_precise_point):
        each.use("point")
    elif not each.field and says(each.text, w.ADDRESS) and each.values.mostly(s.is_words):
        each.use("address")
    is_named_so = each.field and site_field_named(each.header, each.role)
    return site if each.field in _LOCATING or is_named_so else ""
