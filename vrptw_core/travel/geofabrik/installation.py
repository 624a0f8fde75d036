"""Carries out a proposal: downloads its extracts, cuts them, and prepares the map."""

import sys
import tempfile
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ..child_process import run_step
from ..roads import OsmExtract, on_roads
from ..roads.downloaded import DownloadedMap, maps_folder
from ..roads.network import profiles_needed
from ..roads.offered import loaded_extract
from .download import file_size
from .proposal import Extract, Proposal, disk_errors

OnProgress = Callable[[float, str], None]
"""Takes the share of the work done, and the present step. It may raise, to stop the work."""

_DETOUR_KM = 15
# Roughly where each step ends on the progress bar.
_DOWNLOADED, _CUT = 0.6, 0.7
_one_at_a_time = threading.Lock()


def install(proposal: Proposal, on_progress: OnProgress = lambda *_: None) -> OsmExtract:
    while not _one_at_a_time.acquire(timeout=0.2):
        on_progress(0, "Waiting for another map to be prepared")
    try:
        with disk_errors():
            found = proposal.ready or _cut(proposal, _download(proposal, on_progress), on_progress)
        source = loaded_extract(found.path)
        profiles = profiles_needed(on_roads(proposal.scenario, source))
        for done, profile in enumerate(profiles):
            share = _CUT + (1 - _CUT) * done / len(profiles)
            report = partial(on_progress, share, f"Preparing the roads for a {profile}")
            report()
            source.for_profile(profile).prepare(report)
        return source
    finally:
        _one_at_a_time.release()


def _download(proposal: Proposal, on_progress: OnProgress) -> list[Path]:
    total = sum(each.size for each in proposal.extracts)

    def report(extract: Extract, before: int, here: int) -> None:
        name, size = extract.download.region.name, file_size(extract.size)
        share = _DOWNLOADED * min(1, (before + here) / max(total, 1))
        on_progress(share, f"Downloading {name}: {file_size(here)} of {size}")

    files, before = [], 0
    for each in proposal.extracts:
        files.append(each.download.run(partial(report, each, before)))
        before += each.size
    return files


def _cut(proposal: Proposal, files: list[Path], on_progress: OnProgress) -> DownloadedMap:
    regions = [each.download.region for each in proposal.extracts]
    name = f"{'+'.join(region.slug for region in regions[:3])}.osm.pbf"
    edges = map(str, proposal.area.widened(_DETOUR_KM))
    report = partial(on_progress, _DOWNLOADED, "Cutting the map to the area of your orders")
    report()
    maps_folder().mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=maps_folder()) as scratch:
        script = Path(__file__).with_name("cutting.py")
        run_step(
            [sys.executable, "-P", script, *edges, name, *(file.resolve() for file in files)],
            folder=Path(scratch),
            failure=f"The map of {', '.join(r.name for r in regions)} cannot be read",
            while_waiting=report,
        )
        roads_id = OsmExtract(Path(scratch, name)).roads.id
        path = maps_folder() / roads_id / name
        path.parent.mkdir(exist_ok=True)
        Path(scratch, name).replace(path)
    ids = [region.id for region in regions]
    found = DownloadedMap(id=roads_id, path=path, regions=ids, area=proposal.area)
    found.save_description()
    return found
