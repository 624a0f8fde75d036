"""The instances that solvers are compared on, and their best-known values."""

import csv
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from vrptw_core import Depot, Order, Problem, Scenario, VehicleType, build_problem, load
from vrptw_core.studies.instances import CLASSES, FOLDER_VARIABLE, names_of
from vrptw_core.travel.estimate import euclidean

from .peers import PEERS

_SOLOMON = [name for kind in CLASSES for name in names_of(kind, 100)]
_SMALL = ["C104", "C204", "R104", "R108", "R112", "R204", "R208", "R211"]
_SMALL += ["RC104", "RC108", "RC204", "RC208"]
_PAIRS = ["lc104", "lc204", "lr104", "lr204", "lrc104", "lrc204"]
_PAIRS += ["lc1_4_8", "lc2_4_8", "lr1_4_4", "lr2_4_4", "lrc1_4_4", "lrc2_4_4"]
_REAL_ROADS = ["396d5dbb-n248", "8553ed86-n222", "94e3c3a6-n484"]
_OTHER_REAL_ROADS = ["af2c5ed6-n296", "bbccd2dd-n271", "fbedf849-n336"]
_MIXED_FLEET = ["X101-FSMFD", "X200-HD", "X233-FSMD", "X256-FSMF", "X303-FSMFD", "X393-HVRP"]
_ALL_PEERS = tuple(PEERS)


@dataclass(frozen=True, kw_only=True)
class InstanceSet:
    folder: str
    names: list[str]
    seconds: float
    rounding: str = "dimacs"
    cost_factor: float = 1
    """What the costs in its .sol files were multiplied by."""
    objective: str = "distance"
    suffix: str = ".vrp"
    long_run_seconds: float = 0
    """Without published values, the reference is the best run. One run gets this time limit."""
    has_unlimited_fleet: bool = False
    """Overrides the number of vehicles in its files."""
    has_plain_rules: bool = True
    """Then every peer can run on it."""
    peers: tuple[str, ...] = ("pyvrp",)
    """The peers that run by default."""

    @property
    def has_published_values(self) -> bool:
        return self.folder not in ("", "city")

    def problem(self, name: str) -> Problem:
        if not self.folder:
            return asymmetric_city(int(name.removeprefix("city-")))
        scenario = load(data_folder() / self.folder / f"{name}{self.suffix}")
        if self.has_unlimited_fleet:
            kinds = tuple(kind.replace(count=None) for kind in scenario.vehicle_types)
            scenario = scenario.replace(vehicle_types=kinds)
        return build_problem(
            scenario.replace(
                travel=scenario.travel.replace(rounding=self.rounding),
                settings=scenario.settings.replace(objective=self.objective),
            )
        )

    def best_known(self, name: str) -> float | None:
        if not self.has_published_values:
            return None
        if record := self.record(name):
            return record[1]
        folder = data_folder() / self.folder
        if self.folder == "solomon":
            rows = csv.reader((folder / "best_known.csv").read_text("utf-8").splitlines())
            return next(float(row[2]) for row in rows if row[:2] == [name, "100"])
        cost = re.findall(r"Cost:? *([\d.]+)", (folder / f"{name}.sol").read_text("utf-8"))[0]
        return float(cost) / self.cost_factor

    def record(self, name: str) -> tuple[int, float] | None:
        """The best-known vehicles and distance, where the folder lists both."""
        if self.folder != "pairs":
            return None
        rows = csv.reader(
            (data_folder() / self.folder / "best_known.csv").read_text("utf-8").splitlines()
        )
        return next((int(row[1]), float(row[2])) for row in rows if row[0] == name)


def data_folder() -> Path:
    if FOLDER_VARIABLE not in os.environ:
        raise SystemExit(f"Set {FOLDER_VARIABLE} to the instances' folder; see docs/benchmarks.md.")
    return Path(os.environ[FOLDER_VARIABLE])


def _solomon(names: list[str], seconds: float, **more: Any) -> InstanceSet:
    return InstanceSet(folder="solomon", suffix=".txt", names=names, seconds=seconds, **more)


def _homberger(size: int, numbers: tuple[int, ...], seconds: float, **more: Any) -> InstanceSet:
    names = [f"{kind}_{size}_{number}" for kind in CLASSES for number in numbers]
    return InstanceSet(folder="homberger", names=names, seconds=seconds, **more)


def _rich_vrp(folder: str, names: list[str], rounding: str, cost_factor: float) -> InstanceSet:
    return InstanceSet(
        folder=folder,
        names=names,
        seconds=10,
        rounding=rounding,
        cost_factor=cost_factor,
        has_plain_rules=False,
    )


def _real_roads(names: list[str]) -> InstanceSet:
    return InstanceSet(
        folder="real-roads",
        names=names,
        seconds=10,
        rounding="exact",
        has_unlimited_fleet=True,
        peers=("pyvrp", "vroom"),
    )


SETS = {
    "small": _solomon(_SMALL, 5, peers=_ALL_PEERS),
    "medium": _homberger(4, (4,), 10, peers=_ALL_PEERS),
    "large": _homberger(10, (4,), 20, peers=_ALL_PEERS),
    "other-small": _solomon([name for name in _SOLOMON if name not in _SMALL], 5),
    "other-medium": _homberger(4, (1, 8), 10),
    "other-large": _homberger(10, (1, 8), 20),
    "real-roads": _real_roads(_REAL_ROADS),
    "other-real-roads": _real_roads(_OTHER_REAL_ROADS),
    "mixed-fleet": InstanceSet(
        folder="mixed-fleet",
        names=_MIXED_FLEET,
        seconds=10,
        rounding="exact",
        cost_factor=0.01,
        objective="cost",
        has_plain_rules=False,
    ),
    "asymmetric": InstanceSet(
        folder="", names=["city-300", "city-600"], seconds=10, long_run_seconds=60
    ),
    "multi-depot": _rich_vrp("multi-depot", ["PR11A", "PR12B", "PR17A"], "exact", 1000),
    "site-dependent": _rich_vrp("site-dependent", ["PR04", "PR06", "PR10"], "exact", 1000),
    "multi-trip": _rich_vrp("multi-trip", ["C201R0.25", "R201R0.5", "RC205R0.75"], "dimacs", 10),
    "fewest-vehicles": _solomon(_SOLOMON, 10, rounding="exact", objective="vehicles", peers=()),
    "pairs": InstanceSet(
        folder="pairs",
        suffix=".txt",
        names=_PAIRS,
        seconds=10,
        rounding="exact",
        objective="vehicles",
        has_plain_rules=False,
        peers=("pyvrp", "vroom"),
    ),
    "prizes": InstanceSet(
        folder="prizes",
        names=["C1_10_4", "R1_10_4", "RC2_10_4"],
        seconds=20,
        cost_factor=10,
        has_plain_rules=False,
    ),
    "city": InstanceSet(
        folder="city",
        suffix=".json",
        names=["wages", "break", "rush-hour"],
        seconds=10,
        long_run_seconds=600,
        rounding="exact",
        objective="cost",
        has_plain_rules=False,
        peers=(),
    ),
}


def asymmetric_city(size: int) -> Problem:
    """A generated 12 km city in km and minutes, with one-way detours and quicker long legs."""
    rng = np.random.default_rng(size)
    points = np.vstack([[6, 6], rng.uniform(0, 12, (size, 2))])
    uphill = np.maximum(points[None, :, 1] - points[:, None, 1], 0)
    km = euclidean(points) * rng.uniform(1.2, 1.6, (size + 1, size + 1)) + 0.15 * uphill
    minutes = 60 * km / np.minimum(15 + 4 * km, 45)
    opens = rng.choice([480, 600, 720, 840], size)
    orders = [
        Order(
            id=str(number + 1),
            demand=(int(rng.integers(5, 60)),),
            service_min=int(rng.integers(3, 9)),
            windows=((int(start), int(start + rng.choice([120, 240]))),),
        )
        for number, start in enumerate(opens)
    ]
    scenario = Scenario(
        depots=(Depot(id="0", opens=450, closes=1140),),
        vehicle_types=(VehicleType(count=size // 8, capacity=(900,)),),
        orders=tuple(orders),
    )
    return Problem(scenario=scenario, km=km.round(3), minutes=minutes.round(3))
