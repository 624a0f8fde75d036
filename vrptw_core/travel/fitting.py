"""Fits a delay formula to observed trips, by the method of Frank (2022)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..model import DelayFormula, InputError, ObservedTrip
from ..model.clock import DAY
from .traffic import delays

TERMS = {"ln_km": "ln(km)", "km2": "km²", "t": "time of day", "t_km": "time of day × km"}
_FEWEST_TRIPS = 8


@dataclass(frozen=True, kw_only=True)
class Fit:
    formula: DelayFormula
    standard_errors: dict[str, float]
    r_squared: float
    """Centred, although the model has no intercept."""
    trips: Sequence[ObservedTrip]
    observed: NDArray[np.float64]
    """Each trip's minutes, less those of the quickest trip on its route."""
    fitted: NDArray[np.float64]
    is_outlier: NDArray[np.bool_]


def fit_delays(trips: Sequence[ObservedTrip]) -> Fit:
    """Least squares without intercept, after dropping outliers in delay per km (1.5 IQR)."""
    from statsmodels.regression.linear_model import OLS

    if len(trips) < _FEWEST_TRIPS:
        raise InputError(f"A fit needs at least {_FEWEST_TRIPS} trips, and there are {len(trips)}.")
    least: dict[str, float] = {}
    for trip in trips:
        least[trip.route] = min(trip.minutes, least.get(trip.route, trip.minutes))
    observed = np.array([trip.minutes - least[trip.route] for trip in trips])
    km, time = np.array([(trip.km, trip.departure % DAY) for trip in trips]).T
    low, high = np.percentile(observed / km, [25, 75])
    kept = np.abs(observed / km - (low + high) / 2) <= 2 * (high - low) + 1e-12
    terms = np.column_stack([np.log(km), km**2, time, time * km])[kept]
    if not np.ptp(observed[kept]):
        raise InputError("The trips show no delay; give each route several times of departure.")
    if np.linalg.matrix_rank(terms) < len(TERMS) or len(terms) <= len(TERMS):
        raise InputError(
            "The trips are too similar; give routes of several lengths at several times."
        )
    result = OLS(observed[kept], terms, hasconst=False).fit()
    formula = DelayFormula.checked(
        name="fitted to observed trips",
        fitted_from=time.min(),
        fitted_until=time.max(),
        fitted_km=km.max(),
        **dict(zip(TERMS, result.params.tolist(), strict=True)),
    )
    return Fit(
        formula=formula,
        standard_errors=dict(zip(TERMS, result.bse.tolist(), strict=True)),
        r_squared=float(1 - result.ssr / result.centered_tss),
        trips=trips,
        observed=observed,
        fitted=delays(formula, km, time),
        is_outlier=~kept,
    )
