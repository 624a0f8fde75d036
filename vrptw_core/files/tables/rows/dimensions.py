"""Which load dimension each quantity column belongs to."""

from ....model import InputError
from ..words import LOAD_UNITS
from .loads import Loads, conversion

Mapped = list[tuple[int, int, float]]  # column, dimension, factor into the dimension's unit


def order_loads(loads: Loads, dimensions: list[str], field: str) -> Mapped:
    """Adds a dimension for each unit that is new."""
    mapped: Mapped = []
    for at in loads.table.find(field):
        unit, taken = loads.unit(at), {dimension for _, dimension, _ in mapped}
        found = _find(unit, dimensions, taken)
        if found is None and unit in dimensions and unit in LOAD_UNITS:
            found = dimensions.index(unit), 1  # chilled kg and frozen kg add up
        if found is None:
            name = unit or "units"
            dimensions.append(loads.table.columns[at].header if name in dimensions else name)
            found = len(dimensions) - 1, 1
        mapped.append((at, *found))
    return mapped


def capacities(loads: Loads, dimensions: list[str]) -> Mapped:
    """Raises InputError if a capacity cannot be compared with the orders' quantities."""
    mapped: Mapped = []
    columns = sorted(loads.table.find("capacity"), key=lambda at: not loads.unit(at))
    for at in columns:
        header, unit = loads.table.columns[at].header, loads.unit(at)
        found = _find(unit, dimensions, {dimension for _, dimension, _ in mapped})
        if found is None and not mapped and dimensions in ([], ["units"]):
            dimensions[:], found = [unit or "units"], (0, 1)
        if found is not None:
            mapped.append((at, *found))
            if not unit and len(dimensions) > 1:
                loads.cells.notices.append(
                    f"'{header}' has no unit, and was read as {dimensions[found[0]]}."
                )
        else:
            loads.cells.notices.append(
                f"'{header}' is not used, because the orders have no quantity in that unit."
            )
    if columns and not mapped and not loads.cells.column("compartments"):
        raise InputError(
            f"{loads.table.name} gives capacity in {loads.unit(columns[0])}, but the orders are in "
            f"{', '.join(dimensions)}; use the same unit for both."
        )
    return mapped


def _find(unit: str, dimensions: list[str], taken: set[int]) -> tuple[int, float] | None:
    free = [index for index in range(len(dimensions)) if index not in taken]
    for index in sorted(free, key=lambda index: dimensions[index] != unit):
        if factor := conversion(unit, dimensions[index]) if unit else 1:
            return index, factor
    return None
