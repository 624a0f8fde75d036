"""What a scenario needs to get real roads, for the user to agree to."""

import importlib.util
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ...model import InputError, Place, Scenario
from ...model.notices import listing
from ...model.problem import require_a_depot
from ...model.units import counted
from ..roads.downloaded import Area, DownloadedMap, downloaded_map_of, downloaded_maps
from ..roads.preparation import can_prepare_maps, why_maps_cannot_be_prepared
from ..roads.source import point_of
from ..services import CACHE_VARIABLE, ServiceError, cache_folder
from .catalogue import known_regions, map_server, regions
from .coverage import smallest_cover
from .download import Download, file_size

# Room for the orders of later days: a share of the area's longer side, or at least this.
_SPARE_SHARE, _SPARE_KM = 0.1, 10
_FEW_PLACES = 3


@dataclass(frozen=True, kw_only=True)
class Extract:
    download: Download
    size: int
    places: Sequence[Place]
    """Those that only this extract covers."""


@dataclass(frozen=True, kw_only=True)
class Proposal:
    scenario: Scenario
    extracts: Sequence[Extract]
    area: Area
    uncovered: Sequence[Place]
    ready: DownloadedMap | None
    """A map that was cut earlier, and will do."""

    @property
    def bytes_to_download(self) -> int:
        return sum(each.size for each in self.extracts if not each.download.is_done)

    @property
    def maps(self) -> list[str]:
        """A line for each extract. It names any few places that cause a download by themselves."""
        lines = []
        for each in self.extracts:
            size = "already on this computer" if each.download.is_done else file_size(each.size)
            lines.append(f"{each.download.region.name} ({size})")
            if len(self.extracts) > 1 and len(each.places) <= _FEW_PLACES:
                lines[-1] += f", needed for {_names(each.places) or 'the roads in between'}"
        return lines

    @property
    def warning(self) -> str:
        if not self.uncovered:
            return ""
        return (
            f"No map covers {counted(len(self.uncovered), 'place')}: {_names(self.uncovered)}. "
            "Check the coordinates. Orders without a road stay unserved."
        )


def can_extend(in_use: DownloadedMap, scenario: Scenario) -> bool:
    """Whether the map lacks a place that some extract has. It asks no server."""
    points = np.array([point_of(place) for place in scenario.places])
    is_missing = ~np.array([in_use.area.contains(point) for point in points.tolist()])
    is_in_a_region = np.zeros(len(points), bool)
    for region in known_regions():
        if region.id in in_use.regions:
            is_in_a_region |= region.covers(points)
    missing = points[is_missing | ~is_in_a_region]
    return len(missing) > 0 and any(region.covers(missing).any() for region in known_regions())


def propose(scenario: Scenario) -> Proposal:
    """Asks the source only for its list of maps, and for the sizes of those that are chosen."""
    if not can_prepare_maps():
        raise ServiceError(why_maps_cannot_be_prepared())
    if importlib.util.find_spec("osmium") is None:
        raise ServiceError("Cutting a map needs the package osmium: `pip install osmium`.")
    require_a_depot(scenario)
    if not scenario.on_globe:
        raise InputError("Roads need a latitude and a longitude for every place.")
    with disk_errors():
        return _propose(scenario)


def _propose(scenario: Scenario) -> Proposal:
    server, places = map_server(), scenario.places
    points = np.array([point_of(place) for place in places])
    offered = regions(server)
    if not (chosen := smallest_cover(offered, points)):
        raise InputError(f"{server.name} has no map of these places. Check their coordinates.")
    covered = np.array([region.covers(points) for region in chosen])
    covers = covered.sum(axis=0)
    own = {
        region: list(compress(places, row & (covers == 1)))
        for region, row in zip(chosen, covered, strict=True)
    }
    needed = Area.around(point_of(place) for place in compress(places, covers))
    area = needed.widened(max(_SPARE_KM, _SPARE_SHARE * needed.longer_side_km))
    ready = next(
        (
            each
            for each in downloaded_maps()
            if all(map(each.area.contains, needed.corners))
            and {region.id for region in chosen} <= set(each.regions)
        ),
        None,
    )
    if not ready and (in_use := downloaded_map_of(scenario)):  # extend it, for yesterday's places
        area = Area.around([*area.corners, *in_use.area.corners])
        chosen += [r for r in offered if r.id in in_use.regions and r not in chosen]
    downloads = [Download(server, region) for region in chosen]
    return Proposal(
        scenario=scenario,
        extracts=[
            Extract(download=each, size=each.size(), places=own.get(each.region, ()))
            for each in ([] if ready else downloads)
        ],
        area=area,
        uncovered=list(compress(places, covers == 0)),
        ready=ready,
    )


@contextmanager
def disk_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ServiceError(
            f"Maps cannot be stored in {cache_folder()}: {error.strerror or error}. "
            f"Free some space, or set {CACHE_VARIABLE} to another folder."
        ) from error


def _names(places: Sequence[Place]) -> str:
    return listing(place.name or place.id for place in places)
