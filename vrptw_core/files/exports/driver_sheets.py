"""One printable page for each driver, in a single HTML file that needs no network."""

from pathlib import Path

import jinja2

from ...model import Plan
from ...model.units import counted, number
from .calls import at_one_place, contents, instructions, numbers_of, origin_label
from .rows import Rows


def driver_sheets(plan: Plan) -> bytes:
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    template = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True
    ).from_string(source)
    table = Rows(plan)
    return template.render(
        plan=plan,
        table=table,
        handed_over=plan.scenario.handed_over,
        units=table.units,
        counted=counted,
        number=number,
        at_one_place=at_one_place,
        numbers_of=numbers_of,
        contents=contents,
        instructions=instructions,
        origin_label=origin_label,
    ).encode()
