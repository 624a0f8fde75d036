"""Benchmark instances with pairs and with prizes."""

import csv
import re

import pytest

from vrptw_core import InputError, Origin, Route, Visit, evaluate, load

PAIRS = """3\t20\t1
0\t0\t0\t0\t0\t500\t0\t0\t0
1\t6\t8\t-7\t30\t90\t4\t2\t0
2\t3\t4\t7\t10\t50\t2\t0\t1
"""
PRIZES = """NAME : three
TYPE : PCVRPTW
DIMENSION : 3
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
PRIZE_SECTION
1 0
2 12
3 0
EOF
"""


def test_an_order_is_named_after_its_delivery_node(read):
    scenario = read(PAIRS, "pairs.txt")
    [order], [kind] = scenario.orders, scenario.vehicle_types
    assert (order.id, order.spot, order.demand, order.windows) == ("1", (6, 8), (7,), ((30, 90),))
    assert order.origin == Origin(id="2", x=3, y=4, windows=[(10, 50)], service_min=2)
    assert (kind.count, kind.capacity, scenario.objective) == (3, (20,), "vehicles")


@pytest.mark.parametrize(
    ("good", "bad", "problem"),
    [
        ("\t-7\t", "\tx\t", "Line 3 should contain these numbers"),
        ("\t2\t0\t1\n", "\t2\t0", "Line 4 should contain these numbers"),
        ("\t4\t2\t0", "\t4\t9\t0", "Node 1 names pickup node 9, which is not in the file"),
        ("\t4\t2\t0", "\t4\t0\t0", "Node 1 should name either"),
        ("\t-7\t", "\t-6\t", "their demands are 7 and -6"),
        ("\n2\t3", "\n1\t3", "Line 4 repeats node 1"),
        ("30\t90", "90\t30", "before it opens"),
        ("20\t1\n", "20\t2\n", "speed of 2"),
    ],
)
def test_damaged_pairs(read, good, bad, problem):
    with pytest.raises(InputError, match=problem):
        read(PAIRS.replace(good, bad), "pairs.txt")


def test_a_prize_is_the_cost_of_skipping_and_a_customer_with_none_is_required(read):
    assert [order.skip_cost for order in read(PRIZES, "a.vrp").orders] == [12, None]
    with pytest.raises(InputError, match="PRIZE_SECTION has 2 rows"):
        read(PRIZES.replace("3 0\n", ""), "a.vrp")
    with pytest.raises(InputError, match="needs a PRIZE_SECTION"):
        read(PRIZES.replace("PRIZE", "DEMAND"), "a.vrp")


def published_routes(file, visit):
    lines = re.findall(r"Route\s+#?\d+\s*:(.*)", file.with_suffix(".sol").read_text("latin-1"))
    return [
        Route(vehicle=f"vehicle-{number}", trips=[list(map(visit, line.split()))])
        for number, line in enumerate(lines, start=1)
    ]


def test_the_records_for_pairs_are_reproduced(public_instances):
    folder = public_instances / "pairs"
    records = list(csv.DictReader((folder / "best_known.csv").read_text().splitlines()))
    assert records
    for record in records:
        file = folder / f"{record['instance']}.txt"
        scenario = load(file)
        visits = {o.origin.id: Visit(order=o.id, kind="collect") for o in scenario.orders}
        visits |= {order.id: order.id for order in scenario.orders}
        plan = evaluate(scenario, published_routes(file, visits.get))
        assert (plan.status, len(plan.routes)) == ("feasible", int(record["vehicles"]))
        assert plan.totals.distance == pytest.approx(float(record["distance"]), abs=0.011)


def test_the_records_for_prizes_are_reproduced(public_instances):
    files = sorted((public_instances / "prizes").glob("*.vrp"))
    assert files
    for file in files:
        scenario = load(file)
        scenario = scenario.replace(travel=scenario.travel.replace(rounding="dimacs"))
        plan = evaluate(scenario, published_routes(file, str))
        cost = float(re.search(r"Cost:? *(\d+)", file.with_suffix(".sol").read_text())[1]) / 10
        assert (plan.status, plan.objective) == ("feasible", pytest.approx(cost, abs=0.05))
