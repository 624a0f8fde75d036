"""How long the studies take with their default limits."""

from random import Random
from time import perf_counter

from vrptw_core import Scenario
from vrptw_core.examples import example
from vrptw_core.studies import answers, what_if
from vrptw_core.studies.decisions.customers import customers_study
from vrptw_core.studies.decisions.depot import depot_study
from vrptw_core.studies.decisions.fleet import fleet_study
from vrptw_core.studies.decisions.time_limits import DEFAULT_SECONDS
from vrptw_core.studies.decisions.windows import windows_study
from vrptw_core.studies.experiment import Day
from vrptw_core.studies.runner import StudyOptions

from .scale import city

_OPTIONS = StudyOptions(seconds=DEFAULT_SECONDS)
_FLEET = [
    {"id": "van", "capacity": 500, "costs": {"per_km": 0.35, "per_vehicle": 45}},
    {"id": "lorry", "capacity": 1100, "costs": {"per_km": 0.55, "per_vehicle": 70}},
]


def tenerife_studies() -> str:
    found = []
    for study_of in (depot_study, fleet_study, windows_study, customers_study):
        began = perf_counter()
        kind = study_of([Day(example("tenerife"))], _OPTIONS).kind
        found.append(f"{kind} {perf_counter() - began:.0f} s")
    return ", ".join(found)


def month_of_days() -> list[Scenario]:
    """Each has 150 of a city's 400 customers, and its own level of demand."""
    all_customers, rng, days = city(400), Random(0), []
    for number in range(1, 21):
        level = rng.uniform(0.8, 1.3)
        orders = [
            o.replace(demand=[round(level * o.size)]) for o in rng.sample(all_customers.orders, 150)
        ]
        days.append(
            all_customers.replace(name=f"Day {number}", orders=orders, vehicle_types=_FLEET)
        )
    return days


def fleet_of_20_days() -> str:
    days, began = list(map(Day, month_of_days())), perf_counter()
    study = fleet_study(days, _OPTIONS)
    return f"{perf_counter() - began:.0f} s. {answers.headline(study)}"


def milk_study() -> str:
    names = ("cost_per_km", "cost_per_stop", "cost_per_trip", "cost_per_wait", "capacity", "demand")
    vary = {name: [0.5, 2.0] for name in names}
    vary |= {what_if.WINDOW_HOURS: [12.0], what_if.ONE_VISIT: [1.0]}
    began = perf_counter()
    study = what_if.sensitivity([Day(example("milk-uruguay"))], StudyOptions(), vary)
    return f"{len(study.planned)} cases in {perf_counter() - began:.0f} s"


ALL = (tenerife_studies, fleet_of_20_days, milk_study)
