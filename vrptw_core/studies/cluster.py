"""The connection to a Dask cluster, with a check that the cluster is still alive."""

import time
from concurrent import futures

from ..model import InputError

# Workers report twice a second. One that is being restarted is back well within this time.
SILENCE_SECONDS = 15.0
_ASK_EVERY_SECONDS, _ANSWER_SECONDS = 1, 5


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("A cluster needs Dask: pip install 'dask[distributed]'.") from None
        try:
            self.client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"The Dask scheduler {address} cannot be reached: {error}.") from error
        try:
            self.client.wait_for_workers(1, timeout=20)
        except TimeoutError:
            self.close()
            raise InputError(f"The Dask scheduler {address} has no workers.") from None
        self.address = address
        self.executor: futures.Executor = self.client.get_executor(pure=False)
        self.asked_at = self.heard_at = time.monotonic()
        self.last_report = 0.0

    def failure(self) -> str:
        """Why the cluster can return no more results. Empty while a worker is alive."""
        if time.monotonic() < self.asked_at + _ASK_EVERY_SECONDS:
            return ""
        # Dask lists a worker on a machine that has lost power for five more minutes.
        report = self._last_report()
        self.asked_at = time.monotonic()
        if report is not None and report > self.last_report:
            self.last_report, self.heard_at = report, self.asked_at
        if self.asked_at < self.heard_at + SILENCE_SECONDS and self.client.status != "closed":
            return ""
        what = "no longer answers" if report is None else "has lost its last worker"
        return f"The Dask scheduler {self.address} {what}."

    def _last_report(self) -> float | None:
        """When a worker last reported, by the scheduler's clock. None if there is no answer."""
        if not self.client.scheduler:
            return None
        try:
            state = self.client.sync(
                self.client.scheduler.identity, n_workers=-1, callback_timeout=_ANSWER_SECONDS
            )
        except (OSError, RuntimeError, futures.CancelledError):
            return None
        return float(max((worker["last_seen"] for worker in state["workers"].values()), default=0))

    def close(self) -> None:
        self.client.close()
