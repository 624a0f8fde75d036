"""How long the searches of a study of many days may take."""

import math
from collections.abc import Sequence

from ..experiment import Day
from ..runner import StudyOptions

DEFAULT_SECONDS = 3
_LEAST_SHARE = 1 / 3


def for_days(terms: StudyOptions, days: Sequence[Day]) -> StudyOptions:
    """The errors of many days partly cancel out, so each day needs less time."""
    return terms.part(max(1 / math.sqrt(len(days) or 1), _LEAST_SHARE))
