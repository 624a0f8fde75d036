"""What a user should know about a plan that breaks no rule."""

from collections.abc import Iterator, Sequence
from math import inf

from ..model import CAR, DelayFormula, Problem, RoutePlan, Scenario
from ..model.clock import DAY, format_clock
from ..model.notices import alert, listing
from ..model.units import Units, counted
from .plan_rules import idle_vehicles
from .plausibility import implausible

_NAMES_SHOWN = 5
_NIGHT_FALLS = 21 * 60


def warnings_about(problem: Problem, routes: Sequence[RoutePlan]) -> tuple[str, ...]:
    scenario = problem.scenario
    return (
        *implausible(scenario, routes),
        *scenario.notices,
        *(f"{name} {why}." for name, why in problem.stranded.items()),
        *_profiles_ignored(scenario),
        *_types_cut_off(problem),
        *_margin_used(scenario, routes),
        *_left_idle(scenario, routes),
        *_idle_territories(scenario),
        *_outside_the_fit(scenario, routes),
        *_out_at_night(scenario, routes),
        *_unlimited(scenario),
    )


def _profiles_ignored(scenario: Scenario) -> Iterator[str]:
    travel = scenario.travel
    kinds = [kind for kind in scenario.vehicle_types if kind.road_profile != CAR]
    if not kinds or (travel.roads and travel.roads.has_profiles):
        return
    source = "The travel matrix" if travel.matrix else "The straight-line estimate"
    profiles = listing(dict.fromkeys(f"a {kind.road_profile}" for kind in kinds))
    yield alert(
        f"{travel.roads.name if travel.roads else source} has no vehicle profiles, so every "
        f"vehicle gets the same distances and times, although the fleet has {profiles}. "
        "With a map (Use real roads), each vehicle gets the roads that are open to it."
    )


def _types_cut_off(problem: Problem) -> Iterator[str]:
    scenario = problem.scenario
    orders = [problem.index[order.id] for order in scenario.orders]
    for kind in scenario.vehicle_types if problem.by_profile and orders else ():
        starts = [kind.start_place] if kind.start_place else scenario.homes_of(kind)
        km = problem.matrices_of(kind).km
        if all((km[problem.index[start.id], orders] == inf).all() for start in starts):
            yield f"'{kind.id}' cannot reach any order on roads open to a {kind.road_profile}."


def _margin_used(scenario: Scenario, routes: Sequence[RoutePlan]) -> Iterator[str]:
    tight = [route for route in routes if route.totals.margin_used_min]
    if not tight:
        return
    units = Units(scenario)
    names = ", ".join(route.name for route in tight[:_NAMES_SHOWN])
    if len(tight) > _NAMES_SHOWN:
        names += f" and {len(tight) - _NAMES_SHOWN:,} more"
    used = units.duration_up(sum(route.totals.margin_used_min for route in tight))
    yield (
        f"The window margin of {units.duration(scenario.settings.window_margin_min)} is not kept "
        f"at every stop of {names}: {used} of it is used in total."
    )


def _left_idle(scenario: Scenario, routes: Sequence[RoutePlan]) -> Iterator[str]:
    if scenario.settings.use_all_vehicles and (idle := idle_vehicles(scenario, routes)):
        verb = "stays" if idle == 1 else "stay"
        yield f"All vehicles should be used, but {counted(idle, 'vehicle')} {verb} idle."


def _idle_territories(scenario: Scenario) -> Iterator[str]:
    names = dict.fromkeys(area.vehicle for area in scenario.settings.territories)
    if names and not scenario.settings.cost_per_reassignment:
        yield "Territories count only when there is a cost per reassignment, and none is set."
    for name in names:
        if not scenario.has_vehicle(scenario.vehicle_named(name) or ""):
            yield f"The territory of '{name}' is not used, since the fleet has no such driver."


def _outside_the_fit(scenario: Scenario, routes: Sequence[RoutePlan]) -> Iterator[str]:
    fit = scenario.travel.traffic
    if not isinstance(fit, DelayFormula):
        return
    starts = [s.departure % DAY for r in routes for s in r.stops[:-1] if s.kind != "break"]
    if odd := sum(not fit.fitted_from - 1e-6 <= time <= fit.fitted_until + 1e-6 for time in starts):
        hours = f"{format_clock(fit.fitted_from)}-{format_clock(fit.fitted_until)}"
        legs = f"{counted(odd, 'leg')} {'starts' if odd == 1 else 'start'}"
        yield f"The traffic model was fitted for {hours}; {legs} outside those hours."
    most = fit.fitted_km or inf
    if long := sum(stop.distance > most for route in routes for stop in route.stops):
        legs = f"{counted(long, 'leg')} {'is' if long == 1 else 'are'}"
        yield f"The traffic model was fitted for legs up to {most:g} km; {legs} longer."


def _out_at_night(scenario: Scenario, routes: Sequence[RoutePlan]) -> Iterator[str]:
    if not scenario.travel.timed_traffic or scenario.working_hours[1] < inf:
        return
    ends = (route.stops[-1].departure for route in routes)
    if late := sum(end > _NIGHT_FALLS for end in ends):
        yield (
            f"{counted(late, 'route')} would end after {format_clock(_NIGHT_FALLS)}. "
            "Vehicles leave when the roads are quickest; set the end of the shift to prevent that."
        )


def _unlimited(scenario: Scenario) -> Iterator[str]:
    kinds = scenario.vehicle_types
    if any(kind.count is None for kind in kinds):
        yield "The number of vehicles is unlimited."
    for dimension, name in enumerate(scenario.dimensions):
        if any(kind.holds(dimension) == inf for kind in kinds):
            which = f" in {name}" if len(scenario.dimensions) > 1 else ""
            yield f"Vehicle capacity{which} is unlimited."
    if any(depot.closes is None for depot in scenario.depots):
        yield "Depot hours are unlimited: no closing time is set."
