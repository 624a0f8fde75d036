"""Splits a large plan into districts of whole routes, so that workers can improve it together."""

from collections.abc import Sequence

import numpy as np

from .encoding import Encoding
from .geometry import finite, shortest
from .kernels.layout import NEW_ROUTE, NONE, Array
from .worker import Candidate, Worker

_MIN_VISITS = 120
_MIN_ROUTES = 3
# Districts of fewer routes than this overlap. With this many iterations for each visit, it is then
# better for every worker to search the whole plan, and to take the best of their results.
_DISTINCT_ROUTES, _AMPLE_ITERATIONS = 8, 1000


def district_count(encoding: Encoding, plan: Candidate, workers: int, iterations: float) -> int:
    """The number of districts to use. It is 1 under rules that link the routes to each other."""
    settings = encoding.instance.settings[0]
    if settings["balance_weight"] or settings["has_intake"] or encoding.tasks.span_routes:
        return 1
    routes = _DISTINCT_ROUTES if iterations >= _AMPLE_ITERATIONS * len(plan.tours) else _MIN_ROUTES
    return max(1, min(workers, len(plan.tours) // _MIN_VISITS, plan.vehicles // routes))


def split(
    encoding: Encoding, tours: Array, fleet: Array, parts: int, rng: np.random.Generator
) -> list[tuple[Array, Array]]:
    """Each district's rows and its share of the fleet. The borders differ every time."""
    districts = _halve(encoding, tours, parts, rng)
    groups = encoding.instance.kinds["group"]
    used = []
    for rows in districts:
        kinds = rows["kind"][(rows["begins"] == NEW_ROUTE) & (rows["kind"] != NONE)]
        used.append(np.bincount(groups[kinds], minlength=len(fleet)))
    spare = fleet - np.sum(used, axis=0)
    turns = rng.permutation(len(districts))
    return [
        (rows, own + (spare + turn) // len(districts))
        for rows, own, turn in zip(districts, used, turns, strict=True)
    ]


def _halve(encoding: Encoding, tours: Array, parts: int, rng: np.random.Generator) -> list[Array]:
    route_of = np.cumsum(tours["begins"] == NEW_ROUTE) - 1
    if parts == 1 or route_of[-1] == 0:
        return [tours]
    km, places = encoding.instance.km, encoding.instance.tasks["place"][tours["task"]]
    one, other = rng.choice(places, 2, replace=False)
    across = finite(shortest(km, one, places)) ** 2 - finite(shortest(km, other, places)) ** 2
    sizes = np.bincount(route_of)
    sorted_routes = (np.bincount(route_of, across) / sizes).argsort(kind="stable")
    near_parts = parts // 2
    cut = (
        np.abs(np.cumsum(sizes[sorted_routes])[:-1] - len(tours) * near_parts / parts).argmin() + 1
    )
    is_near = np.isin(route_of, sorted_routes[:cut])
    return [
        *_halve(encoding, tours[is_near], near_parts, rng),
        *_halve(encoding, tours[~is_near], parts - near_parts, rng),
    ]


def share_prices(workers: Sequence[Worker]) -> None:
    """Averages the workers' penalty prices, since each worker gets another district next time."""
    for name in ("load_price", "time_price") if workers[0].status["is_relaxed"] else ():
        price = np.exp(np.mean(np.log([worker.status[name] for worker in workers])))
        for worker in workers:
            worker.status[name] = price


def merge(districts: Sequence[Candidate]) -> Candidate:
    return Candidate(
        tours=np.concatenate([district.tours for district in districts]),
        service=tuple(map(sum, zip(*(district.service for district in districts), strict=True))),
        score=sum(district.score for district in districts),
    )
