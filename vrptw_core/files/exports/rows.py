"""A plan as rows of plain values, for tables on screen, in spreadsheets and on paper."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from ...model import Compartment, DayProgress, Order, Place, Plan, RoutePlan, Unserved
from ...model.notices import listing
from ...model.units import OBJECTIVE_LABELS, Units, counted
from ...travel.roads import Shapes
from ...travel.roads.source import Line, Point
from .calls import Call, calls_of, contents, instructions, vehicle_name

Row = dict[str, str | float | None]
# A larger gap shows that the lower bound is weak, not that the plan is poor.
_MAX_USEFUL_GAP = 0.1


def headers_of(rows: Iterable[Row]) -> list[str]:
    """Every row's headers, in the order in which they first appear."""
    return list(dict.fromkeys(header for row in rows for header in row))


def objective_text(plan: Plan) -> str:
    """What the objective measures, with the extra costs that it includes."""
    scenario, cost = plan.scenario, plan.cost
    charges = {"imbalance": scenario.settings.balance_weight * plan.spread}
    if scenario.objective != "cost":
        charges["lateness"] = cost.lateness
        charges["reassignment"] = cost.reassignment
        charges["skipped orders"] = cost.skipped
    goal = OBJECTIVE_LABELS[scenario.objective].lower()
    paid = [name for name, amount in charges.items() if amount]
    return f"{goal} including the cost of {' and '.join(paid)}" if paid else goal


def optimality_note(plan: Plan) -> str:
    """What is proved about the plan. Empty if there is no lower bound, or only a weak one."""
    if plan.bound is None or plan.gap is None or plan.gap > _MAX_USEFUL_GAP:
        return ""
    goal = objective_text(plan)
    if plan.status == "optimal":
        return f"Proved optimal for {goal}."
    bound = Units(plan.scenario).objective(plan.bound)
    return f"Within {plan.gap:.1%} of the best possible {goal} (lower bound {bound})."


class Rows:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.units = plan, Units(plan.scenario)
        self.places = {place.id: place for place in plan.scenario.places}
        self.km, self.min = ("", "") if plan.scenario.unitless else (" (km)", " (min)")
        self.has_trips = plan.totals.trips > plan.totals.vehicles
        self.names = {r.vehicle: vehicle_name(plan.scenario, r.vehicle) for r in plan.routes}
        self.orders = {order.id: order for order in plan.scenario.orders}
        progress = plan.scenario.progress or DayProgress(now=0)
        self.outcomes = progress.outcomes
        self.visited = {stop for state in progress.vehicles for stop in progress.made(state)}
        visits = (visit for route in plan.sequences for visit in route.visits)
        self.has_pairs_or_parts = any(v.kind == "collect" or v.is_part for v in visits)

    def calls(self, route: RoutePlan) -> list[Call]:
        return list(calls_of(self.plan.scenario, self.places, route))

    def outcome(self, call: Call) -> str:
        """Empty for a stop that is not done yet, or that is neither a delivery nor a collection."""
        stop, task = call.stop, call.task
        if task is None:
            return ""
        if task.is_collection:
            return "done" if stop in self.visited else ""
        is_one_of_several = task.visit.is_part or task.order.visits > 1
        return (
            "" if is_one_of_several and stop not in self.visited else self.outcomes.get(stop.id, "")
        )

    def tanks(self, route: RoutePlan, call: Call) -> Sequence[Compartment]:
        """The loading plan of the trip that starts at this stop, if there is one."""
        trip = call.begins_trip
        return route.compartments[trip - 1] if trip and route.compartments else ()

    def point(self, place: Place) -> Point:
        """Latitude and longitude, or else x and y."""
        pair = (place.x, place.y) if place.lat is None else (place.lat, place.lon)
        return pair[0] or 0, pair[1] or 0

    def legs(self, route: RoutePlan, shapes: Shapes) -> list[Line]:
        """Each leg's line: along its road where that is known, else straight."""
        places = [call.place for call in self.calls(route) if call.place]
        return [
            [self.point(a), *shapes.get((route.vehicle, a.id, b.id), ()), self.point(b)]
            for a, b in pairwise(places)
        ]

    def stops(self, route: RoutePlan, *, in_full: bool = False) -> list[Row]:
        """`in_full` adds coordinates, notes and the columns that came with each order."""
        rows = []
        for call in self.calls(route):
            row = self._stop(call, in_full)
            if in_full and call.place:
                row |= _position(call.place)
                if tanks := self.tanks(route, call):
                    held = enumerate((contents(self.units, tank) for tank in tanks), start=1)
                    row["Compartments"] = "; ".join(f"{number}: {what}" for number, what in held)
            if in_full and (task := call.task):
                verb = "Collect" if task.is_collection else "Deliver"
                row |= self._quantities(verb, task.demand[: len(task.order.demand)])
                if not task.is_collection:
                    row |= self._quantities("Pick up", task.pickup[: len(task.order.pickup)])
                row = _with_notes(row, task.order)
            rows.append(row)
        return rows

    def _stop(self, call: Call, in_full: bool) -> Row:
        stop, units = call.stop, self.units
        row: Row = {"Stop": call.number}
        if self.has_trips:
            row["Trip"] = stop.trip
        row |= {"Kind": stop.kind} if in_full else {}
        if call.place and stop.kind in ("order", "depot"):
            row |= {"Id": stop.id, "Name": call.place.name}
        else:
            row |= {"Id": stop.id if call.task else "", "Name": call.label}
        if self.plan.scenario.progress:
            row["State"] = self.outcome(call)
        row["Arrival"] = units.clock(stop.arrival)
        if self.plan.totals.parking_min:
            row[f"Parking{self.min}"] = round(stop.parking_min, 1)
        row |= {
            f"Wait{self.min}": round(stop.waiting_min, 1),
            "Start": units.clock(stop.start),
            "Departure": units.clock(stop.departure),
            "Window": units.window(stop.window) if call.task else "",
        }
        if self.plan.totals.late_min:
            row[f"Late{self.min}"] = round(stop.late_min, 1)
        if self.has_pairs_or_parts:
            row["Task"] = _in_one_line(instructions(units, call.task)) if call.task else ""
        if self.plan.scenario.travel.traffic:
            row[f"Traffic{self.min}"] = round(stop.delay_min, 1)
        row[f"Leg{self.km}"] = round(stop.distance, 2)
        return row | self._quantities("Load after", stop.load)

    def _quantities(self, label: str, amounts: Sequence[float]) -> Row:
        named = zip(self.plan.scenario.dimensions, amounts, strict=False)
        return {f"{label} ({name})": round(amount, 6) for name, amount in named}

    def loading(self, route: RoutePlan) -> list[Row]:
        """A row for each compartment on each trip."""
        return [
            {
                "Vehicle": self.names[route.vehicle],
                "Trip": trip,
                "Compartment": number,
                "Size": tank.size,
                "Product": tank.dimension or "empty",
                "Amount": round(tank.amount, 6),
            }
            for trip, tanks in enumerate(route.compartments, start=1)
            for number, tank in enumerate(tanks, start=1)
        ]

    def skip_cost(self, unserved: Unserved) -> float:
        order = self.orders[unserved.id]
        return (order.skip_cost or 0) * unserved.missing_visits / order.visits

    def unserved(
        self, which: Sequence[Unserved] | None = None, *, in_full: bool = False
    ) -> list[Row]:
        """By default, the missed orders and then the skipped ones."""
        rows = []
        for unserved in (*self.plan.missed, *self.plan.skipped) if which is None else which:
            order = self.orders[unserved.id]
            row: Row = {"Id": order.id, "Name": order.name}
            if unserved.is_optional:
                currency = self.plan.scenario.settings.currency
                row[f"Skip cost ({currency})"] = round(self.skip_cost(unserved), 2)
            row |= {"Why": unserved.detail, "What would help": unserved.remedy}
            if in_full:
                row |= _position(order)
                if origin := order.origin:  # whoever delivers it needs to know where to collect it
                    given = {"Name": origin.label, **_position(origin)}
                    row |= {f"Origin {name.lower()}": value for name, value in given.items()}
                row |= self._quantities("Deliver", order.demand)
                row = _with_notes(row | self._quantities("Pick up", order.pickup), order)
            rows.append(row)
        return rows

    def unserved_as_stops(self) -> list[Row]:
        """Unserved orders with all their columns, to follow the stops in the same table."""
        return [
            {"Kind": kind, **row}
            for kind, orders in (("unserved", self.plan.missed), ("skipped", self.plan.skipped))
            for row in self.unserved(orders, in_full=True)
        ]

    def routes(self) -> list[Row]:
        scenario, rows = self.plan.scenario, []
        for route in self.plan.routes:
            row: Row = {"Vehicle": self.names[route.vehicle], "Stops": route.totals.stops}
            if scenario.progress:
                row["Made"] = sum(bool(self.outcome(call)) for call in self.calls(route))
            if self.has_trips:
                row["Trips"] = route.totals.trips
            row |= {
                "Leaves": self.units.clock(route.stops[0].departure),
                "Ends": self.units.clock(route.stops[-1].departure),
                f"Distance{self.km}": round(route.totals.distance, 1),
            }
            if route.fullness:
                row["Full (%)"] = round(100 * sum(route.fullness) / len(route.fullness))
            if self.plan.cost.total > self.plan.cost.skipped:
                row[f"Cost ({scenario.settings.currency})"] = round(route.cost.total, 2)
            if self.plan.totals.overtime_min:
                row[f"Overtime{self.min}"] = round(route.totals.overtime_min)
            if len(scenario.depots) > 1:
                row["Depot"] = self.places[route.depot].label
            rows.append(row)
        return rows

    def summary(self) -> list[tuple[str, str]]:
        plan, units, totals = self.plan, self.units, self.plan.totals
        orders = sum(order.visits > 0 for order in plan.scenario.orders)
        goal = objective_text(plan)
        trips = f", {totals.trips:,} trips" if self.has_trips else ""
        lines = [
            ("Status", plan.status),
            ("Objective", f"{units.objective(plan.objective)} ({goal})"),
            ("Served", f"{orders - len(plan.unserved) - len(plan.failed):,} of {orders:,} orders"),
            ("Vehicles", f"{totals.vehicles:,}{trips}"),
            ("Distance", units.distance(totals.distance)),
            ("Driving", units.duration(totals.driving_min)),
            ("Waiting", units.duration(totals.waiting_min)),
            ("Working time", units.duration(totals.working_min)),
        ]
        if plan.failed:
            lines.insert(3, ("Failed", listing(plan.failed)))
        if plan.skipped:
            skipped = counted(len(plan.skipped), "optional order")
            lines.insert(
                3, ("Skipped", f"{skipped}, at a cost of {units.money(plan.cost.skipped)}")
            )
        if plan.bound is not None:
            lines.insert(2, ("Lower bound", units.objective(plan.bound)))
            lines.insert(
                3, ("Quality", optimality_note(plan) or "Unknown: the lower bound is too weak.")
            )
        if totals.delay_min:
            lines.append(
                ("Traffic delay", f"{units.duration(totals.delay_min)} of the driving time")
            )
        occasional = {
            "Parking": totals.parking_min,
            "Breaks": totals.break_min,
            "Overtime": totals.overtime_min,
            "Lateness": totals.late_min,
        }
        lines += [
            (label, units.duration(minutes)) for label, minutes in occasional.items() if minutes
        ]
        if plan.fullness is not None:
            lines.append(("How full", f"{plan.fullness:.0%}"))
        if plan.cost.total:
            lines.append(("Cost", units.money(plan.cost.total)))
        return lines


def _in_one_line(lines: Sequence[str]) -> str:
    """A line in lower case, such as "for Ana", continues the previous line."""
    return "".join(f"{' ' if line[0].islower() else '; '}{line}" for line in lines).lstrip("; ")


def _position(place: Place) -> Row:
    given = {"Lat": place.lat, "Lon": place.lon, "X": place.x, "Y": place.y}
    row: Row = {name: value for name, value in given.items() if value is not None}
    return row | {"Address": place.address}


def _with_notes(row: Row, order: Order) -> Row:
    row = row | ({"Phone": order.phone} if order.phone else {}) | {"Notes": order.notes}
    for header, value in order.extra.items():
        row[f"{header} (order)" if header in row or header in _RESERVED else header] = value
    return row


_RESERVED = {"Vehicle", "Kind", "Why", "What would help", "Compartments"}
