"""Stores reports that arrive together in one transaction, so that they share one disk write."""

import threading

from vrptw_core.store import Database
from vrptw_core.store.driver_reports import DriverReport, DriverReports

_unstored: list[DriverReport] = []
_writing = threading.Lock()


def store(database: Database, report: DriverReport) -> None:
    """Returns once the report is on disk, whichever thread wrote it."""
    _unstored.append(report)
    with _writing:
        if report not in _unstored:
            return
        batch = _unstored[:]
        try:
            DriverReports(database).add(batch)
        except BaseException:
            _unstored.remove(report)  # the other reports' threads will try again themselves
            raise
        del _unstored[: len(batch)]
