import random

import pytest

from tests.cases import RISING_DELAY, drive, line, with_traffic
from vrptw_core import DelayFormula, SpeedProfile
from vrptw_core.evaluation import drives
from vrptw_core.model.traffic import TRAFFIC_PRESETS

STEEP = DelayFormula(kind="delay", ln_km=900, km2=0, t=-5, t_km=0)
MODELS = [
    TRAFFIC_PRESETS["tenerife"],
    TRAFFIC_PRESETS["rush-hour"],
    DelayFormula(**RISING_DELAY),
    STEEP,
]


@pytest.mark.parametrize(
    ("km", "time", "delay"), [(50, 720, 13.611), (50, 1200, 9.733), (1, 720, 0), (0, 720, 0)]
)
def test_the_published_delays(km, time, delay):
    leg = drives.drive(TRAFFIC_PRESETS["tenerife"], km=km, minutes=40)
    assert leg.arrival(time) - time - 40 == pytest.approx(delay, abs=1e-3)


def test_the_speed_changes_during_a_leg():
    profile = SpeedProfile(kind="profile", speeds=[0.5] + [1] * 23)
    assert drives.drive(profile, km=1, minutes=40).arrival(30) == 85  # 15 done by 01:00, then 25


@pytest.mark.parametrize("model", MODELS)
def test_leaving_later_never_arrives_earlier(model):
    rng = random.Random(0)
    for _ in range(2000):
        leg = drives.drive(model, km=rng.uniform(0, 200), minutes=rng.uniform(0, 200))
        first = rng.choice([rng.uniform(0, 4000), 1440 - rng.random()])
        assert leg.arrival(first) <= leg.arrival(first + rng.uniform(0, 5)) + 1e-9
        last = leg.leave_by(leg.arrival(first))
        assert last >= first - 1e-5 and leg.arrival(last) <= leg.arrival(first) + 1e-5


def test_each_leg_gets_the_delay_of_its_own_departure_or_else_the_worst():
    order = {"x": 50, "service_min": 480 - 63.611, "windows": [(0, 783.612)]}
    scenario = line({"a": order}, depot={"opens": 720})
    delays = {
        name: [
            round(s.delay_min, 2)
            for s in drive(with_traffic(scenario, name), "a").routes[0].stops[1:]
        ]
        for name in ("tenerife", "tenerife-worst")
    }
    assert delays == {"tenerife": [13.61, 9.73], "tenerife-worst": [13.61, 13.61]}


def test_the_vehicle_still_leaves_just_late_enough():
    plan = drive(with_traffic(line({"a": {"x": 50, "windows": [(900, 900)]}}), "rush-hour"), "a")
    assert (plan.routes[0].stops[1].arrival, plan.totals.waiting_min) == pytest.approx((900, 0))


def test_legs_outside_the_fitted_range_cause_a_warning():
    warnings = " ".join(drive(with_traffic(line({"a": {"x": 120}}), "tenerife"), "a").warnings)
    assert "12:00-20:00; 2 legs" in warnings and "110 km; 2 legs" in warnings
