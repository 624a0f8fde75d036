"""How much longer a leg takes, depending on when it starts."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from .base import Amount, InputError, Positive, Record
from .clock import DAY

Coefficient = Annotated[float, Field(ge=-1e4, le=1e4)]
TimeOfDay = Annotated[float, Field(ge=0, le=DAY)]

# A delay may fall by at most this much per minute. Otherwise leaving later could mean arriving
# earlier.
STEEPEST_FALL = -0.99


class _Model(Record):
    @model_serializer(mode="wrap")
    def _with_its_kind(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """Always writes `kind`. Files omit defaults, but only `kind` tells the models apart."""
        return {"kind": dict(self)["kind"], **dump(self)}


class DelayFormula(_Model):
    """Adds max(0, ln_km·ln(km) + km2·km² + t·T + t_km·T·km) minutes; T is the time of day."""

    kind: Literal["delay"] = "delay"
    name: str = ""
    worst_case: bool = False
    """Every leg gets the largest delay of the fitted hours, whenever it starts."""
    ln_km: Coefficient
    km2: Coefficient
    t: Coefficient
    t_km: Coefficient
    fitted_from: TimeOfDay = 0
    fitted_until: TimeOfDay = DAY
    fitted_km: Positive | None = None

    @model_validator(mode="after")
    def _hours_are_in_order(self) -> Self:
        if self.fitted_until < self.fitted_from:
            raise ValueError("the fitted hours end before they begin")
        return self


class SpeedProfile(_Model):
    """The speed in each hour of the day, as a share of free-flow speed.

    It can change during a leg.
    """

    kind: Literal["profile"] = "profile"
    name: str = ""
    worst_case: bool = False
    """Every leg is driven at the speed of the slowest hour."""
    speeds: Annotated[
        tuple[Annotated[float, Field(ge=0.05, le=3)], ...], Field(min_length=24, max_length=24)
    ]


class ObservedTrip(Record):
    """A timed trip. A delay formula can be fitted to a list of these."""

    route: str
    km: Positive
    departure: Amount
    minutes: Positive


Traffic = Annotated[DelayFormula | SpeedProfile, Field(discriminator="kind")]

# Frank (2022), University of La Laguna.
_TENERIFE = DelayFormula(
    name="Tenerife delays",
    ln_km=4.0506,
    km2=0.0014327,
    t=-0.00288813,
    t_km=-0.000103814,
    fitted_from=720,
    fitted_until=1200,
    fitted_km=110,
)
# An illustration of a working day in a city; not measured anywhere.
_RUSH_HOUR = SpeedProfile(
    name="rush hours",
    speeds=(
        *(1, 1, 1, 1, 1, 1, 0.9, 0.7, 0.6, 0.75, 0.9, 0.9),
        *(0.85, 0.8, 0.8, 0.85, 0.75, 0.6, 0.65, 0.8, 0.9, 1, 1, 1),
    ),
)
TRAFFIC_PRESETS: dict[str, Traffic | None] = {
    "none": None,
    "tenerife": _TENERIFE,
    "tenerife-worst": _TENERIFE.replace(worst_case=True),
    "rush-hour": _RUSH_HOUR,
    "rush-hour-worst": _RUSH_HOUR.replace(worst_case=True),
}


def traffic_preset(name: str) -> Traffic | None:
    if name not in TRAFFIC_PRESETS:
        choices = ", ".join(TRAFFIC_PRESETS)
        raise InputError(f"There is no traffic model '{name}'; choose from {choices}.")
    return TRAFFIC_PRESETS[name]
