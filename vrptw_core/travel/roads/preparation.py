"""Turns a map file into OSRM's routing files, for one road profile."""

import importlib.util
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from ...model import CAR, RoadProfile
from ..child_process import run_step

SUFFIXES = (".osm.pbf", ".osm.bz2", ".osm", ".pbf")
# For a lorry whose size is not given.
LORRY_HEIGHT_M = 4
LORRY_WEIGHT_T = 18


def can_prepare_maps() -> bool:
    return importlib.util.find_spec("osrm") is not None


def why_maps_cannot_be_prepared() -> str:
    return (
        "Map files cannot be prepared on this computer. That needs the package osrm-bindings, "
        "which exists for Python 3.12 or newer, on Linux and on macOS 15 with Apple silicon."
    )


def profile_suffix(profile: RoadProfile) -> str:
    """Tells the files of one profile from another's."""
    if profile == CAR:
        return ""
    return f"-{profile.mode}-{profile.height_m or 0:g}m-{profile.weight_t or 0:g}t"


def build(
    map_file: Path, profile: RoadProfile, folder: Path, while_waiting: Callable[[], None]
) -> None:
    """The folder appears only when it is complete."""
    import osrm

    package = Path(osrm.__file__).parent
    script, variables = _script(profile, package / "share" / "profiles")
    suffix = next(end for end in SUFFIXES if map_file.name.lower().endswith(end))
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        work = Path(scratch, "map")
        work.mkdir()
        copy = Path(shutil.copyfile(map_file, work / f"map{suffix}"))
        for_whom = "" if profile == CAR else f" for a {profile}"
        for step, *arguments in (
            ["extract", "-p", str(script), copy.name],
            ["contract", "map.osrm"],
        ):
            program = package / "bin" / f"osrm-{step}"
            launcher = [sys.executable, "-P", "-m", "osrm", step]
            # The package's launcher works everywhere, but ending it leaves its child running.
            command = [str(program)] if program.exists() else launcher
            run_step(
                [*command, *arguments],
                folder=work,
                failure=f"{map_file.name} is not a usable map{for_whom}",
                while_waiting=while_waiting,
                variables=variables,
            )
        copy.unlink()
        work.rename(folder)


def _script(profile: RoadProfile, bundled: Path) -> tuple[Path, dict[str, str]]:
    """The Lua script that describes the profile, and the environment variables that it reads."""
    if profile == CAR or profile.mode in ("bicycle", "foot"):
        return bundled / f"{profile.mode}.lua", {}
    is_lorry = profile.mode == "lorry"
    height = profile.height_m or (LORRY_HEIGHT_M if is_lorry else None)
    weight = profile.weight_t or (LORRY_WEIGHT_T if is_lorry else None)
    return Path(__file__).with_name("motor_vehicle.lua"), {
        "PROFILE_FOLDER": bundled.as_posix(),
        "PROFILE_MODE": profile.mode,
        "PROFILE_HEIGHT_M": f"{height:g}" if height else "",
        "PROFILE_WEIGHT_KG": f"{weight * 1000:.0f}" if weight else "",
    }
