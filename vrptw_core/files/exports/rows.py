"""A plan as rows of plain values, for tables on screen, in spreadsheets and on paper."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from ...model import Order, Place, Plan, RoutePlan, Stop
from ...model.units import OBJECTIVE_LABELS, Units
from ...travel.roads.network import Shapes
from ...travel.roads.source import Line, Point

Row = dict[str, str | float | None]


def headers_of(rows: Iterable[Row]) -> list[str]:
    """Every row's headers, in the order in which they first appear."""
    return list(dict.fromkeys(header for row in rows for header in row))


class Rows:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.units = plan, Units(plan.scenario)
        self.places = {place.id: place for place in plan.scenario.places}
        self.km, self.min = ("", "") if plan.scenario.unitless else (" (km)", " (min)")
        self.has_trips = plan.totals.trips > plan.totals.vehicles

    def place(self, stop: Stop) -> Place | None:
        return None if stop.kind == "break" else self.places[stop.id]

    def numbered(self, route: RoutePlan) -> Iterator[tuple[int | None, Stop]]:
        """Orders count from 1; depots and breaks have no number."""
        number = 0
        for stop in route.stops:
            number += stop.kind == "order"
            yield (number if stop.kind == "order" else None), stop

    def point(self, place: Place) -> Point:
        """Latitude and longitude, or else x and y."""
        pair = (place.x, place.y) if place.lat is None else (place.lat, place.lon)
        return pair[0] or 0, pair[1] or 0

    def legs(self, route: RoutePlan, shapes: Shapes) -> list[Line]:
        """Each leg's line: along its road where that is known, else straight."""
        places = [place for stop in route.stops if (place := self.place(stop))]
        return [
            [self.point(a), *shapes.get((a.id, b.id), ()), self.point(b)]
            for a, b in pairwise(places)
        ]

    def stops(self, route: RoutePlan, *, in_full: bool = False) -> list[Row]:
        """`in_full` adds coordinates, notes and the columns that came with each order."""
        rows = []
        for number, stop in self.numbered(route):
            place = self.place(stop)
            row: Row = {"Stop": number}
            if self.has_trips:
                row["Trip"] = stop.trip
            row |= {"Kind": stop.kind} if in_full else {}
            row |= {
                "Id": place.id if place else "",
                "Name": place.name if place else "Break",
                "Arrival": self.units.clock(stop.arrival),
                f"Wait{self.min}": round(stop.waiting_min, 1),
                "Start": self.units.clock(stop.start),
                "Departure": self.units.clock(stop.departure),
                "Window": self.units.window(stop.window) if number else "",
            }
            if self.plan.totals.late_min:
                row[f"Late{self.min}"] = round(stop.late_min, 1)
            if self.plan.scenario.travel.traffic:
                row[f"Traffic{self.min}"] = round(stop.delay_min, 1)
            row[f"Leg{self.km}"] = round(stop.distance, 2)
            for name, load in zip(self.plan.scenario.dimensions, stop.load, strict=True):
                row[f"Load after ({name})"] = round(load, 6)
            rows.append(self._with_details(row, place) if in_full else row)
        return rows

    def unserved(self, *, in_full: bool = False) -> list[Row]:
        rows = []
        for order in self.plan.unserved:
            place = self.places[order.id]
            row: Row = {"Id": order.id, "Name": place.name, "Why": order.detail}
            row["What would help"] = order.remedy
            rows.append(self._with_details(row, place) if in_full else row)
        return rows

    def _with_details(self, row: Row, place: Place | None) -> Row:
        if place is None:
            return row
        given = {"Lat": place.lat, "Lon": place.lon, "X": place.x, "Y": place.y}
        row |= {name: value for name, value in given.items() if value is not None}
        row["Address"] = place.address
        if isinstance(place, Order):
            for label, amounts in (("Deliver", place.demand), ("Pick up", place.pickup)):
                for name, amount in zip(self.plan.scenario.dimensions, amounts, strict=False):
                    row[f"{label} ({name})"] = amount
            row["Notes"] = place.notes
            for header, value in place.extra.items():
                row[f"{header} (order)" if header in row or header in _RESERVED else header] = value
        return row

    def routes(self) -> list[Row]:
        scenario, rows = self.plan.scenario, []
        for route in self.plan.routes:
            row: Row = {"Vehicle": route.vehicle}
            if any(kind.names for kind in scenario.vehicle_types):
                row["Driver"] = scenario.driver_of(route.vehicle)
            row["Stops"] = route.totals.stops
            if self.has_trips:
                row["Trips"] = route.totals.trips
            row |= {
                "Leaves": self.units.clock(route.stops[0].departure),
                "Ends": self.units.clock(route.stops[-1].departure),
                f"Distance{self.km}": round(route.totals.distance, 1),
            }
            if route.fullness:
                row["Full (%)"] = round(100 * sum(route.fullness) / len(route.fullness))
            if self.plan.cost.total:
                row[f"Cost ({scenario.settings.currency})"] = round(route.cost.total, 2)
            if len(scenario.depots) > 1:
                row["Depot"] = self.places[route.depot].label
            rows.append(row)
        return rows

    def summary(self) -> list[tuple[str, str]]:
        plan, units, totals = self.plan, self.units, self.plan.totals
        orders = sum(order.visits > 0 for order in plan.scenario.orders)
        goal = OBJECTIVE_LABELS[plan.scenario.objective].lower()
        trips = f", {totals.trips:,} trips" if self.has_trips else ""
        lines = [
            ("Status", plan.status),
            ("Objective", f"{units.objective(plan.objective)} ({goal})"),
            ("Served", f"{orders - len(plan.unserved):,} of {orders:,} orders"),
            ("Vehicles", f"{totals.vehicles:,}{trips}"),
            ("Distance", units.distance(totals.distance)),
            ("Driving", units.span(totals.driving_min)),
            ("Waiting", units.span(totals.waiting_min)),
            ("Working time", units.span(totals.working_min)),
        ]
        if plan.bound is not None:
            lines.insert(2, ("Lower bound", units.objective(plan.bound)))
        if totals.delay_min:
            lines.append(("In traffic", f"{units.span(totals.delay_min)} of the driving"))
        if totals.late_min:
            lines.append(("Lateness", units.span(totals.late_min)))
        if plan.fullness is not None:
            lines.append(("How full", f"{plan.fullness:.0%}"))
        if plan.cost.total:
            lines.append(("Cost", units.money(plan.cost.total)))
        return lines


_RESERVED = {"Vehicle", "Why", "What would help"}
