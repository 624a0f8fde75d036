"""A vehicle has every skill that its orders need."""

from collections.abc import Iterator

from ...model import Violation
from ...model.notices import listing
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    kind = route.kind
    for order in route.orders:
        if order.skills and (lacking := [s for s in order.skills if s not in kind.skills]):
            skills = f"the skill{'s' * (len(lacking) > 1)} {listing(lacking)}"
            yield Violation(
                rule="skills",
                detail=f"{order.id} needs {skills}, which {kind.id} does not have",
                remedy=f"Give {skills} to {kind.id}, or to another vehicle type.",
                order=order.id,
            )
