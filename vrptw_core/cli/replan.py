"""`vrptw replan`: changes to a saved plan, before the day or during it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..dispatch import events, reports
from ..dispatch.clock import WorkingPlan, read_time
from ..dispatch.late_orders import with_late_orders
from ..dispatch.replanning import PreviousPlan, moved_orders, replan, saving
from ..files.exports import plan_as_dict
from ..files.loading import read_file, read_scenario_or_instance
from ..files.tables.rows.tanks import has_tanks
from ..model import InputError, Plan
from ..model.notices import listing
from ..model.progress import Outcome
from ..model.units import Units, counted
from ..solvers import find_solver
from ..store import Upload
from ..travel import build_problem
from . import flags, output, writing
from .reading import ReadingFlags, reading_flags, with_flags_of


def _change_option(text: str, metavar: str) -> Any:
    return Option(help=f"{text} Can be repeated.", metavar=metavar, rich_help_panel="Changes")


@with_flags_of(reading_flags)
def replan_command(
    given: ReadingFlags,
    file: Annotated[Path, Argument(help="A .json file that solve or replan wrote with --out.")],
    now: flags.Now = None,
    add: Annotated[list[Path] | None, _change_option("A table of new orders.", "FILE")] = None,
    cancel: Annotated[list[str] | None, _change_option("An order that is cancelled.", "ID")] = None,
    unavailable: Annotated[
        list[str] | None,
        _change_option("A vehicle or driver that is unavailable from now on.", "VEHICLE"),
    ] = None,
    late: Annotated[
        list[str] | None, _change_option("A driver who is late, and by how much.", "VEHICLE=MIN")
    ] = None,
    done: Annotated[list[str] | None, _change_option("An order that was delivered.", "ID")] = None,
    failed: Annotated[
        list[str] | None, _change_option("An order that could not be delivered.", "ID")
    ] = None,
    freely: Annotated[
        bool, Option("--freely", help="Move orders between vehicles even for a small saving.")
    ] = False,
    osrm: flags.Osrm = None,
    osm: flags.Osm = None,
    seconds: flags.Seconds = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Re-plan after changes. Orders keep their vehicles unless moving them saves enough."""
    scenario, routes = read_scenario_or_instance(*read_file(file)) or (None, ())
    if scenario is None or not routes:
        raise InputError(f"{file} contains no plan; write one with `vrptw solve --out plan.json`.")
    writing.check_not_an_input(out, add or ())
    writing.check_plan_file(out, on_globe=scenario.on_globe)
    flags.offer_roads(osrm, osm)
    work = WorkingPlan(build_problem(scenario), routes)
    time = scenario.progress.latest if scenario.progress else None
    time = time if now is None else read_time(scenario, now)
    if late or done or failed:
        _apply_driver_reports(work, time, late=late or (), done=done or (), failed=failed or ())
    work.advance(time)
    events.remove_orders(work, cancel or ())
    for name in unavailable or ():
        events.make_unavailable(work, events.vehicle_called(scenario, name))
    for path in add or ():
        options = replace(given.options, first_row_is_depot=bool(given.options.first_row_is_depot))
        upload = Upload.of(dict([read_file(path)]), options, given.columns)
        reading = replace(upload, for_tanks=has_tanks(scenario)).reading
        work.take(with_late_orders(work.scenario, reading))

    output.prepare(find_solver("search"))
    before = PreviousPlan(scenario, work.plan.sequences)
    with output.solve_progress() as (on_progress, should_stop):
        limits: dict[str, Any] = {"seconds": seconds, "iterations": iterations, "seed": seed}
        limits["should_stop"] = should_stop
        plan = replan(work.problem, before, freely=freely, on_progress=on_progress, **limits)
        should_compare = not (freely or as_json or seconds or should_stop())
        stable = PreviousPlan(scenario, plan.sequences)
        free_plan = replan(work.problem, stable, freely=True, **limits) if should_compare else None
    plan = output.with_roads_drawn(plan) if out else plan
    changed = moved_orders(routes, plan.sequences)
    with writing.files_first(writing.plan_file(out, plan)):
        if as_json:
            output.print_json({**plan_as_dict(plan), "changed": changed})
        else:
            output.print_summary(plan)
            _say_what_moved(plan, changed, free_plan)


def _apply_driver_reports(
    work: WorkingPlan,
    now: float | None,
    *,
    late: Sequence[str],
    done: Sequence[str],
    failed: Sequence[str],
) -> None:
    if now is None:
        raise InputError("--late, --done and --failed need the time: give --now HH:MM.")
    delays = {}
    for pair in late:
        name, _, minutes = pair.rpartition("=")
        if not (name and minutes.replace(".", "", 1).isdecimal()):
            raise InputError(f"--late '{pair}' should be written as VEHICLE=MIN, such as Ana=20.")
        delays[events.vehicle_called(work.scenario, name)] = float(minutes)
    for vehicle, delay in delays.items():
        reports.run_late(work, vehicle, delay, now)
    outcomes: dict[str, Outcome] = {
        **dict.fromkeys(done, "done"),
        **dict.fromkeys(failed, "failed"),
    }
    reports.report_stops(work, outcomes, now)


def _say_what_moved(plan: Plan, changed: list[str], free_plan: Plan | None) -> None:
    names = f": {listing(changed)}" if changed else ""
    output.say(f"{counted(len(changed), 'order')} moved to another vehicle{names}.", style="bold")
    if free_plan and (saved := saving(plan, free_plan)):
        more = counted(len(moved_orders(plan.sequences, free_plan.sequences)), "order")
        output.say(f"--freely could save {Units(plan.scenario).objective(saved)} by moving {more}.")
