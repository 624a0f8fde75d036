"""How much of the time, or of the iterations, has been spent."""

from ..interface import SolveOptions

# Short enough that progress and Stop respond at once, long enough that Python's overhead is
# negligible.
_BATCH_SECONDS = 0.02
_BATCH_ITERATIONS = 1000
_STEPS_PER_ROUND = 60
# The longest that a search takes if no limit is given.
_SECONDS_PER_VISIT, MIN_SECONDS, _MAX_SECONDS = 0.03, 4.0, 60


class Budget:
    def __init__(self, run: SolveOptions, visits: int) -> None:
        self.run = run
        self.is_open_ended = run.seconds is None and run.iterations is None
        default = min(max(_SECONDS_PER_VISIT * visits, MIN_SECONDS), _MAX_SECONDS)
        self.seconds = default if self.is_open_ended else run.seconds
        self.iterations = 0
        """The iterations made so far by one worker."""
        self.rate = 200.0
        """Iterations per second, as last measured."""

    @property
    def by_count(self) -> bool:
        """Whether iterations are limited.

        No decision may then use the clock, so that runs repeat.
        """
        return self.run.iterations is not None

    @property
    def is_over(self) -> bool:
        is_late = self.seconds is not None and self.run.elapsed >= self.seconds
        return is_late or self.spent >= 1 or self.run.should_stop()

    @property
    def spent(self) -> float:
        if self.run.iterations is not None:
            return self.iterations / self.run.iterations if self.run.iterations else 1
        return self.run.elapsed / self.seconds if self.seconds else 1

    @property
    def total_iterations(self) -> float:
        """The iterations in the whole budget. Under a time limit, this is an estimate."""
        if self.run.iterations is not None:
            return self.run.iterations
        return self.rate * (self.seconds or 0)

    def batch(self, share: float, until: float) -> int:
        """The size of the next batch, in a phase that takes `share` and ends at `until`."""
        most = _BATCH_ITERATIONS if self.by_count else self.rate * _BATCH_SECONDS
        stretch = min(share / _STEPS_PER_ROUND, until - self.spent) * self.total_iterations
        return max(1, int(min(most, stretch)))

    def count(self, iterations: int, seconds: float) -> None:
        self.iterations += iterations
        self.rate = 0.7 * self.rate + 0.3 * min(iterations / max(seconds, 1e-6), 20 * self.rate)
