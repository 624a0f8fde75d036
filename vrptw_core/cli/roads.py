"""`vrptw roads`: gets a map for a file's orders, and plans them on its roads."""

import sys
from typing import Annotated

from typer import Option

from ..model import InputError, Scenario
from ..travel import geofabrik, source_for
from ..travel.roads import DEMO_URL, OsmExtract, on_roads, preparation
from ..travel.roads.downloaded import downloaded_map_of
from . import flags, output, planning


@flags.takes_a_scenario
def roads_command(
    scenario: Scenario,
    yes: Annotated[bool, Option("--yes", "-y", help="Download the map without asking.")] = False,
    seconds: flags.Seconds = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    out: flags.Out = None,
    report: flags.Report = None,
    as_json: flags.Json = False,
) -> None:
    """Download the smallest map that covers a file's orders, and plan them on real roads."""
    planning.check_outputs(scenario, out, report)
    if downloaded_map_of(scenario) or not source_for(scenario):  # else --osm or --osrm has chosen
        source = _get_map(scenario, is_agreed=yes)
        output.say(f"The map is ready. Other commands can use it: --osm {source.path}", error=True)
        scenario = on_roads(scenario, source)
    planning.solve_and_print(
        scenario,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        out=out,
        report=report,
        as_json=as_json,
    )


def _get_map(scenario: Scenario, *, is_agreed: bool) -> OsmExtract:
    if not preparation.can_prepare_maps():
        raise InputError(
            f"{preparation.why_maps_cannot_be_prepared()} Use an OSRM server instead, with --osrm "
            f"URL. The public one, {DEMO_URL}, is only for light, non-commercial use, and your "
            "coordinates are sent to it."
        )
    proposal = geofabrik.propose(scenario)
    for line in proposal.maps:
        output.say(f"Map: {line}", error=True)
    if proposal.warning:
        output.say(proposal.warning, error=True, style="yellow")
    if (size := proposal.bytes_to_download) and not (is_agreed or _agrees(size)):
        raise InputError("Nothing was downloaded. Answer y, or add --yes, to get the map.")
    with output.progress_bar() as show:
        return geofabrik.install(proposal, show)


def _agrees(size: int) -> bool:
    host = geofabrik.map_server().host
    question = f"Download {geofabrik.file_size(size)} from {host}? No coordinates are sent. [y/N] "
    print(question, end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline()
    if not sys.stdin.isatty():
        print(file=sys.stderr)
    return answer.strip().lower() in ("y", "yes")
