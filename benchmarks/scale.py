"""The planner's speed and scaling, on generated data."""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random
from time import perf_counter

from vrptw_core import Plan, Scenario, build_problem, load, solve
from vrptw_core.examples import DATA_FOLDER, example
from vrptw_core.examples.milk import milk_country
from vrptw_core.examples.planes import plane
from vrptw_core.examples.scatter import near
from vrptw_core.model.traffic import traffic_preset
from vrptw_core.store import Database, Scenarios


def city(size: int) -> Scenario:
    rng = Random(size)
    return Scenario.checked(
        name=f"Generated city, {size:,} orders",
        dimensions=["kg"],
        depots=[{"id": "D", "lat": 40.42, "lon": -3.70, "opens": 720, "closes": 1200}],
        vehicle_types=[{"id": "van", "capacity": 800, "costs": {"per_km": 0.5, "per_vehicle": 50}}],
        orders=[
            {"id": str(number), **near(rng, 40.42, -3.70, 25), "demand": rng.randint(5, 60)}
            | {"service_min": 6, "windows": [(start := rng.randrange(720, 1021, 60), start + 120)]}
            for number in range(size)
        ],
    )


def _summary(plan: Plan) -> str:
    return (
        f"{plan.status}, {len(plan.unserved)} unserved, "
        f"{plan.objective:,.2f} in {plan.seconds:.2f} s"
    )


def _command(*arguments: str, **environment: str) -> float:
    began = perf_counter()
    command = [sys.executable, "-m", "vrptw_core.cli", *arguments]
    subprocess.run(command, check=True, capture_output=True, env=os.environ | environment)
    return perf_counter() - began


def first_plan() -> str:
    scenario, times = city(1000), []
    began = perf_counter()
    solve(
        scenario,
        on_progress=lambda p: times.append((perf_counter() - began, p.plan.status)),
        seconds=2,
    )
    return f"{next(time for time, status in times if status == 'feasible'):.2f} s for 1,000 orders"


def limits() -> str:
    scenario, began = city(1000), perf_counter()
    solve(scenario, seconds=3)
    took, began = perf_counter() - began, perf_counter()
    solve(scenario, seconds=60, should_stop=lambda: perf_counter() > began + 2)
    return f"a 3 s limit took {took:.2f} s; Stop answered in {perf_counter() - began - 2:.2f} s"


def command_line() -> str:
    return (
        f"adds {_command('solve', str(DATA_FOLDER / 'tenerife.json'), '--seconds', '1') - 1:.2f} s"
    )


def compiling() -> str:
    with tempfile.TemporaryDirectory() as empty:
        file = str(DATA_FOLDER / "tenerife.json")
        search = _command("solve", file, "--iterations", "1", NUMBA_CACHE_DIR=empty)
        return (
            f"the search {search:.0f} s; exact and gvns "
            f"{_command('compile', NUMBA_CACHE_DIR=empty):.0f} s"
        )


def no_limit() -> str:
    return (
        f"Tenerife {_summary(solve(example('tenerife')))}; 1,000 "
        f"orders {_summary(solve(city(1000)))}"
    )


def ten_thousand() -> str:
    rates = []
    for size, seconds in ((1000, 10), (10_000, 55)):
        scenario, began = plane("mixed", size), perf_counter()
        plan = solve(scenario, seconds=seconds)
        rates.append(plan.iterations / plan.seconds)
    took = perf_counter() - began
    return (
        f"{plan.status} in {took:.1f} s; {rates[1]:,.0f} iterations per second, "
        f"{rates[1] / rates[0]:.2f} of those at 1,000"
    )


def ten_thousand_quality() -> str:
    problem = build_problem(plane("mixed", 10_000))
    short, long = (solve(problem, seconds=seconds, workers=1) for seconds in (55, 550))
    return (
        f"on one core {_summary(short)}; {_summary(long)}; "
        f"{short.objective / long.objective - 1:.2%} above the longer run"
    )


def timed_traffic() -> str:
    scenario = city(1000)
    scenario = scenario.replace(travel=scenario.travel.replace(traffic=traffic_preset("tenerife")))
    return _summary(solve(scenario, seconds=19))


def milk_85() -> str:
    return _summary(solve(example("milk-uruguay"), seconds=9.5))


def milk_1918() -> str:
    return _summary(solve(milk_country(), seconds=115))


def reading() -> str:
    rows = (
        f"{o.id};Cliente {o.id};{o.lat};{o.lon};{o.size + 0.5};{at % 9 + 8}:00;20:00".replace(
            ".", ","
        )
        for at, o in enumerate(city(10_000).orders)
    )
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "pedidos.csv")
        file.write_text("\n".join(["pedido;nombre;latitud;longitud;peso (kg);desde;hasta", *rows]))
        began = perf_counter()
        return f"{len(load(file).orders):,} rows in {perf_counter() - began:.2f} s"


def memory() -> str:
    scenario, peaks = city(1000), []
    for _ in range(30):
        solve(scenario, seconds=0.2)
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    return f"the peak after 30 solves is {peaks[-1] / peaks[4]:.2f} of that after 5"


def pages() -> str:
    """The server's part of a click: one run of the page's script."""
    from streamlit.testing.v1 import AppTest

    found = []
    with tempfile.TemporaryDirectory() as os.environ["VRPTW_DATA_DIR"]:
        store = Scenarios(Database())
        for size in (1000, 5000):
            app = AppTest.from_file(str(DATA_FOLDER.parent / "app.py"), default_timeout=120)
            app.query_params["scenario"] = key = store.create(scenario := city(size)).id
            store.add_plan(key, solve(scenario, seconds=2))
            app.run()
            began = perf_counter()
            assert not app.run().exception
            found.append(f"Plan with {size:,} orders {perf_counter() - began:.2f} s")
    return "; ".join(found)


ALL = (
    *(first_plan, limits, command_line, compiling, no_limit, reading, memory, pages),
    *(ten_thousand, ten_thousand_quality, timed_traffic, milk_85, milk_1918),
)
