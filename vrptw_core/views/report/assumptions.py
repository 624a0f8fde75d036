"""The assumptions that are listed at the end of a report."""

from collections.abc import Iterator

from ...model import Depot, Plan, VehicleType
from ...model.clock import DAY, format_clock
from ...model.notices import is_alert
from ...model.units import OBJECTIVE_LABELS, Units, counted, number

_MAX_LISTED = 20


def assumptions(plan: Plan) -> list[str]:
    """Depots and vehicle types list only the limits that they have. The warnings name the rest."""
    scenario, units = plan.scenario, Units(plan.scenario)
    goal = OBJECTIVE_LABELS[scenario.objective].lower()
    depots = [_describe_depot(depot, units) for depot in scenario.depots]
    types = [_describe_vehicle_type(kind, units) for kind in scenario.vehicle_types]
    return [
        *filter(None, [scenario.description, units.travel_source]),
        f"Objective: serve as many orders as possible, then minimise {goal}.",
        *_shortened(depots, "depots"),
        *_shortened([] if scenario.lacks_a_fleet else types, "vehicle types"),
        *(notice for notice in plan.warnings if not is_alert(notice)),
    ]


def _shortened(lines: list[str], what: str) -> list[str]:
    if len(lines) <= _MAX_LISTED:
        return lines
    return [*lines[:_MAX_LISTED], f"Further {what}, not listed: {len(lines) - _MAX_LISTED:,}."]


def _describe_depot(depot: Depot, units: Units) -> str:
    hours = _hours(depot.opens, depot.closes, units)
    return f"Depot: {depot.label}, open {hours}." if hours else f"Depot: {depot.label}."


def _hours(start: float, end: float | None, units: Units) -> str:
    """Empty if there is no limit. Times after the first day are written with their day."""
    if end is None and not start:
        return ""
    if units.scenario.unitless or (end or start) < DAY:
        return units.window((start, end))
    if end and not start and end % DAY == 0:
        return "all day" if end == DAY else f"all day for {counted(int(end // DAY), 'day')}"
    day, time = divmod(round(start), DAY)
    text = f"from {format_clock(time)}{_on_day(day)}"
    if end is None:
        return text
    day, time = divmod(round(end), DAY)
    until = f"{format_clock(time)}{_on_day(day)}" if time else f"midnight{_on_day(day - 1)}"
    return f"{text} until {until}"


def _on_day(day: int) -> str:
    return f" on day {day + 1}" if day else ""


def _describe_vehicle_type(kind: VehicleType, units: Units) -> str:
    facts = [*_size(kind, units), *_roads(kind), *_working_day(kind, units), *_rates(kind, units)]
    return f"Vehicle type {kind.id}: {', '.join(facts)}." if facts else f"Vehicle type {kind.id}."


def _size(kind: VehicleType, units: Units) -> Iterator[str]:
    names = ", ".join(kind.names[: kind.count])
    if kind.count is not None:
        yield f"{kind.count} available ({names})" if names else f"{kind.count} available"
    elif names:
        yield f"named {names}"
    if loads := [units.load(amount, at) for at, amount in enumerate(kind.capacity) if amount]:
        yield f"capacity {' and '.join(loads)}"
    if kind.compartments:
        yield f"compartments of {' + '.join(map(number, kind.compartments))}"


def _roads(kind: VehicleType) -> Iterator[str]:
    profile = kind.road_profile
    if profile.mode != "car":
        yield f"{profile.mode} profile"
    if profile.height_m:
        yield f"height {number(profile.height_m)} m"
    if profile.weight_t:
        yield f"weight {number(profile.weight_t)} t"


def _working_day(kind: VehicleType, units: Units) -> Iterator[str]:
    for verb, place in (("starts", kind.start), ("ends", kind.end)):
        if place:
            yield f"{verb} at {place.label or 'its own location'}"
    if shift := _hours(kind.shift_start, kind.shift_end, units):
        yield f"shift {shift}"
    if kind.max_working_min:
        yield f"max working time {units.duration(kind.max_working_min)}"
    if rest := kind.driving_break:
        driving = units.duration(rest.after_min)
        yield f"a break of {units.duration(rest.minutes)} after {driving} of driving"
    if kind.overtime_after_min is not None:
        yield f"overtime after {units.duration(kind.overtime_after_min)}"


def _rates(kind: VehicleType, units: Units) -> Iterator[str]:
    for name, rate in kind.costs:
        if rate:
            yield f"{number(rate, 4)} {units.scenario.settings.currency} {name.replace('_', ' ')}"
    if kind.fuel_l_per_100km:
        yield f"{number(kind.fuel_l_per_100km)} L per 100 km"
        yield f"{number(kind.co2_kg_per_l)} kg of CO₂ per L"
