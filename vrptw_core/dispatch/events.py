"""Changes to a day's orders and drivers. None of them plans anything."""

from collections.abc import Collection

from ..model import InputError, Origin, Scenario, Site, Stop, VehicleProgress
from ..model.notices import quoted
from . import edits
from .clock import WorkingPlan
from .reports import is_on_the_way, without_next_visit

# The time to transfer one order from a broken-down vehicle to another.
_HANDOVER_MIN = 1


def remove_orders(work: WorkingPlan, ids: Collection[str]) -> None:
    """Goods that have left stay on board until their vehicle is back at the depot."""
    scenario, gone = work.scenario, set(ids)
    if unknown := sorted(gone - set(work.problem.orders)):
        raise InputError(f"There is no order {quoted(unknown)} in this plan.")
    states = []
    for state in work.problem.under_way.values():
        last = state.last_place
        if last.is_task and last.id in gone and is_on_the_way(work, state, work.progress.now):
            state = without_next_visit(work, state)
        if begun := sorted(gone & {visit.order for visit in state.visits}):
            raise InputError(
                f"{scenario.name_of(state.vehicle)} has already been to {quoted(begun)}. If the "
                "goods were not delivered, mark the stop as failed."
            )
        states.append(
            state.replace(
                on_board=[visit for visit in state.on_board if visit.order not in gone],
                handed_over=[order for order in state.handed_over if order not in gone],
            )
        )
    work.take(
        scenario.replace(
            **scenario.about_orders([order for order in scenario.orders if order.id not in gone]),
            progress=scenario.progress and work.with_states(*states),
        )
    )


def make_unavailable(work: WorkingPlan, vehicle: str, *, collect: bool = True) -> None:
    """Marks the vehicle as unavailable. With `collect`, other vehicles fetch its goods.

    If it has already left, it finishes its current leg and stops there.
    """
    scenario, state = work.scenario, work.problem.under_way.get(vehicle)
    if vehicle in scenario.unavailable:
        return
    if state is None:
        work.take(edits.mark_unavailable(scenario, vehicle))
        return
    place = work.problem.places[state.last_place.place]
    known_as = scenario.matrix_ids[work.problem.index[place.id]] if scenario.travel.matrix else ""
    site = Site(
        **place.model_dump(include={"lat", "lon", "x", "y", "address"}),
        id=known_as,
        name=f"{scenario.name_of(vehicle)}'s vehicle",
    )
    state = _stopped(work, state, site)
    work.take(edits.release(scenario, vehicle).replace(progress=work.with_states(state)))
    if collect:
        collect_from(work, vehicle)


def _stopped(work: WorkingPlan, state: VehicleProgress, site: Site) -> VehicleProgress:
    last = state.last_place
    if state.is_at_depot:
        goods = [visit for visit in state.on_board if work.problem.orders[visit.order].origin]
        return state.replace(stopped_at=site, on_board=goods)
    if not (last.is_task and is_on_the_way(work, state, work.progress.now)):
        return state.replace(stopped_at=site)
    state = without_next_visit(work, state).replace(stopped_at=site)
    assert state.stopped_place
    end = Stop(
        id="end",
        kind="end",
        place=state.stopped_place.id,
        trip=last.trip,
        arrival=last.arrival,
        start=last.arrival,
        departure=last.arrival,
        distance=last.distance,
        driving_min=last.driving_min,
        load=state.load,
    )
    return state.replace(stops=(*state.stops, end))


def collectable(scenario: Scenario, state: VehicleProgress) -> set[str]:
    """The orders on board that others can collect. This excludes parts, pairs and repeat visits."""
    plain = {order.id for order in scenario.orders if order.visits == 1 and not order.origin}
    return {visit.order for visit in state.on_board if not visit.is_part} & plain


def collect_from(work: WorkingPlan, vehicle: str) -> None:
    """The stopped vehicle becomes the origin of its orders."""
    scenario, state = work.scenario, work.problem.under_way[vehicle]
    assert state.stopped_at
    whole = collectable(scenario, state)
    origin = Origin(
        **dict(state.stopped_at),
        windows=((max(state.fixed_until, work.progress.now), None),),
        service_min=_HANDOVER_MIN,
    )
    state = state.replace(
        on_board=[visit for visit in state.on_board if visit.order not in whole],
        handed_over=(*state.handed_over, *sorted(whole)),
    )
    changed = [o.replace(origin=origin) if o.id in whole else o for o in scenario.orders]
    work.take(scenario.replace(orders=changed, progress=work.with_states(state)))


def without_progress(scenario: Scenario) -> Scenario:
    """The same orders and fleet, as if nothing had left."""
    handed_over = scenario.handed_over
    orders = [o.replace(origin=None) if o.id in handed_over else o for o in scenario.orders]
    return scenario.replace(orders=orders, progress=None)


def vehicle_called(scenario: Scenario, name: str) -> str:
    vehicle = scenario.vehicle_named(name)
    if vehicle is None or not scenario.has_vehicle(vehicle):
        known = quoted(map(scenario.name_of, scenario.vehicles), 12)
        raise InputError(f"There is no vehicle '{name}'{f'; there are {known}' * bool(known)}.")
    return vehicle
