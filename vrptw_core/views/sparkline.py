"""A solve's progress as a small SVG image. A Plotly chart would be slow to update so often."""

import html
from collections.abc import Sequence

from ..model.units import Units
from .style import ACCENT, QUIET

_WIDTH, _HEIGHT, _EDGE = 560, 96, 20


def sparkline(trace: Sequence[tuple[float, float]], units: Units) -> str:
    """Plots the best objective against time, with labels for the first and the latest value."""
    values, seconds = [value for _, value in trace], max(trace[-1][0], 1e-3)
    low, spread = min(values), max(values) - min(values) or 1

    def point(time: float, value: float) -> tuple[float, float]:
        x = 4 + (_WIDTH - 8) * time / seconds
        return round(x, 1), round(
            _HEIGHT - _EDGE - (_HEIGHT - 2 * _EDGE) * (value - low) / spread, 1
        )

    (x, y), *later = (point(*step) for step in trace)
    path = f"M{x} {y}" + "".join(f"H{x}V{y}" for x, y in later)
    first, last = (html.escape(units.objective(value)) for value in (values[0], values[-1]))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" '
        f'viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="sans-serif" font-size="13" fill="{QUIET}">'
        f'<path d="{path}" fill="none" stroke="{ACCENT}" stroke-width="2.5"/>'
        f'<text x="4" y="13">First plan: {first}</text>'
        f'<text x="{_WIDTH - 4}" y="{_HEIGHT - 3}" text-anchor="end">'
        f"{last} after {seconds:.0f} s</text></svg>"
    )
