"""Where to move a depot, or where to add one.

Each site on a grid gets a quick search. The area around the best sites is then tried in smaller and
smaller steps, and the best few sites get a full search.
"""

from collections.abc import Mapping, Sequence
from functools import partial

from ...model import Depot, InputError, Place, Plan, Scenario
from ...model.notices import quoted
from .. import variations
from ..details import DepotSite
from ..experiment import Change, Day, Experiment, experiment_on
from ..findings import why_not_comparable
from ..outcome import Outcome
from ..runner import SolveTask, StudyOptions
from ..study import Study, outcome_of
from .sites import NEAR_A_ROAD_KM, Region
from .time_limits import options_per_day

NEW_DEPOT = "New depot"
_FINALISTS, _REFINEMENTS = 3, 3
_MIN_SITES, _MAX_SITES = 25, 64
# A quick search gets this share of the time limit per visit, within the minimum and the maximum.
_SHARE_PER_VISIT, _MIN_SHARE, _MAX_SHARE = 0.0015, 0.05, 0.4


def depot_study(
    days: Sequence[Day],
    options: StudyOptions,
    *,
    move: str | None = None,
    add: bool = False,
    candidates: Sequence[Place] = (),
    only_candidates: bool = False,
) -> Study:
    """`move` is a depot's id; the default is the busiest. Every candidate gets a full search."""
    if add and move:
        raise InputError("Either move a depot or add one, not both.")
    if only_candidates and not candidates:
        raise InputError("Name at least one candidate site.")
    for day in days if move else ():
        if move not in (ids := [depot.id for depot in day.scenario.depots]):
            raise InputError(f"There is no depot '{move}'; the depots are {quoted(ids)}.")
    title = "Where to add a depot" if add else "Where to move the depot"
    with experiment_on(
        days, options_per_day(options, days), kind="depot", title=title
    ) as experiment:
        search = _DepotSearch(experiment, None if add else move or _busiest(experiment.best))
        if not only_candidates:
            search.explore()
        search.decide(candidates)
        return experiment.study()


def _busiest(outcome: Outcome) -> str:
    routes = [route for plan in outcome.plans for route in plan.routes]
    ids = [depot.id for depot in outcome.scenario.depots]
    return max(ids, key=lambda depot: sum(r.totals.stops for r in routes if r.depot == depot))


class _DepotSearch:
    def __init__(self, experiment: Experiment, moved: str | None) -> None:
        self.experiment, self.moved = experiment, moved
        self.scenarios = [day.scenario for day in experiment.days]
        taken = {place.id for scenario in self.scenarios for place in scenario.places}
        self.depot = moved or NEW_DEPOT
        while not moved and self.depot in taken:
            self.depot += "'"
        visits = max(sum(order.visits for order in each.orders) for each in self.scenarios)
        self.share = min(max(_SHARE_PER_VISIT * visits, _MIN_SHARE), _MAX_SHARE)
        self.tried: dict[Place, Outcome] = {}
        self._note_assumptions()

    def _note_assumptions(self) -> None:
        note = self.experiment.note
        note("Rent, staff and moving costs are not included, so the saving must cover them.")
        if self.scenarios[0].settings.balance_weight:
            note("The ranking includes the charge for imbalance, but the figures shown do not.")
        if not self.moved:
            note(
                "The new depot has the opening hours of the first depot and no minimum intake. "
                "Every vehicle may be based at any depot."
            )

    def changed(self, site: Place, baseline: Sequence[Plan], day: int) -> Scenario:
        scenario = baseline[day].scenario
        if not self.moved:
            new = Depot(**dict(scenario.depots[0]) | {"id": self.depot, "min_daily_intake": 0})
            scenario = variations.with_depot_added(scenario, new.replace(name=""))
        return variations.with_depot_at(scenario, self.depot, site)

    def label(self, site: Place) -> str:
        depots = self.scenarios[0].depots
        name = next((d.label for d in depots if d.id == self.moved and len(depots) > 1), "Depot")
        return f"{name} moved to {site.label}" if self.moved else f"New depot at {site.label}"

    def ranked(self) -> list[Place]:
        return sorted(self.tried, key=lambda site: self.tried[site].rank)

    def explore(self) -> None:
        count = round(_MAX_SITES * _MIN_SHARE / self.share / len(self.scenarios))
        count, base = max(count, _MIN_SITES), self.experiment.best
        if self.scenarios[0].travel.matrix:
            orders = self.scenarios[0].orders
            chosen = orders[:: 1 + (len(orders) - 1) // _MAX_SITES]
            places = (
                Place(**order.model_dump(include=set(Place.model_fields))) for order in chosen
            )
            self._try(dict.fromkeys(places, base), 0.7)
            self.experiment.note("Only places that are in the travel matrix could be tried.")
            return
        region = Region(self.scenarios, self.experiment.runner.options.roads)
        sites = (
            *region.grid(count),
            *region.usable(region.median_of_trips(base.plans, self.depot)),
        )
        self._try(dict.fromkeys(sites, base), 0.55)
        for refinement in range(1, _REFINEMENTS + 1):
            starts: dict[Place, Outcome] = {}
            for place, site in enumerate(self.ranked()[: _FINALISTS + 1]):
                found = self.tried[site]
                near = region.usable(region.median_of_trips(found.plans, self.depot))
                if place == 0 and refinement < _REFINEMENTS:
                    near += region.usable(region.around(site, 0.5**refinement))
                starts = dict.fromkeys(near, found) | starts
            self._try(starts, 0.55 + 0.05 * refinement)
        self.tried = {site: self.tried[site] for site in region.spread_out(self.ranked())}
        self._note_where(region)

    def _note_where(self, region: Region) -> None:
        if self.scenarios[0].travel.roads:
            self.experiment.note(f"All sites are on land, within {NEAR_A_ROAD_KM:g} km of a road.")
        elif region.lands:
            self.experiment.note(
                "All sites are on land. Check their road access, since no road map was used."
            )
        elif region.on_globe:
            self.experiment.note(
                "The built-in coastline puts most orders at sea, so sites may not be on land."
            )

    def _try(self, starts: Mapping[Place, Outcome], until: float) -> None:
        experiment = self.experiment
        tasks = {
            (site, day): SolveTask(
                case=experiment.case(
                    day, self.changed(site, experiment.baseline, day), self.label(site)
                ),
                start=start.plans[day].sequences,
                share=self.share,
            )
            for site, start in starts.items()
            if site not in self.tried
            for day in range(len(self.scenarios))
        }
        found = dict(experiment.trials(tasks, until))
        for site in starts:
            keys = [(site, day) for day in range(len(self.scenarios))]
            if all(key in found for key in keys):
                self.tried[site] = Outcome.of([found[key] for key in keys])

    def decide(self, candidates: Sequence[Place]) -> None:
        experiment = self.experiment
        finalists = list(dict.fromkeys([*self.ranked()[:_FINALISTS], *candidates]))
        experiment.compare(
            [
                Change(
                    label=self.label(site),
                    apply=partial(self.changed, site),
                    parameter="depot",
                    factor=index,
                    starts=self.tried[site].plans if site in self.tried else (),
                )
                for index, site in enumerate(finalists)
            ]
        )
        unchanged, *groups = experiment.study().by_change
        results = dict(zip(finalists, groups, strict=True))
        final = {site: found for site in finalists if (found := outcome_of(results[site]))}
        self.tried |= final
        base, order = experiment.best, sorted(self.ranked(), key=lambda site: site not in final)
        order += [site for site in finalists if site not in self.tried]
        experiment.results = [*unchanged, *(r for site in order for r in results.get(site, ()))]
        sites = []
        for site in order:
            found = self.tried.get(site)
            problem = why_not_comparable(base, found) if found else "has no plan"
            entry = DepotSite(**dict(site), problem=problem)
            if found and not problem:
                entry = entry.replace(objective=found.objective, measure=found.measure)
            sites.append(entry.replace(is_finalist=site in final))
        experiment.record(sites=sites, depot=self.moved or "")
