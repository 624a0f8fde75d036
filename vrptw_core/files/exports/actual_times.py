"""The morning's plan compared with what the drivers reported."""

from ...model import Plan, Stop
from .rows import Row, Rows


def planned_and_actual(morning: Plan | None, plan: Plan) -> list[Row]:
    """A row for each order of either plan. Only reported times count as actual times."""
    now, then = Rows(plan), Rows(morning) if morning else None
    planned, current = _deliveries(then) if then else {}, _deliveries(now)
    progress, units = plan.scenario.progress, now.units
    reports = {report.order: report for report in progress.reports} if progress else {}
    rows: list[Row] = []
    for name in {**current, **now.orders, **planned}:
        order = now.orders.get(name) or (then.orders[name] if then else None)
        assert order
        first_driver, first = planned.get(name, ("", None))
        driver, stop = current.get(name, ("", None))
        report, window = reports.get(name), next((s.window for s in (stop, first) if s), None)
        left = report.time if report and report.is_timed else None
        state = "open" if stop else "not served" if name in now.orders else "cancelled or postponed"
        state = "assumed done" if name in now.outcomes else state
        rows.append(
            {
                "Driver": driver,
                "Id": name,
                "Name": order.name,
                "State": report.outcome if report else state,
                "Window": units.window(window) if stop or first else "",
                "Planned start": units.clock(first.start) if first else None,
                "Planned departure": units.clock(first.departure) if first else None,
                "Actual departure": None if left is None else units.clock(left),
                f"Difference{now.min}": round(left - first.departure)
                if first and left is not None
                else None,
                "Planned driver": first_driver,
                "Note": report.note if report else "",
            }
        )
    return rows


def _deliveries(table: Rows) -> dict[str, tuple[str, Stop]]:
    """Each order's driver and stop. If it has several stops, the last one."""
    found: dict[str, tuple[str, Stop]] = {}
    for route in table.plan.routes:
        for stop in route.stops:
            is_later = stop.id not in found or stop.start > found[stop.id][1].start
            if stop.kind == "order" and is_later:
                found[stop.id] = table.names[route.vehicle], stop
    return found
