"""`vrptw sweep`: a sensitivity study, which solves again with some inputs scaled."""

from functools import partial
from typing import Annotated

from typer import Option

from ..model import InputError
from ..studies import what_if
from ..studies.variations import VARIABLES
from . import studies

_VARY_HELP = (
    f"Factors for one of {', '.join(VARIABLES)} (default 0.5,2); "
    f"or {what_if.WINDOW_HOURS}=12, or {what_if.ONE_VISIT}."
)


@studies.takes_days
def sweep_command(
    request: studies.Request,
    vary: Annotated[list[str], Option(help=_VARY_HELP, metavar="NAME=F1,F2")],
) -> None:
    """Sensitivity study: multiply inputs by factors, solve again and compare."""
    factors = _factors(vary)
    study = request.run(partial(what_if.sensitivity, vary=factors))
    only = next(iter(factors)) if len(factors) == 1 else "base"
    runs = [
        {"parameter": r.case.parameter or only, "factor": r.case.factor, **studies.run_as_dict(r)}
        for r in study.results
    ]
    request.publish(study, {"runs": runs})


def _factors(texts: list[str]) -> dict[str, list[float]]:
    vary: dict[str, list[float]] = {}
    for text in texts:
        name, _, listed = text.partition("=")
        listed = listed or ("12" if name == what_if.WINDOW_HOURS else "0.5,2")
        try:
            vary.setdefault(name, []).extend(map(float, listed.split(",")))
        except ValueError:
            raise InputError(f"--vary '{text}' should be written as {name}=0.5,2.") from None
    return vary
