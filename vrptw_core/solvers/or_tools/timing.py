"""The time constraints of the OR-Tools model."""

from itertools import pairwise
from typing import Any

import numpy as np

from .model import Model
from .units import WITH_BREAKS, Units, hourly_rates, units_of_paid_time, units_up_to


def add_times(model: Model) -> None:
    """A time dimension in fine units enforces the limits.

    A second one, in coarse units, carries the costs of time if there are any.
    """
    units = units_of_paid_time(model.scenario)
    if units is WITH_BREAKS:  # these units also enforce the limits
        _TimeDimension(model, "time", units).add_time_costs()
        return
    _TimeDimension(model, "time", units_up_to(_latest_time(model)))
    if hourly_rates(model.scenario):
        _TimeDimension(model, "paid time", units).add_time_costs()


def _latest_time(model: Model) -> float:
    """No route needs to end after this."""
    tasks = [task for node in model.nodes.values() for task in node.tasks]
    openings = [max(task.order.release, task.windows[-1][0]) for task in tasks]
    openings += [trip.vehicle.free_from for trip in model.trips]
    work = max(
        model.longest_route(model.driving_minutes(kind))
        + sum(task.service_min(kind) + task.parking_min for task in tasks)
        for kind in model.kinds.values()
    )
    turnarounds = len(tasks) * max(trip.vehicle.turnaround_min for trip in model.trips)
    return max(openings) + work + turnarounds


class _TimeDimension:
    def __init__(self, model: Model, name: str, units: Units) -> None:
        self.model = model
        self.name = name
        self.units = units
        self.services = {}
        transits = {}
        spots: dict[object, int] = {}
        spot = np.array([spots.setdefault(place.spot, len(spots)) for place in model.places])
        parking = [0] * model.depots + [node.task.parking_min for node in model.nodes.values()]
        for type_id, kind in model.kinds.items():
            services = [node.task.service_min(kind) for node in model.nodes.values()]
            self.services[type_id] = np.array([0] * model.depots + services)
            minutes = model.driving_minutes(kind) + self.services[type_id][:, None]
            minutes += np.where(spot[:, None] == spot, 0, parking)
            transits[type_id] = model.routing.RegisterTransitMatrix(units.used(minutes).tolist())
        self.times = model.dimension(name, transits, units, slack=units.unlimited)
        self._add_windows()
        self._add_shifts()
        self._add_releases()
        self._add_breaks()

    def add_time_costs(self) -> None:
        model = self.model
        settings = model.scenario.settings
        per_unit = model.cost_scale / self.units.scale
        for at, trip in enumerate(model.trips):
            rates = model.scenario.rates(trip.kind)
            working = round(rates.per_working_hour / 60 * per_unit)
            waiting = round(rates.per_waiting_hour / 60 * per_unit)
            self.times.SetSpanCostCoefficientForVehicle(working, at)
            self.times.SetSlackCostCoefficientForVehicle(waiting, at)
        if not (settings.max_late_min and settings.cost_per_late_min):
            return
        for index, node in model.nodes.items():
            if (closes := node.windows[0][1]) is not None:
                deadline = self.units.upper_bound(max(closes - min(self._inside_window(index)), 0))
                rate = round(settings.cost_per_late_min * per_unit)
                self.times.SetCumulVarSoftUpperBound(index, deadline, rate)

    def _inside_window(self, index: int) -> list[float]:
        """For each trip, the minutes of service that must lie inside the window."""
        must_finish = self.model.scenario.settings.finish_inside_window
        task = self.model.nodes[index].task
        return [task.service_min(trip.kind) * must_finish for trip in self.model.trips]

    def _add_windows(self) -> None:
        model = self.model
        units = self.units
        for index, node in model.nodes.items():
            start = self.times.CumulVar(index)
            inside = self._inside_window(index)
            grace = model.scenario.settings.max_late_min - min(inside)
            opens = [units.lower_bound(first) for first, _ in node.windows]
            closes = [
                units.upper_bound(None if last is None else last + grace)
                for _, last in node.windows
            ]
            spans = sorted((a, b) for a, b in zip(opens, closes, strict=True) if a <= b)
            if not spans:
                model.routing.ActiveVar(index).SetValue(0)
                continue
            start.SetRange(spans[0][0], max(closes))
            reach = spans[0][1]
            for first, last in spans[1:]:
                if first > reach + 1:  # RemoveInterval would need a bit for every unit
                    model.solver.Add(model.solver.NotMemberCt(start, [reach + 1], [first - 1]))
                reach = max(reach, last)
            if len(opens) > 1 or max(inside) > min(inside):
                self._keep_to_one_window(index, opens, closes, np.subtract(inside, min(inside)))

    def _keep_to_one_window(
        self, index: int, opens: list[int], closes: list[int], extra_service: Any
    ) -> None:
        """Requires one window, which follows the order's pattern and suits the vehicle's service
        time.
        """
        model = self.model
        solver = model.solver
        node = model.nodes[index]
        window = (
            model.patterns[node.order.id] if node.follows_a_pattern else model.choice(len(opens))
        )
        start = self.times.CumulVar(index)
        is_skipped = self.units.unlimited * (1 - model.routing.ActiveVar(index))
        extra = self.units.used(extra_service).tolist()
        longer = self._look_up(extra, model.routing.VehicleVar(index))
        solver.Add(start + is_skipped >= self._look_up(opens, window))
        solver.Add(start + longer - is_skipped <= self._look_up(closes, window))

    def _look_up(self, values: list[int], position: Any) -> Any:
        """Like `solver.Element`, which would need a bit for every unit between the values."""
        solver = self.model.solver
        distinct = sorted(set(values))
        positions = ([at for at, each in enumerate(values) if each == value] for value in distinct)
        return solver.ScalProd([solver.IsMemberVar(position, at) for at in positions], distinct)

    def _add_shifts(self) -> None:
        model = self.model
        units = self.units
        starts = [self.times.CumulVar(model.routing.Start(at)) for at in range(len(model.trips))]
        ends = [self.times.CumulVar(model.routing.End(at)) for at in range(len(model.trips))]
        for at, trip in enumerate(model.trips):
            vehicle = trip.vehicle
            starts[at].SetRange(
                units.lower_bound(vehicle.free_from), units.upper_bound(vehicle.leave_by)
            )
            ends[at].SetMax(units.upper_bound(vehicle.finish_by))
            self.times.SetSpanUpperBoundForVehicle(units.upper_bound(trip.kind.max_working_min), at)
        for trips in model.of_vehicle.values():
            for earlier, later in pairwise(trips):
                trip = model.trips[later]
                if not trip.number:
                    continue
                turnaround = units.lower_bound(trip.vehicle.turnaround_min) * model.used(later)
                model.solver.Add(starts[later] >= ends[earlier] + turnaround)
                if limit := trip.kind.max_working_min:
                    model.solver.Add(
                        ends[later] - starts[later - trip.number] <= units.upper_bound(limit)
                    )
                model.routing.AddVariableMinimizedByFinalizer(ends[earlier])
                model.routing.AddVariableMinimizedByFinalizer(ends[later])

    def _add_releases(self) -> None:
        model = self.model
        if not any(node.order.release for node in model.nodes.values()):
            return
        unchanged = model.per_node([0] * len(model.nodes))
        departure = model.dimension(f"{self.name} of departure", unchanged, self.units)
        for index, node in model.nodes.items():
            departure.CumulVar(index).SetMin(self.units.lower_bound(node.order.release))
        for trip in range(len(model.trips)):
            start = model.routing.Start(trip)
            model.solver.Add(departure.CumulVar(start) == self.times.CumulVar(start))

    def _add_breaks(self) -> None:
        model = self.model
        units = self.units
        nodes = [model.manager.IndexToNode(index) for index in range(model.routing.Size())]
        for at, trip in enumerate(model.trips):
            if rest := trip.kind.driver_break:
                starts = units.lower_bound(rest.earliest), units.upper_bound(rest.latest)
                interval = model.solver.FixedDurationIntervalVar(
                    *starts, units.lower_bound(rest.minutes), False, ""
                )
                services = units.used(self.services[trip.kind.id][nodes])
                self.times.SetBreakIntervalsOfVehicle([interval], at, services.tolist())
