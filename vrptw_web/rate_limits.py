"""Limits on how often something may be done. The counts are kept in memory."""

import math
import time

from limits import parse
from limits.storage import MemoryStorage
from limits.strategies import MovingWindowRateLimiter
from starlette.exceptions import HTTPException

_limiter = MovingWindowRateLimiter(MemoryStorage())


class RateLimit:
    """A rate such as "30 per minute", counted separately for each key (a token, for example)."""

    def __init__(self, name: str, rate: str) -> None:
        self._name, self._rate = name, parse(rate)

    @property
    def amount(self) -> int:
        return self._rate.amount

    def seconds_to_wait(self, *key: str) -> int:
        """Counts one use and returns 0, or returns the time until the limit allows another."""
        if _limiter.hit(self._rate, self._name, *key):
            return 0
        reset_time = _limiter.get_window_stats(self._rate, self._name, *key).reset_time
        return max(1, math.ceil(reset_time - time.time()))

    def check(self, key: str, *, message: str) -> None:
        """Counts one use, and raises HTTP 429 if it is over the limit."""
        if seconds := self.seconds_to_wait(key):
            raise too_many_requests(message, retry_after=seconds)

    def clear(self, *key: str) -> None:
        _limiter.clear(self._rate, self._name, *key)


def too_many_requests(message: str, *, retry_after: int) -> HTTPException:
    return HTTPException(429, message, {"Retry-After": str(retry_after)})


def clear_all_counts() -> None:
    _limiter.storage.reset()
