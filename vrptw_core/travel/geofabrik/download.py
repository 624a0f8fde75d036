"""Downloads an extract: it resumes where it was broken off, and is checked before it is used."""

import hashlib
import re
import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..http_client import HttpClient
from ..roads.source import network_id
from ..services import ServiceError
from .catalogue import Region, downloads_folder

if TYPE_CHECKING:
    import httpx

_REUSED_FOR_S = 30 * 24 * 3600
# Byte ranges and sizes are those of the file only if it is not compressed on the way.
_AS_IT_IS = {"Accept-Encoding": "identity"}

OnBytes = Callable[[int], None]
"""Takes how many bytes of the file are here. It may raise, to stop the download."""


@dataclass(frozen=True)
class Download:
    server: HttpClient
    region: Region

    @property
    def path(self) -> Path:
        return downloads_folder(self.server) / f"{self.region.slug}.osm.pbf"

    @property
    def is_done(self) -> bool:
        return self.path.exists() and time.time() - self.path.stat().st_mtime < _REUSED_FOR_S

    def size(self) -> int:
        return self.path.stat().st_size if self.is_done else self._ask_about_file()[0]

    def run(self, on_bytes: OnBytes) -> Path:
        # Extracts are made anew each day, so one may change between its checksum and its end.
        if self.is_done or self._attempt(on_bytes) or self._attempt(on_bytes):
            return self.path
        raise ServiceError(
            f"The map of {self.region.name} arrived damaged twice, and was deleted. "
            "Try again later."
        )

    def _attempt(self, on_bytes: OnBytes) -> bool:
        """False if the file arrived damaged."""
        size, edition = self._ask_about_file()
        checksum = self._checksum()
        part = self._part_for(checksum or edition)
        self._check_room(size - part.stat().st_size)
        self._fill(part, size, on_bytes)
        is_intact = _md5(part) == checksum if checksum else _is_readable(part)
        if part.stat().st_size != size or not is_intact:
            part.unlink()
            return False
        part.replace(self.path)
        return True

    def _ask_about_file(self) -> tuple[int, str]:
        """Its size, and a text that changes when the file does."""
        reply = self.server.fetch(self.region.url, method="HEAD", headers=_AS_IT_IS)
        if reply.status_code in (405, 501):  # a server without HEAD
            with self.server.stream(self.region.url, headers=_AS_IT_IS) as reply:
                pass
        self._require_file(reply)
        if not (size := reply.headers.get("Content-Length", "")).isdecimal():
            raise ServiceError(f"{self.server.name} does not say how large its maps are.")
        marks = [size, reply.headers.get("ETag"), reply.headers.get("Last-Modified")]
        return int(size), network_id(str(marks).encode())

    def _checksum(self) -> str:
        """Empty for a mirror without checksums. Its files are checked by reading them."""
        reply = self.server.fetch(f"{self.region.url}.md5")
        if reply.status_code == 404:
            return ""
        if reply.status_code != 200 or not (found := re.match(r"[0-9a-f]{32}\b", reply.text)):
            raise ServiceError(f"{self.server.name} sent no checksum for {self.region.name}.")
        return found[0]

    def _part_for(self, edition: str) -> Path:
        """Only a part of the same edition can be continued."""
        part = self.path.with_name(f"{self.region.slug}.{edition}.part")
        part.parent.mkdir(parents=True, exist_ok=True)
        for outdated in set(part.parent.glob(f"{self.region.slug}.*.part")) - {part}:
            outdated.unlink()
        part.touch()
        return part

    def _check_room(self, needed: int) -> None:
        if needed > (free := shutil.disk_usage(self.path.parent).free):
            raise ServiceError(
                f"The map of {self.region.name} needs {file_size(needed)}, but only "
                f"{file_size(free)} is free for {self.path.parent}."
            )

    def _fill(self, part: Path, size: int, on_bytes: OnBytes) -> None:
        """Gives up only after several attempts in a row that get no further."""
        failures, most = 0, part.stat().st_size
        while part.stat().st_size < size:
            try:
                return self._append(part, on_bytes)
            except ServiceError as error:
                failures = 1 if part.stat().st_size > most else failures + 1
                most = max(most, part.stat().st_size)
                try:
                    self.server.pause_or_give_up(error, failures)
                except ServiceError as final:
                    kept = " The download will continue from here next time." if most else ""
                    raise ServiceError(f"{final}{kept}") from error

    def _append(self, part: Path, on_bytes: OnBytes) -> None:
        have = part.stat().st_size
        headers = _AS_IT_IS | ({"Range": f"bytes={have}-"} if have else {})
        with self.server.stream(self.region.url, headers=headers) as reply:
            self._require_file(reply)
            with part.open("ab" if reply.status_code == 206 else "wb") as file:
                for chunk in reply.iter_bytes():
                    file.write(chunk)
                    on_bytes(file.tell())

    def _require_file(self, reply: "httpx.Response") -> None:
        if (status := reply.status_code) not in (200, 206):
            raise ServiceError(
                f"{self.server.name} does not give the map of {self.region.name} (HTTP {status})."
            )


def _md5(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: hashlib.md5(usedforsecurity=False)).hexdigest()


def _is_readable(path: Path) -> bool:
    import osmium

    try:
        osmium.apply(osmium.io.File(path, "pbf"), osmium.filter.EntityFilter(osmium.osm.ALL))
    except RuntimeError:
        return False
    return True


def file_size(size: int) -> str:
    if size >= 1e9:
        return f"{size / 1e9:.1f} GB"
    if size >= 1e6:
        return f"{size / 1e6:.{0 if size >= 1e7 else 1}f} MB"
    return f"{max(1, size / 1e3):.0f} kB"
