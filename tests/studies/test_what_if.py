from itertools import pairwise

import pytest

from tests.cases import drive, line, random_scenario
from vrptw_core import InputError, Order, Route, build_problem, evaluate, load, solve
from vrptw_core.examples import example
from vrptw_core.examples.planes import plane
from vrptw_core.model.units import Units
from vrptw_core.studies import (
    answers,
    current_routes,
    findings,
    questions,
    runner,
    tables,
    variations,
    what_if,
)
from vrptw_core.studies.details import Variation
from vrptw_core.studies.experiment import Day
from vrptw_core.studies.quality import assessment, quality_study
from vrptw_core.studies.risks import stop_rows
from vrptw_core.studies.robustness import Uncertainty, share_on_time, simulate, with_buffer
from vrptw_core.studies.runner import StudyOptions
from vrptw_core.studies.study import Study

# So few iterations that the search is very noisy.
QUICK = StudyOptions(seconds=None, iterations=40)


@pytest.mark.parametrize("seed", range(2))
def test_a_looser_or_cheaper_case_never_looks_worse(seed):
    scenario = plane("mixed", 40, seed).replace(
        vehicle_types=[{"capacity": 200, "costs": {"per_km": 1, "per_stop": 1}}]
    )
    worse_with_more = {
        "cost_per_km": True,
        "cost_per_stop": True,
        "demand": True,
        "service_time": True,
    }
    worse_with_more |= {"capacity": False, "window_width": False, "speed": False, "vehicles": False}
    study = what_if.sensitivity(
        [Day(scenario)], QUICK, dict.fromkeys(worse_with_more, (0.98, 0.99, 1.01, 1.02))
    )
    for name, is_worse in worse_with_more.items():
        runs = sorted(
            (case.factor, plan.rank) for case, plan in study.planned if case.parameter in ("", name)
        )
        ranks = [rank for _, rank in (runs if is_worse else runs[::-1])]
        assert len(ranks) == 5 and ranks == sorted(ranks), name


def test_serving_less_is_never_a_saving():
    study = what_if.sensitivity([Day(example("tenerife"))], QUICK, {"vehicles": [0.5]})
    (_, base), (_, fewer) = study.planned
    assert fewer.objective < base.objective
    assert "does not count as a saving" in findings.describe_difference(base, fewer)
    assert "unserved" in tables.case_rows(study)[1]["Change in driving time"]
    assert "unserved" in answers.headline(study)


def test_a_failed_run_does_not_affect_the_others_and_the_study_can_be_saved(monkeypatch):
    def flaky(scenario, **options):
        if scenario.orders[0].demand == (2,):
            raise MemoryError("as if")
        return solve(scenario, **options)

    monkeypatch.setattr(runner, "solve", flaky)
    study = what_if.sensitivity(
        [Day(line({"a": {"x": 1, "demand": 1}}))], QUICK, {"demand": [2, 3]}
    )
    for each in (study, Study.from_json(study.to_json())):
        assert [(bool(r.plan), "MemoryError" in r.error) for r in each.results] == [
            (True, False),
            (False, True),
            (True, False),
        ]


def test_cancelling_keeps_what_is_done():
    seen = []
    options = StudyOptions(
        seconds=0.3,
        workers=1,
        on_progress=lambda _, study: seen.append(study),
        should_stop=lambda: any(len(study.planned) > 1 for study in seen),
    )
    study = what_if.sensitivity(
        [Day(plane("random", 30))], options, {"demand": [0.5, 0.6, 0.7, 0.8]}
    )
    assert "stopped" in answers.problems(study)[0]
    assert 2 <= len(study.planned) < 5 and not any(plan.violations for _, plan in study.planned)


def test_the_milk_variations():
    farms = example("milk-six-farms")
    merged = variations.with_visits_merged(farms).orders[1]
    assert (merged.visits, merged.pickup, len(merged.patterns)) == (1, (20_000,), 4)
    assert variations.with_minimum_window_hours(farms, 12).orders[0].windows[2] == (1125, 1845)
    with pytest.raises(InputError, match="only depot"):
        variations.with_depot_closed(farms, "M0")
    with pytest.raises(InputError, match="cannot be varied"):
        what_if.sensitivity([Day(farms)], QUICK, {"luck": [2]})


def test_more_balance_never_costs_less():
    study = what_if.balance_front([Day(plane("random", 30))], QUICK, "load")
    for (_, before), (_, after) in pairwise(study.outcomes):
        assert after.spread_of("load") <= before.spread_of("load")
        assert after.measure >= before.measure * (1 - 1e-4)
    assert answers.headline(study).startswith("The spread in load between routes can go from")


VAN = {"capacity": 2, "costs": {"per_km": 1, "per_vehicle": 10}, "fuel_l_per_100km": 10}
TWO = line({"a": {"x": 10, "demand": 1}, "b": {"x": 20, "demand": 1}}, VAN)


def test_days_add_up_to_a_yearly_figure_with_fuel_and_co2():
    """With more demand the van to b can no longer take a, which costs 10 € and 20 km."""
    days = [Day(TWO, name="Monday"), Day(TWO.replace(orders=TWO.orders[:1]), name="Tuesday")]
    study = what_if.compare(days, QUICK, [what_if.scale_variable("demand", 1.2)])
    assert answers.headline(study) == (
        "Demand +20%: total cost over 2 days rises by 30.00 € (37.5%) to 110.00 €, "
        "with 1 more vehicle."
    )
    assert answers.consequences(study, 200) == [
        "That is 15.00 € more per day, or 3,000 € per year of 200 working days, "
        "with 200 L more fuel and 0.5 t more CO₂."
    ]


def test_a_contract_is_priced():
    prospect = Order(id="a", name="Hotel", x=25, y=0)
    won = what_if.compare([Day(TWO)], QUICK, [questions.add_customers([prospect], TWO.dimensions)])
    assert answers.headline(won) == "With Hotel: total cost rises by 10.00 € (20.0%) to 60.00 €."
    assert (
        answers.consequences(won)[-1]
        == "To break even, each added order must earn at least 10.00 €."
    )
    lost = what_if.compare([Day(TWO)], QUICK, [questions.remove_customers(TWO.orders[1:], 1)])
    assert answers.headline(lost) == "Without b: total cost falls by 20.00 € (40.0%) to 30.00 €."


def test_one_van_fewer_counts_from_the_baseline_and_is_no_saving_if_it_serves_less():
    heavy = TWO.replace(orders=[order.replace(demand=[2]) for order in TWO.orders])
    change = questions.more_vehicles(heavy.vehicle_types[0], -1)
    study = what_if.compare([Day(heavy)], QUICK, [change])
    assert answers.headline(study).startswith("One van fewer: it leaves 1 order unserved")
    assert answers.consequences(study) == []


def test_a_better_baseline_is_reported_and_effects_are_measured_against_it():
    wasteful = evaluate(
        TWO, [Route(vehicle=f"van-{n}", trips=[[o]]) for n, o in enumerate("ab", 1)]
    )
    study = what_if.compare(
        [Day(TWO, wasteful)], QUICK, [what_if.scale_variable("service_time", 2)]
    )
    for each in (study, Study.from_json(study.to_json())):
        assert each.baseline[0].sequences == wasteful.sequences
        assert "better plan for the same inputs: 50.00 €" in answers.about_the_baseline(each)
        assert "stays at 50.00 €" in answers.headline(each)
        assert [(row["Case"], row["Cost (€)"]) for row in tables.case_rows(each)[:2]] == [
            ("Baseline", 80),
            ("Improved baseline", 50),
        ]


def test_a_difference_within_the_random_variation_is_labelled_as_such():
    further = TWO.replace(orders=[TWO.orders[0], TWO.orders[1].replace(x=20.25)])
    before, after = drive(TWO, "ab"), drive(further, "ab")
    words = "within the random variation between runs"
    assert words in findings.describe_difference(before, after, Variation(share=0.02))
    assert words not in findings.describe_difference(before, after, Variation(share=0.005))
    noisy = what_if.compare(
        [Day(plane("random", 80))], QUICK, [what_if.scale_variable("speed", 1.1)]
    )
    assert noisy.details.variation.share > 0.001


def test_quality_is_a_proof_that_names_the_objective_or_else_evidence():
    options = StudyOptions(seconds=20)
    assert assessment(quality_study(drive(TWO, "ab"), options)).startswith(
        "Proved optimal for total cost"
    )
    split = TWO.replace(orders=[order.replace(splittable=True) for order in TWO.orders])
    said = assessment(quality_study(drive(split, "ab"), QUICK))
    assert "5 independent searches" in said and "evidence, not proof" in said


def test_only_what_a_scenario_uses_is_offered_for_varying():
    scenario = line({"a": {"x": 1, "demand": 1}}, {"costs": {"per_km": 1}})
    assert variations.applicable(scenario) == ["cost_per_km", "demand", "speed", "vehicles"]


def test_the_traffic_study():
    tenerife = example("tenerife")
    day = Day(tenerife.replace(orders=tenerife.orders[:13]))
    study = what_if.traffic_study(day, StudyOptions(seconds=None, iterations=300))
    rows = tables.traffic_rows(study)
    assert [row["Orders"] for row in rows] == [2, 4, 6, 8, 10, 12, 13]
    assert all(row["Minutes saved"] > 0 for row in rows)
    assert study.results[-1].plan.sequences == study.results[2].plan.sequences
    assert study.results[-1].plan.totals.delay_min > 0


def test_the_saving_compared_with_the_current_routes(tmp_path):
    rows = [
        "id,type,x,y,Current vehicle,Sequence",
        "D,depot,0,0,,",
        "a,,1,0,Ana,2",
        "b,,2,0,Ana,3",
        "c,,3,0,Ana,1",
        "d,,4,0,Bo,1",
    ]
    (tmp_path / "f.csv").write_text("\n".join(rows))
    problem = build_problem(load(tmp_path / "f.csv"))
    today = evaluate(problem, current_routes.read_current_routes(problem))
    assert (
        findings.describe_difference(today, solve(problem, iterations=200))
        == "Distance falls by 8 (50.0%) to 8, with 1 fewer vehicle."
    )


@pytest.mark.parametrize("seed", range(30))
def test_without_uncertainty_the_simulation_is_the_plan(seed):
    scenario = random_scenario(seed, 8).replace(locks=())
    plan = solve(
        scenario.replace(settings=scenario.settings.replace(max_late_min=0)), iterations=100
    )
    risks = simulate(plan, Uncertainty(travel=0, service=0, demand=0), days=2)
    assert share_on_time(risks) == 1 and not any(risk.overflow for risk in risks)


def test_a_buffered_plan_is_shown_with_the_windows_that_were_promised():
    real = line({"a": {"x": 60, "windows": [(0, 30), (50, 120)]}})
    plan = solve(with_buffer(real, minutes=20, spare=0), iterations=10)
    (row,) = stop_rows(simulate(plan, Uncertainty(), promised=real))
    assert row["Time window"] == Units(real).window((50, 120))


def test_a_stop_with_no_slack_is_often_late_and_a_buffer_helps():
    scenario = line({"a": {"x": 60, "demand": 10, "windows": [(0, 60)]}}, {"capacity": 10})
    (risk,) = simulate(drive(scenario, "a"), Uncertainty())
    assert risk.on_time[0] == pytest.approx(0.54, abs=0.05) and risk.overflow == pytest.approx(
        0.48, abs=0.05
    )

    tenerife = example("tenerife")
    plain, safer = (
        solve(each, iterations=3000)
        for each in (tenerife, with_buffer(tenerife, minutes=30, spare=0.1))
    )
    assert share_on_time(simulate(safer, Uncertainty(), promised=tenerife)) > share_on_time(
        simulate(plain, Uncertainty())
    )
