"""A plan or a study as one HTML file that opens offline and prints well on A4."""

from .plans import plan_report
from .risks import buffer_report, robustness_report
from .studies import study_report

__all__ = ["buffer_report", "plan_report", "robustness_report", "study_report"]
