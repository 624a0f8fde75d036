"""One printable page for each driver, in a single HTML file that needs no network."""

from pathlib import Path

import jinja2

from ...model import Order, Plan
from .rows import Rows


def driver_sheets(plan: Plan) -> bytes:
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    template = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True
    ).from_string(source)
    table = Rows(plan)

    def quantities(order: Order) -> list[str]:
        return [
            f"{verb} {table.units.load(amount, dimension)}"
            for verb, amounts in (("Deliver", order.demand), ("Pick up", order.pickup))
            for dimension, amount in enumerate(amounts)
            if amount
        ]

    return template.render(
        plan=plan, table=table, units=table.units, quantities=quantities
    ).encode()
