"""Stores reports that arrive together in one transaction, so that none queues for the disk."""

import threading

from vrptw_core.store import Database
from vrptw_core.store.driver_reports import DriverReport, DriverReports

_unstored: list[DriverReport] = []
_writing = threading.Lock()


def store(database: Database, report: DriverReport) -> None:
    """Returns once it is on disk, whichever thread put it there."""
    _unstored.append(report)
    with _writing:
        if report not in _unstored:
            return
        batch = _unstored[:]
        try:
            DriverReports(database).add(batch)
        except BaseException:
            _unstored.remove(report)  # the others' threads try for themselves
            raise
        del _unstored[: len(batch)]
