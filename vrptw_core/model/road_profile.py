"""Which roads a vehicle may use."""

from dataclasses import dataclass
from typing import Literal, get_args

Profile = Literal["car", "lorry", "bicycle", "foot"]
PROFILES: tuple[Profile, ...] = get_args(Profile)


@dataclass(frozen=True, kw_only=True)
class RoadProfile:
    """Vehicles with equal profiles share their distances and times."""

    mode: Profile = "car"
    height_m: float | None = None
    weight_t: float | None = None

    def __str__(self) -> str:
        sizes = [f"{self.height_m:g} m high"] if self.height_m else []
        sizes += [f"{self.weight_t:g} t"] if self.weight_t else []
        name = "walker" if self.mode == "foot" else self.mode
        return f"{name} ({', '.join(sizes)})" if sizes else name


CAR = RoadProfile()
