import pytest

from tests.cases import line
from vrptw_core.model.units import Units, number


@pytest.mark.parametrize(
    ("minutes", "text"),
    [(928.27, "15 h 28 min"), (12.34, "12.3 min"), (-65, "-1 h 05 min"), (-5, "-5 min")],
)
@pytest.mark.parametrize("objective", ["time", "duration"])
def test_an_objective_that_is_a_time_is_written_in_hours_and_minutes(objective, minutes, text):
    assert Units(line({}, settings={"objective": objective})).objective(minutes) == text


def test_the_objective_of_a_benchmark_instance_stays_a_plain_number():
    scenario = line({}, settings={"objective": "time"}, unitless=True)
    assert Units(scenario).objective(928.27) == "928.27"


def test_a_window_that_ends_on_a_later_day_has_no_dash_before_the_plus():
    windows = map(Units(line({})).window, [(480, 720), (1320, 1800)])
    assert list(windows) == ["08:00–12:00", "22:00 to +1 06:00"]


def test_a_tiny_negative_number_is_not_written_as_minus_zero():
    assert number(-0.001) == "0"
