"""`vrptw study`: depot location, fleet mix, and the cost of time windows and customers."""

from functools import partial
from typing import Annotated, Any

import typer
from typer import Option

from ..files.exports.result import rounded
from ..files.overrides import parse_site
from ..model import Place
from ..studies import answers
from ..studies.decisions.customers import customers_study
from ..studies.decisions.depot import depot_study
from ..studies.decisions.fleet import fleet_study
from ..studies.decisions.time_limits import DEFAULT_SECONDS
from ..studies.decisions.windows import DEFAULT_MINUTES, windows_study
from ..studies.details import FleetOption
from ..studies.outcome import Outcome
from ..studies.study import Study
from .studies import Request, takes_days

app = typer.Typer(help="Answer a business question about one or more days.", no_args_is_help=True)


@app.command("depot")
@takes_days
def depot_command(
    request: Request,
    move: Annotated[
        str | None, Option(help="The depot to move. Default: the busiest.", metavar="ID")
    ] = None,
    add: Annotated[bool, Option("--add", help="Add a depot instead of moving one.")] = False,
    candidate: Annotated[
        list[str] | None, Option(help="A site to try. Can be repeated.", metavar="[NAME=]LAT,LON")
    ] = None,
    only_candidates: Annotated[
        bool, Option("--only-candidates", help="Try only the sites in --candidate.")
    ] = False,
) -> None:
    """Find the best location for a depot."""
    sites = [parse_site(text, request.days[0].scenario) for text in candidate or ()]
    run_study = partial(
        depot_study, move=move, add=add, candidates=sites, only_candidates=only_candidates
    )
    study = request.run(run_study, DEFAULT_SECONDS)
    base = study.outcomes[0][1]
    current = next((d for d in base.scenario.depots if d.id == study.details.depot), None)
    best = _position(study.best_site or current or base.scenario.depots[0]) | {
        "objective": study.outcomes[1][1].objective if study.best_site else base.objective,
        "is_change": study.best_site is not None,
    }
    tried = [
        _position(site) | {"objective": site.objective, "problem": site.problem}
        for site in study.details.sites
    ]
    _publish(request, study, best=best, sites=tried)


@app.command("fleet")
@takes_days
def fleet_command(request: Request) -> None:
    """Find the cheapest mix of vehicles. The cost per vehicle is paid every day, used or not."""
    study = request.run(fleet_study, DEFAULT_SECONDS)
    options = list(map(_fleet, study.details.fleets))
    _publish(request, study, best=options[0], options=options)


@app.command("windows")
@takes_days
def windows_command(
    request: Request,
    minutes: Annotated[
        float, Option(help="Widen each time window by this much, half at each end.")
    ] = DEFAULT_MINUTES,
) -> None:
    """Show what a wider time window would save for each customer."""
    study = request.run(partial(windows_study, minutes=minutes), DEFAULT_SECONDS)
    fields = {"id", "name", "saving", "serves_more", "is_tried"}
    _publish(request, study, orders=[e.model_dump(include=fields) for e in study.details.windows])


@app.command("customers")
@takes_days
def customers_command(request: Request) -> None:
    """Show what each customer costs to serve, as shares that add up to the total."""
    study = request.run(customers_study, DEFAULT_SECONDS)
    orders = [
        {"id": e.id, "name": e.name, "cost_to_serve": e.objective.total, "money": e.money.total}
        | e.objective.model_dump()
        for e in sorted(study.details.customers, key=lambda entry: -entry.objective.total)
    ]
    _publish(request, study, objective=Outcome.of(study.baseline).objective, orders=orders)


def _position(place: Place) -> dict[str, Any]:
    plane = {} if place.x is None else {"x": place.x, "y": place.y}
    return {"name": place.label, "lat": place.lat, "lon": place.lon, **plane}


def _fleet(option: FleetOption) -> dict[str, Any]:
    return option.model_dump(mode="json") | {"objective": option.total}


def _figures(outcome: Outcome) -> dict[str, Any]:
    litres, kilograms = outcome.fuel_and_co2 or (None, None)
    return {
        "objective": outcome.objective,
        "cost": outcome.cost.total,
        "vehicles": outcome.totals.vehicles,
        "unserved": len(outcome.missed),
        "fuel_l": litres,
        "co2_kg": kilograms,
    }


def _publish(request: Request, study: Study, **found: object) -> None:
    better = study.better_baseline
    common = {
        "answer": " ".join(
            [answers.headline(study), *answers.consequences(study, request.working_days)]
        ),
        "baseline": _figures(Outcome.of(study.baseline)),
        "better_baseline": better and _figures(better),
        "variation": study.details.variation.share,
        "notes": answers.notes(study),
        "problems": answers.problems(study),
    }
    request.publish(study, rounded(common | found))
