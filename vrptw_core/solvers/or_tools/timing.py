"""The rules of time in the OR-Tools model."""

from itertools import pairwise
from math import inf
from typing import TYPE_CHECKING, Any

import numpy as np

from ...model import Order, VehicleType
from .layout import FOREVER, SCALE, down, up

if TYPE_CHECKING:
    from .model import Model


def add_times(model: "Model") -> None:
    stays, transits = {}, {}
    for name, kind in model.kinds.items():
        services = [_service(node.order, kind) for node in model.nodes.values()]
        stays[name] = up([0] * model.depots + services)
        legs = up(model.legs(model.problem.minutes, kind)) + stays[name][:, None]
        transits[name] = model.routing.RegisterTransitMatrix(legs.tolist())
    clock = model.dimension("time", transits, slack=FOREVER)
    _add_windows(model, clock)
    _add_shifts(model, clock)
    _add_releases(model, clock)
    for at, trip in enumerate(model.trips):
        if rest := trip.kind.driver_break:
            starts = int(up(rest.earliest)), max(int(up(rest.earliest)), down(rest.latest))
            interval = model.solver.FixedDurationIntervalVar(
                *starts, int(up(rest.minutes)), False, ""
            )
            nodes = map(model.manager.IndexToNode, range(model.routing.Size()))
            clock.SetBreakIntervalsOfVehicle(
                [interval], at, stays[trip.kind.id][list(nodes)].tolist()
            )


def _service(order: Order, kind: VehicleType) -> float:
    return order.service_min + order.size / (kind.pump_rate or inf)


def _add_windows(model: "Model", clock: Any) -> None:
    settings, solver = model.scenario.settings, model.solver
    for index, node in model.nodes.items():
        order, start = node.order, clock.CumulVar(index)
        margins = [
            _service(order, trip.kind) * settings.finish_inside_window for trip in model.trips
        ]
        grace = settings.max_late_min - min(margins)
        opens = [int(up(first)) for first, _ in node.windows]
        closes = [down(None if last is None else last + grace) for _, last in node.windows]
        spans = sorted((a, b) for a, b in zip(opens, closes, strict=True) if a <= b)
        if not spans:
            model.routing.ActiveVar(index).SetValue(0)
            continue
        start.SetRange(spans[0][0], max(closes))
        reach = spans[0][1]
        for first, last in spans[1:]:
            start.RemoveInterval(reach + 1, first - 1)
            reach = max(reach, last)
        if settings.max_late_min and settings.cost_per_late_min and closes[0] < FOREVER:
            rate = round(settings.cost_per_late_min * model.cost_scale / SCALE)
            clock.SetCumulVarSoftUpperBound(
                index, max(closes[0] - down(settings.max_late_min), 0), rate
            )
        if order.visits > 1 or max(margins) > min(margins):
            if order.id not in model.patterns:
                model.patterns[order.id] = solver.IntVar(0, len(opens) - 1)
                model.routing.AddVariableMinimizedByFinalizer(model.patterns[order.id])
            extra = [0, *up(np.subtract(margins, min(margins))).tolist()]
            longer = solver.Element(extra, (model.routing.VehicleVar(index) + 1).Var())
            is_skipped = FOREVER * (1 - model.routing.ActiveVar(index))
            solver.Add(start + is_skipped >= solver.Element(opens, model.patterns[order.id]))
            solver.Add(
                start + longer - is_skipped <= solver.Element(closes, model.patterns[order.id])
            )


def _add_shifts(model: "Model", clock: Any) -> None:
    routing, solver = model.routing, model.solver
    starts = [clock.CumulVar(routing.Start(at)) for at in range(len(model.trips))]
    ends = [clock.CumulVar(routing.End(at)) for at in range(len(model.trips))]
    for at, trip in enumerate(model.trips):
        kind, home, rates = trip.kind, trip.home, model.scenario.rates(trip.kind)
        starts[at].SetRange(down(max(kind.shift_start, home.opens)), down(home.closes))
        ends[at].SetMax(min(down(kind.shift_end), down(home.closes if kind.returns else None)))
        clock.SetSpanUpperBoundForVehicle(down(kind.max_working_min), at)
        a_unit = model.cost_scale / SCALE / 60
        clock.SetSpanCostCoefficientForVehicle(round(rates.per_working_hour * a_unit), at)
        clock.SetSlackCostCoefficientForVehicle(round(rates.per_waiting_hour * a_unit), at)
    for trips in model.of_vehicle.values():
        for earlier, later in pairwise(trips):
            trip = model.trips[later]
            if trip.number:
                unloading = (
                    trip.kind.holds() / trip.home.unload_rate if trip.home.unload_rate else 0
                )
                turnaround = int(up(trip.home.turnaround_min + unloading))
                solver.Add(starts[later] >= ends[earlier] + turnaround * model.used(later))
                if limit := trip.kind.max_working_min:
                    solver.Add(ends[later] - starts[later - trip.number] <= down(limit))
                routing.AddVariableMinimizedByFinalizer(ends[earlier])
                routing.AddVariableMinimizedByFinalizer(ends[later])


def _add_releases(model: "Model", clock: Any) -> None:
    if not any(node.order.release for node in model.nodes.values()):
        return
    left = model.dimension("left at", model.per_node([0] * len(model.nodes)))
    for index, node in model.nodes.items():
        left.CumulVar(index).SetMin(int(up(node.order.release)))
    for trip in range(len(model.trips)):
        start = model.routing.Start(trip)
        model.solver.Add(left.CumulVar(start) == clock.CumulVar(start))
