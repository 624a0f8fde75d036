"""The search's travel matrices: one pair for each road profile that the fleet uses."""

import numpy as np

from ...model import Order, Problem
from ...model.problem import TravelMatrices
from . import geometry
from .fleet import Fleet
from .kernels.layout import NONE, Array
from .locations import Locations
from .traffic import to_least_minutes, traffic_record


class Matrices:
    """`km` and `minutes` are [profile, from, to]. Where `pace` is not 0, times are km × pace."""

    def __init__(self, problem: Problem, locations: Locations, fleet: Fleet) -> None:
        self.locations = locations
        self.traffic = traffic_record(problem.scenario)
        sources: list[TravelMatrices] = []
        numbers = {
            vehicle_type.id: _number_in(sources, problem.matrices_of(vehicle_type))
            for vehicle_type in {group.type.id: group.type for group in fleet.groups}.values()
        }
        self.profiles = np.array([numbers[kind.vehicle.kind.id] for kind in fleet.kinds])
        """For each kind of vehicle, the number of its matrices."""
        has_own_times = self.traffic["model"][0] or len(sources) > 1
        self.pace = 0.0 if has_own_times else geometry.constant_pace(*sources[0])
        self.km = self.minutes = geometry.reordered([each.km for each in sources], locations.rows)
        if not self.pace:
            self.minutes = geometry.reordered([each.minutes for each in sources], locations.rows)
        self.has_missing_legs = False
        """Whether two locations that one vehicle can reach may lack a leg between them."""
        components = np.array([self._prepare(*each) for each in enumerate(sources)])[self.profiles]
        starts = [locations.number(kind.vehicle.start) for kind in fleet.kinds]
        own = components[np.arange(len(starts)), starts]
        self._is_reachable = ((components == own[:, None]) & (components != NONE)).T
        """[location, kind]"""

    @property
    def is_symmetric(self) -> bool:
        return all(map(geometry.is_symmetric, (*self.km, *(() if self.pace else self.minutes))))

    def reach(self, order: Order) -> tuple[bool, ...]:
        """For each kind of vehicle, False if no road leads from its start to the order."""
        is_reachable = self._is_reachable[self.locations.number(order)]
        if origin := order.origin_place:
            is_reachable = is_reachable & self._is_reachable[self.locations.number(origin)]
        return tuple(is_reachable.tolist())

    def _prepare(self, profile: int, source: TravelMatrices) -> Array:
        """Completes a profile's matrices. Returns each location's connected component."""
        km, minutes = self.km[profile], self.minutes[profile]
        components = np.zeros(len(km), int)
        # A place that is off the roads has no leg even to another at its coordinates.
        is_cut_off = np.isinf(source.km.diagonal()[self.locations.rows])
        if is_cut_off.any() or np.isinf(km.max() if self.pace else km.max() + minutes.max()):
            is_leg = np.isfinite(km) & np.isfinite(minutes)
            km[~is_leg] = minutes[~is_leg] = np.inf
            firsts = is_leg.argmax(axis=1)
            if np.array_equal(is_leg, firsts[:, None] == firsts):
                components = np.where(is_cut_off & (is_leg.sum(axis=1) == 1), NONE, firsts)
            else:
                self.has_missing_legs = True
        if not self.pace:
            to_least_minutes(self.traffic, km=km, minutes=minutes)
        return components


def _number_in(known: list[TravelMatrices], matrices: TravelMatrices) -> int:
    """Adds them if they are new. Profiles that no restriction tells apart share one number."""
    for number, other in enumerate(known):
        if all(a is b or np.array_equal(a, b) for a, b in zip(other, matrices, strict=True)):
            return number
    known.append(matrices)
    return len(known) - 1
