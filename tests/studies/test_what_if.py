from itertools import pairwise

import pytest

from tests.cases import drive, line, random_scenario
from vrptw_core import InputError, build_problem, evaluate, load, solve
from vrptw_core.examples import example
from vrptw_core.examples.planes import plane
from vrptw_core.studies import as_driven, findings, runner, variations, what_if
from vrptw_core.studies.robustness import Uncertainty, share_on_time, simulate, with_buffer
from vrptw_core.studies.runner import Terms
from vrptw_core.studies.study import Study

# So few iterations that the search is very noisy.
HASTY = Terms(seconds=None, iterations=40)


@pytest.mark.parametrize("seed", range(3))
def test_a_looser_or_cheaper_case_never_looks_worse(seed):
    scenario = plane("mixed", 60, seed).replace(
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
        what_if.unchanged(scenario), dict.fromkeys(worse_with_more, (0.98, 0.99, 1.01, 1.02)), HASTY
    )
    for name, is_worse in worse_with_more.items():
        runs = sorted(
            (case.factor, plan.rank) for case, plan in study.planned if case.parameter in ("", name)
        )
        ranks = [rank for _, rank in (runs if is_worse else runs[::-1])]
        assert len(ranks) == 5 and ranks == sorted(ranks), name


def test_serving_less_is_never_a_saving():
    study = what_if.sensitivity(what_if.unchanged(example("tenerife")), {"vehicles": [0.5]}, HASTY)
    (_, base), (_, fewer) = study.planned
    assert fewer.objective < base.objective
    assert "is no saving" in findings.verdict(base, fewer)
    assert "unserved" in findings.case_rows(study)[1]["Change"]
    assert "unserved" in findings.headline(study)


def test_one_failed_run_loses_no_other_and_the_study_can_be_saved(monkeypatch):
    def flaky(scenario, **terms):
        if scenario.orders[0].demand == (2,):
            raise MemoryError("as if")
        return solve(scenario, **terms)

    monkeypatch.setattr(runner, "solve", flaky)
    study = what_if.sensitivity(
        what_if.unchanged(line({"a": {"x": 1, "demand": 1}})), {"demand": [2, 3]}, HASTY
    )
    for each in (study, Study.from_json(study.to_json())):
        assert [(bool(r.plan), "MemoryError" in r.error) for r in each.results] == [
            (True, False),
            (False, True),
            (True, False),
        ]


def test_cancelling_keeps_what_is_done():
    seen = []
    terms = Terms(
        seconds=0.3,
        workers=1,
        on_progress=lambda _, study: seen.append(study),
        should_stop=lambda: len(seen) > 1,
    )
    study = what_if.sensitivity(
        what_if.unchanged(plane("random", 30)), {"demand": [0.5, 0.6, 0.7, 0.8]}, terms
    )
    assert len(study.planned) >= 2 and not any(plan.violations for _, plan in study.planned)


def test_the_milk_variations():
    farms = example("milk-six-farms")
    merged = variations.with_visits_merged(farms).orders[1]
    assert (merged.visits, merged.pickup, len(merged.patterns)) == (1, (20_000,), 4)
    assert variations.with_windows_of(farms, 12).orders[0].windows[2] == (1125, 1845)
    with pytest.raises(InputError, match="only depot"):
        variations.with_depot_closed(farms, "M0")
    with pytest.raises(InputError, match="cannot be varied"):
        what_if.sensitivity(what_if.unchanged(farms), {"luck": [2]}, HASTY)


def test_fronts():
    base = what_if.unchanged(plane("random", 30))
    balance = [plan for _, plan in what_if.balance_front(base, "load", HASTY).planned]
    for before, after in pairwise(balance):
        assert (
            after.spread <= before.spread
            and findings.measure(after) >= findings.measure(before) - 1e-6
        )
    fleet = what_if.fleet_front(base, HASTY).planned[1:]
    assert (
        all(plan.totals.vehicles <= case.factor for case, plan in fleet) and fleet[-1][1].unserved
    )


def test_a_fleet_study_says_what_one_vehicle_fewer_or_another_mix_would_do():
    orders = {name: {"x": 10, "demand": 1} for name in "ab"}
    kinds = [
        {"id": "van", "count": 1, "capacity": 1, "costs": {"per_vehicle": 10}},
        {"id": "hired", "count": 1, "capacity": 1, "costs": {"per_vehicle": 30}},
    ]
    study = what_if.fleet_front(what_if.unchanged(line(orders, vehicle_types=kinds)), HASTY)
    assert findings.headline(study) == (
        "No fleet smaller than 2 was found to serve as much. "
        "With 1, the best plan leaves 1 order unserved. "
        "At most 3 vehicles (2 × van, 1 × hired): Total cost falls by 20.00 € (50.0%) to 20.00 €."
    )
    alone = what_if.fleet_front(what_if.unchanged(line(orders)), HASTY)
    assert findings.headline(alone) == "One vehicle is enough."


def test_only_what_a_scenario_uses_is_offered_for_varying():
    scenario = line({"a": {"x": 1, "demand": 1}}, {"costs": {"per_km": 1}})
    assert variations.applicable(scenario) == ["cost_per_km", "demand", "speed", "vehicles"]


def test_the_traffic_study():
    study = what_if.traffic_study(example("tenerife"), Terms(seconds=None, iterations=300))
    rows = findings.traffic_rows(study)
    assert [row["Orders"] for row in rows] == [*range(2, 31, 2), 31]
    assert all(row["Minutes saved"] > 0 for row in rows)
    assert study.results[-1].plan.sequences == study.results[2].plan.sequences
    assert study.results[-1].plan.totals.delay_min > 0


def test_the_saving_against_today(tmp_path):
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
    today = evaluate(problem, as_driven.routes_as_driven(problem))
    assert (
        findings.verdict(today, solve(problem, iterations=200))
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


def test_a_stop_with_no_slack_is_a_coin_toss_and_a_buffer_helps():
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
