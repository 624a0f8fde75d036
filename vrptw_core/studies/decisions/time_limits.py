"""The time limit per run in a study of several days."""

import math
from collections.abc import Sequence

from ..experiment import Day
from ..runner import StudyOptions

DEFAULT_SECONDS = 3
_MIN_SHARE = 1 / 3


def options_per_day(options: StudyOptions, days: Sequence[Day]) -> StudyOptions:
    """Shortens the time limit, because the random errors of many days partly cancel out."""
    return options.part(max(1 / math.sqrt(len(days) or 1), _MIN_SHARE))
