"""What each customer costs to serve, and the saving without the most expensive one."""

from collections.abc import Sequence

from ...model import Plan
from ...travel import build_problem
from ..details import CustomerCost, Share
from ..experiment import Change, Day, experiment_on
from ..runner import StudyOptions
from ..study import Study
from ..variations import without_orders
from .cost_allocation import DEFINITION, shares_of
from .known_customers import Customer, customers_of, order_ids_on, place_of
from .time_limits import options_per_day


def customers_study(days: Sequence[Day], options: StudyOptions) -> Study:
    title = "What each customer costs to serve"
    with experiment_on(
        days, options_per_day(options, days), kind="customers", title=title
    ) as experiment:
        ranked = costs_to_serve(experiment.baseline)
        experiment.record(customers=[entry for entry, _ in ranked])
        experiment.note(DEFINITION)
        if ranked:
            entry, customer = ranked[0]
            change = Change(
                label=f"Without {entry.label}",
                apply=lambda _, day: without_orders(
                    days[day].scenario, order_ids_on([customer], day)
                ),
            )
            experiment.compare([change])
        return experiment.study()


def costs_to_serve(plans: Sequence[Plan]) -> list[tuple[CustomerCost, Customer]]:
    """The most expensive first: by money if there are cost rates, otherwise by the objective."""
    objective, money = [], []
    for plan in plans:
        problem = build_problem(plan.scenario)
        objective.append(shares_of(problem, plan, in_money=False))
        money.append(shares_of(problem, plan, in_money=True))
    unserved = {
        (day, order.id): "skipped" if order.is_optional else "not served"
        for day, plan in enumerate(plans)
        for order in plan.unserved
    }
    found = []
    for customer in customers_of([plan.scenario for plan in plans]):
        keys = [(day, order.id) for day, order in customer]
        statuses = [unserved[key] for key in keys if key in unserved]
        partly = "partly " * (len(statuses) < len(keys))
        entry = CustomerCost.checked(
            **place_of(customer),
            objective=sum((objective[day][name] for day, name in keys), Share()),
            money=sum((money[day][name] for day, name in keys), Share()),
            orders=len(customer),
            quantity=sum(order.size * order.visits for _, order in customer),
            status=partly + statuses[0] if statuses else "",
        )
        found.append((entry, customer))
    return sorted(found, key=lambda pair: -pair[0].shown_for(plans[0].scenario).total)
