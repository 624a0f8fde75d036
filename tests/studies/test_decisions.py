"""The four studies: on cases with a known answer, and against trying every option."""

import itertools
import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from tests.brute_force import best_plan
from tests.cases import line, random_scenario
from tests.town import corner, write_town
from vrptw_core import InputError, OsmExtract, Scenario, build_problem, solve
from vrptw_core.examples import example
from vrptw_core.model import Place
from vrptw_core.studies import answers, tables, variations
from vrptw_core.studies.decisions.cost_allocation import shapley_values
from vrptw_core.studies.decisions.customers import costs_to_serve, customers_study
from vrptw_core.studies.decisions.depot import depot_study
from vrptw_core.studies.decisions.fleet import fleet_study
from vrptw_core.studies.decisions.sites import Region
from vrptw_core.studies.decisions.windows import windows_study
from vrptw_core.studies.drawing import with_roads_drawn
from vrptw_core.studies.experiment import Day
from vrptw_core.studies.runner import StudyOptions
from vrptw_core.studies.study import Study
from vrptw_core.travel.roads import road_shapes
from vrptw_core.views.report import study_report

OPTIONS = StudyOptions(seconds=None, iterations=400)
KM = {"per_km": 1}


def scattered(seed, count=4, **fields):
    rng = Random(seed)
    orders = {
        f"o{n}": {"x": rng.randint(-40, 40), "y": rng.randint(-40, 40), "demand": rng.randint(2, 6)}
        | {"service_min": 5, "windows": [(start := rng.randrange(90, 200, 10), start + 20)]}
        for n in range(count)
    }
    return line(orders, {"capacity": 10, "costs": KM}, **fields)


def optimum(scenario):
    """Infinite if an order cannot be served."""
    *counts, value = best_plan(build_problem(scenario)).rank
    return math.inf if any(counts) else value


def test_the_depot_goes_to_the_median_of_full_loads():
    orders = {name: {"x": x, "demand": 1} for name, x in zip("abc", (50, 60, 90), strict=True)}
    study = depot_study([Day(line(orders, {"capacity": 1}))], OPTIONS)
    assert study.best_site.x == pytest.approx(60, abs=0.01)
    assert study.outcomes[1][1].objective == pytest.approx(80, abs=0.05)
    assert answers.headline(study).startswith("The best site to move the depot to is 60, 0")


def test_a_new_depot_goes_to_the_far_customers_and_the_old_one_keeps_the_near():
    orders = {name: {"x": x, "demand": 1} for name, x in zip("abc", (1, 100, 100), strict=True)}
    study = depot_study([Day(line(orders, {"capacity": 1}))], OPTIONS, add=True)
    assert study.best_site.x == pytest.approx(100, abs=0.01)
    assert study.outcomes[1][1].objective == pytest.approx(2, abs=0.05)


def test_a_depot_that_is_well_placed_stays():
    orders = {name: {"x": x, "demand": 1} for name, x in zip("abc", (-9, 0, 7), strict=True)}
    study = depot_study([Day(line(orders, {"capacity": 1}))], OPTIONS)
    assert study.best_site is None
    assert answers.headline(study).startswith("The depot is best where it is")


@pytest.mark.parametrize("seed", range(2))
def test_the_depot_study_agrees_with_trying_every_site(seed):
    scenario, steps = scattered(seed), range(-40, 41, 16)
    grid = [Place(id=f"{x} {y}", x=x, y=y) for x in steps for y in steps]
    costs = {site.id: optimum(variations.with_depot_at(scenario, "D", site)) for site in grid}
    named = depot_study([Day(scenario)], OPTIONS, candidates=grid[::5], only_candidates=True)
    found = {site.id: site.objective or math.inf for site in named.details.sites}
    assert found == pytest.approx({site.id: costs[site.id] for site in grid[::5]})
    free = depot_study([Day(scenario)], OPTIONS)
    assert free.outcomes[1][1].objective <= min(costs.values()) + 1e-6
    assert free.outcomes[1][1].objective == pytest.approx(optimum(free.outcomes[1][1].scenario))


def test_sites_are_on_land():
    """The orders lie on Tenerife and La Gomera, with the strait between them."""
    tenerife = example("tenerife")
    gomera = tenerife.orders[0].replace(id="far", lat=28.11, lon=-17.22)
    sites = Region([tenerife.replace(orders=[*tenerife.orders, gomera])], None).grid(150)
    assert len(sites) > 80 and any(site.lon < -17.1 for site in sites)
    assert not any(-17.08 < site.lon < -16.94 for site in sites)


def test_sites_are_near_a_road_where_roads_are_known(tmp_path):
    source = OsmExtract(write_town(tmp_path))
    lat, lon = corner(0, 0)
    far = {"id": "field", "lat": lat + 0.011, "lon": lon + 0.04}
    orders = [{"id": "a", "lat": corner(11, 11)[0], "lon": corner(11, 11)[1]}, far]
    scenario = Scenario(
        depots=[{"id": "D", "lat": lat, "lon": lon}], orders=orders, travel={"roads": source.roads}
    )
    sites = Region([scenario], source).grid(40)
    assert len(sites) > 15 and max(site.lon for site in sites) < corner(11, 11)[1] + 0.006


def test_the_plan_after_a_move_is_drawn_along_its_roads(tmp_path):
    source = OsmExtract(write_town(tmp_path))
    corners = {"D": corner(0, 0), "a": corner(9, 5), "b": corner(6, 10)}
    depot, *orders = ({"id": name, "lat": lat, "lon": lon} for name, (lat, lon) in corners.items())
    scenario = Scenario(depots=[depot], orders=orders, travel={"roads": source.roads})
    study = with_roads_drawn(depot_study([Day(scenario)], replace(OPTIONS, roads=source)), source)
    after = study.outcomes[1][1].plans[0]
    legs = sum(stop.distance > 0 for route in after.routes for stop in route.stops)
    assert len(road_shapes(after)) == legs > 0


def full_loads(count, kinds, **order):
    orders = {f"o{n}": {"x": 10, "demand": 10, **order} for n in range(count)}
    return Day(line(orders, vehicle_types=kinds))


def test_the_fleet_covers_the_peak_and_names_the_days_that_a_smaller_one_would_miss():
    kinds = [{"id": "van", "capacity": 10, "costs": KM | {"per_vehicle": 100}}]
    study = fleet_study([full_loads(count, kinds) for count in (2, 2, 3)], OPTIONS)
    best, *others = study.details.fleets
    assert (best.counts, best.total) == ({"van": 3}, 3 * 3 * 100 + 7 * 20)
    assert {o.size: o.days_not_fitting for o in others}[2] == ("Day 3",)
    assert answers.headline(study) == (
        "The current fleet is the cheapest to own: 3 × van, with a total of 1,040.00 € over 3 days."
    )
    smaller, chosen = (row for row in tables.entry_rows(study) if row["Vehicles"] in (2, 3))
    assert smaller["Days with too few vehicles"] == "Day 3"
    assert (chosen["Ownership cost (€)"], chosen["Running cost (€)"]) == (900, 140)


def test_a_courier_takes_the_peak_where_that_is_cheaper_than_owning():
    kinds = [{"id": "van", "count": 3, "capacity": 10, "costs": KM | {"per_vehicle": 100}}]
    study = fleet_study([full_loads(count, kinds, skip_cost=200) for count in (2, 2, 3)], OPTIONS)
    assert answers.headline(study) == (
        "The cheapest fleet to own is 2 × van, with a total of 920.00 € over 3 days (including "
        "200.00 € for a courier): 120.00 € (11.5%) less than the current fleet (3 × van)."
    )
    assert "40.00 € less per day, or 10,000 € per year" in answers.consequences(study)[0]


@pytest.mark.parametrize("seed", range(4))
def test_the_fleet_study_agrees_with_trying_every_mix(seed):
    rng = Random(seed)
    prices = {"van": rng.randint(20, 40), "lorry": rng.randint(45, 70)}

    def fleet(counts, paid):
        return [
            {"id": name, "count": count, "capacity": size}
            | {"costs": {"per_km": rate, "per_vehicle": prices[name] * paid}}
            for name, count, size, rate in zip(prices, counts, (6, 14), (1, 1.3), strict=True)
        ]

    days = [scattered(10 * seed + day, 3 + day % 2) for day in range(3)]
    totals = {
        counts: sum(optimum(day.replace(vehicle_types=fleet(counts, 0))) for day in days)
        + len(days) * np.dot(counts, list(prices.values()))
        for counts in itertools.product(range(5), repeat=2)
        if 0 < sum(counts) <= 4
    }
    study = fleet_study([Day(day.replace(vehicle_types=fleet((1, 1), 1))) for day in days], OPTIONS)
    best = study.details.fleets[0]
    assert best.total == pytest.approx(min(totals.values()))
    assert best.total == pytest.approx(totals[tuple(best.counts.values())])


def test_the_window_that_forces_a_second_van_costs_most():
    orders = {
        "a": {"x": 30, "service_min": 20, "windows": [(60, 60)]},
        "b": {"x": 31, "service_min": 60, "windows": [(60, 60)]},
        "c": {"x": 5, "windows": [(0, 600)]},
    }
    study = windows_study([Day(line(orders))], OPTIONS)
    savings = [(entry.id, entry.saving) for entry in study.details.windows]
    assert dict(savings) == pytest.approx({"a": 60, "b": 60, "c": 0}) and savings[-1][0] == "c"
    assert "widening it by an hour reduces distance by 60 km" in answers.headline(study)


@pytest.mark.parametrize("seed", range(4))
def test_the_windows_study_agrees_with_trying_every_window(seed):
    scenario = scattered(seed)
    expected = {
        order.id: optimum(scenario)
        - optimum(variations.with_windows_widened(scenario, {order.id}, 60))
        for order in scenario.orders
    }
    assert seed or max(expected.values()) > 1
    entries = windows_study([Day(scenario)], OPTIONS).details.windows
    assert {entry.id: entry.saving for entry in entries} == pytest.approx(expected, abs=1e-6)
    assert [entry.saving for entry in entries] == sorted((e.saving for e in entries), reverse=True)


def test_customers_on_one_road_share_each_stretch_among_those_who_need_it():
    orders = {name: {"x": x} for name, x in zip("abc", (30, 60, 90), strict=True)}
    study = customers_study([Day(line(orders, {"costs": KM}))], OPTIONS)
    shares = {entry.id: entry.objective.total for entry in study.details.customers}
    assert shares == pytest.approx({"c": 20 + 30 + 60, "b": 20 + 30, "a": 20})
    assert answers.headline(study).startswith("c costs the most to serve: 110.00 €, which is 61.1%")


@pytest.mark.parametrize("seed", range(6))
def test_shapley_values_agree_with_trying_every_permutation(seed):
    count = 1 + seed
    legs = np.random.default_rng(seed).uniform(1, 50, (count + 2, count + 2))

    def length(stops):
        return sum(legs[leg] for leg in itertools.pairwise([0, *sorted(stops), -1])) * bool(stops)

    expected = np.zeros(count)
    for won in itertools.permutations(range(1, count + 1)):
        for at, stop in enumerate(won):
            expected[stop - 1] += length(won[: at + 1]) - length(won[:at])
    assert shapley_values(legs) == pytest.approx(expected / math.factorial(count))


@pytest.mark.parametrize("seed", range(40))
def test_shares_add_up_under_every_rule(seed):
    plan = solve(random_scenario(seed, 8).replace(locks=()), iterations=100)
    entries = [entry for entry, _ in costs_to_serve([plan])]
    assert sum(entry.objective.total for entry in entries) == pytest.approx(plan.objective)
    assert sum(entry.money.total for entry in entries) == pytest.approx(plan.cost.total)


STUDIES = (depot_study, fleet_study, windows_study, customers_study)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("study_of", STUDIES)
def test_under_any_rules_a_study_keeps_its_baseline_and_can_be_saved_and_reported(study_of, seed):
    scenario = random_scenario(seed, 5).replace(locks=())
    plan = solve(scenario, iterations=200)
    study = study_of(
        [Day(scenario, plan)], StudyOptions(seconds=None, iterations=20, solver="search")
    )
    saved = Study.from_json(study.to_json())
    assert saved.baseline[0].sequences == plan.sequences and not answers.problems(study)
    assert answers.headline(saved) == answers.headline(study)
    assert tables.entry_rows(saved) == tables.entry_rows(study)
    assert b"Assumptions" in study_report(saved)


@pytest.mark.parametrize("study_of", STUDIES)
def test_names_stay_text_in_a_report(study_of):
    name = "<img src=x onerror=alert(1)>{{7*7}}"
    orders = {at: {"x": x, "name": name, "windows": [(60, 60)]} for at, x in (("a", 30), ("b", 40))}
    scenario = line(orders, {"id": name, "costs": KM}, {"name": name}, name=name, dimensions=[name])
    report = study_report(study_of([Day(scenario)], OPTIONS))
    assert b"<img src=x" not in report and b"&lt;img src=x onerror=alert(1)&gt;{{7*7}}" in report


def test_days_with_different_objectives_are_refused():
    days = [
        Day(line({"a": {"x": 1}}, settings={"objective": goal})) for goal in ("time", "distance")
    ]
    with pytest.raises(InputError, match="different objectives"):
        fleet_study(days, OPTIONS)
