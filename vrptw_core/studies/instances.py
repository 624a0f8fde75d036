"""Solomon's and Homberger's instances: from a folder, the cache, or a download on request."""

import csv
import os
import re
from pathlib import Path

from ..files import load, overrides
from ..model import InputError, Scenario
from ..travel.http_client import HttpClient
from ..travel.services import ServiceError, cache_folder

FOLDER_VARIABLE = "VRPTW_BENCHMARKS"
URL_VARIABLE = "VRPTW_BENCHMARKS_URL"
CLASSES = {"C1": 9, "C2": 8, "R1": 12, "R2": 11, "RC1": 8, "RC2": 8}
"""How many instances Solomon made of each. Homberger made ten."""
SIZES = (25, 50, 100, 200, 400, 600, 800, 1000)

_REPOSITORY = "https://raw.githubusercontent.com/PyVRP/Instances"
_LARGEST_AT = "1445e12e99fc8c252994e45c902ed61db645fa58"
_OTHERS_AT = "fbc893ddfcf202915c2536ad24c2ef06472b40e9"


def names_of(kind: str, size: int) -> list[str]:
    if kind not in CLASSES or size not in SIZES:
        raise InputError(
            f"Classes are {', '.join(CLASSES)}; sizes are {', '.join(map(str, SIZES))}."
        )
    if size <= 100:
        return [f"{kind}{number:02}" for number in range(1, CLASSES[kind] + 1)]
    return [f"{kind}_{size // 100}_{number}" for number in range(1, 11)]


def find(name: str, folder: Path | None = None) -> Path | None:
    given = folder or os.environ.get(FOLDER_VARIABLE)
    for place in ([Path(given)] if given else []) + [cache_folder() / "instances"]:
        for pattern in (f"{name}.vrp", f"{name}.txt", f"*/{name}.vrp", f"*/{name}.txt"):
            if file := next(place.glob(pattern), None):
                return file
    return None


def instance(
    name: str, size: int | None = None, *, folder: Path | None = None, download: bool = False
) -> tuple[Scenario, float | None]:
    """With `dimacs` rounding, and its best-known distance if that is available."""
    if not any(name in names_of(kind, each) for kind in CLASSES for each in SIZES):
        raise InputError(f"'{name}' is neither a file nor an instance such as R101 or C1_10_4.")
    file = find(name, folder) or (_download(name) if download else None)
    if file is None:
        raise InputError(
            f"{name} is not on this machine; allow the download, or name a folder that has it."
        )
    whole = load(file)
    scenario = overrides.first_customers(whole, min(size or len(whole.orders), len(whole.orders)))
    is_cut = len(scenario.orders) < len(whole.orders)
    label = f"{name}.{size}" if is_cut else name
    scenario = scenario.replace(name=label, travel=scenario.travel.replace(rounding="dimacs"))
    return scenario, _best_known(file, len(scenario.orders), is_cut=is_cut)


def _best_known(file: Path, size: int, *, is_cut: bool) -> float | None:
    table, solution = file.with_name("best_known.csv"), file.with_suffix(".sol")
    for row in csv.reader(table.read_text(encoding="utf-8").splitlines()) if table.exists() else ():
        if row[:2] == [file.stem, str(size)]:
            return float(row[2])
    cost = (
        re.search(r"Cost:? *([\d.]+)", solution.read_text(encoding="utf-8"))
        if solution.exists()
        else None
    )
    return float(cost[1]) if cost and not is_cut else None


def _download(name: str) -> Path:
    hundreds = int(name.split("_")[1]) if "_" in name else 1
    where = f"{_OTHERS_AT}/VRPTW/{'Solomon' if hundreds == 1 else f'GH{hundreds}00'}"
    where = f"{_LARGEST_AT}/VRPTW" if hundreds == 10 else where
    folder = cache_folder() / "instances"
    server = HttpClient(
        service="The server of benchmark instances",
        url=os.environ.get(URL_VARIABLE, _REPOSITORY),
        timeout=30,
    )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for suffix, mark in ((".sol", b"Cost"), (".vrp", b"DEPOT_SECTION")):
            reply = server.fetch(f"{server.url}/{where}/{name}{suffix}")
            if reply.status_code != 200 or mark not in reply.content:
                raise InputError(
                    f"{name}{suffix} could not be downloaded (HTTP "
                    f"{reply.status_code}, or not an instance)."
                )
            partial = folder / f"{name}.{os.getpid()}.part"
            partial.write_bytes(reply.content)
            partial.replace(folder / f"{name}{suffix}")
    except (ServiceError, OSError) as error:
        raise InputError(
            f"{name} could not be downloaded: {str(error).rstrip('.')}. "
            "Try again, or name a folder."
        ) from error
    return folder / f"{name}.vrp"
