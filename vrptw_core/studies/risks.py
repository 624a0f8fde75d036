"""The result of a robustness simulation, as a sentence and as table rows."""

from collections.abc import Sequence
from dataclasses import replace

from ..files.exports.calls import Call
from ..files.exports.rows import Row
from ..model import Plan, Scenario
from ..model.orders import Window
from ..model.units import Units, counted
from .robustness import RouteRisk, Uncertainty, share_on_time, simulate
from .study import Study

_MIN_SHARE_ON_TIME = 0.9


def risks_of(
    plans: Sequence[Plan], uncertainty: Uncertainty, promised: Sequence[Scenario] = ()
) -> list[RouteRisk]:
    """With several days, each route's name includes its day."""
    return [
        replace(risk, name=risk.name + f", {plan.scenario.name}" * (len(plans) > 1))
        for day, plan in enumerate(plans)
        for risk in simulate(plan, uncertainty, promised=promised[day] if promised else None)
    ]


def buffered_risks(study: Study, uncertainty: Uncertainty) -> list[RouteRisk]:
    """Simulates the buffered plans of a comparison against the real windows and capacities."""
    if len(study.outcomes) < 2:
        return []
    (_, real), (_, buffered) = study.outcomes
    return risks_of(buffered.plans, uncertainty, [plan.scenario for plan in real.plans])


def _often_late(risks: Sequence[RouteRisk]) -> int:
    return sum(share < _MIN_SHARE_ON_TIME for risk in risks for share in risk.on_time)


def _overflow(risks: Sequence[RouteRisk]) -> float:
    return sum(risk.overflow for risk in risks) / max(len(risks), 1)


def risk_summary(risks: list[RouteRisk]) -> str:
    """A summary, worded to follow an opening such as "With the buffer, "."""
    return (
        f"{share_on_time(risks):.1%} of stops are on time, {counted(_often_late(risks), 'stop')} "
        f"would be late on more than one day in ten, and {_overflow(risks):.1%} of routes are "
        "over capacity."
    )


def risk_figures(risks: list[RouteRisk]) -> dict[str, float]:
    return {
        "Stops on time (%)": round(100 * share_on_time(risks), 1),
        "Stops late on more than one day in ten": _often_late(risks),
        "Routes over capacity (%)": round(100 * _overflow(risks), 1),
    }


def route_rows(risks: Sequence[RouteRisk]) -> list[Row]:
    return [
        {
            "Vehicle": risk.name,
            "Stops": len(risk.calls),
            "On time (%)": round(100 * share_on_time([risk]), 1),
            "Riskiest stop on time (%)": round(100 * min(risk.on_time, default=1), 1),
            "Over capacity (%)": round(100 * risk.overflow, 1),
        }
        for risk in risks
    ]


def _promised_window(call: Call) -> Window | None:
    """The customer's real window. A buffer moves only the closing time, so the opening matches."""
    planned, real = call.stop.window, call.task.windows if call.task else ()
    return planned and next((window for window in real if window[0] == planned[0]), planned)


def stop_rows(risks: Sequence[RouteRisk]) -> list[Row]:
    """A row for each stop, the riskiest first."""
    stops = [
        (r, call, share) for r in risks for call, share in zip(r.calls, r.on_time, strict=True)
    ]
    return [
        {
            "Stop": call.subject_with_id,
            "Vehicle": risk.name,
            "Planned time": Units(risk.plan.scenario).clock(call.stop.start),
            "Time window": Units(risk.plan.scenario).window(_promised_window(call)),
            "On time (%)": round(100 * share, 1),
            "Route over capacity (%)": round(100 * risk.overflow, 1),
        }
        for risk, call, share in sorted(stops, key=lambda found: found[-1])
    ]
