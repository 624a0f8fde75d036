import math

import pytest

from vrptw_core import InputError
from vrptw_core.examples import data_file
from vrptw_core.files.trips import read_trips
from vrptw_core.model import ObservedTrip
from vrptw_core.travel.fitting import fit_delays

KNOWN = {"ln_km": 4.0, "km2": 0.0014, "t": -0.006, "t_km": -0.0001}


def test_the_fit_recovers_known_coefficients_and_drops_an_accident():
    trips = []
    for km in range(30, 101, 5):
        for time in range(720, 1201, 30):
            delay = 4 * math.log(km) + 0.0014 * km**2 - 0.006 * time - 0.0001 * time * km
            trips.append(ObservedTrip(route=str(km), km=km, departure=time, minutes=km + delay))
        trips.append(
            ObservedTrip(route=str(km), km=km, departure=180, minutes=km)
        )  # the empty road
    trips.append(ObservedTrip(route="50", km=50, departure=800, minutes=200))
    fit = fit_delays(trips)
    assert {name: getattr(fit.formula, name) for name in KNOWN} == pytest.approx(KNOWN)
    assert fit.is_outlier[-1] and fit.r_squared == pytest.approx(1)


def test_the_sample_is_labelled_and_fits():
    trips = read_trips("trips.csv", data_file("generated-trips.csv"))
    assert all(trip.route.startswith("generated") for trip in trips)
    assert 0.5 < fit_delays(trips).r_squared < 1


def test_trips_in_another_language_and_bad_ones():
    text = "Ruta;Distancia (km);Salida;Duración\nA;12,5;8:30;20\n"
    assert read_trips("t.csv", text.encode()) == [
        ObservedTrip(route="A", km=12.5, departure=510, minutes=20)
    ]
    with pytest.raises(InputError, match="row 3, column 'Salida'"):
        read_trips("t.csv", f"{text}A;12,5;25:70;20".encode())
    with pytest.raises(InputError, match="too similar"):
        fit_delays(
            [ObservedTrip(route="A", km=10, departure=600 + n, minutes=20 + n) for n in range(9)]
        )
