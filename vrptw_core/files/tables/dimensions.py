"""Which load dimension each quantity column belongs to."""

from ...model import InputError
from .cells import Cells, conversion

Mapped = list[tuple[int, int, float]]  # column, dimension, factor into the dimension's unit


def order_loads(cells: Cells, dimensions: list[str], field: str) -> Mapped:
    """Adds a dimension for each unit that is new."""
    mapped: Mapped = []
    for at in cells.table.find(field):
        unit, taken = cells.unit(at), {dimension for _, dimension, _ in mapped}
        found = _find(unit, dimensions, taken)
        if found is None:
            name = unit or "units"
            dimensions.append(cells.table.columns[at].header if name in dimensions else name)
            found = len(dimensions) - 1, 1
        mapped.append((at, *found))
    return mapped


def capacities(cells: Cells, dimensions: list[str]) -> Mapped:
    """Raises InputError if a capacity cannot be compared with the orders' quantities."""
    mapped: Mapped = []
    columns = sorted(cells.table.find("capacity"), key=lambda at: not cells.unit(at))
    for at in columns:
        header, unit = cells.table.columns[at].header, cells.unit(at)
        found = _find(unit, dimensions, {dimension for _, dimension, _ in mapped})
        if found is None and not mapped and dimensions in ([], ["units"]):
            dimensions[:], found = [unit or "units"], (0, 1)
        if found is not None:
            mapped.append((at, *found))
            if not unit and len(dimensions) > 1:
                cells.notices.append(
                    f"'{header}' has no unit, and was read as {dimensions[found[0]]}."
                )
        else:
            cells.notices.append(f"'{header}' is not used, since the orders have no such quantity.")
    if columns and not mapped:
        raise InputError(
            f"{cells.table.name} gives capacity in {cells.unit(columns[0])}, but the orders are in "
            f"{', '.join(dimensions)}; use the same unit in both."
        )
    return mapped


def _find(unit: str, dimensions: list[str], taken: set[int]) -> tuple[int, float] | None:
    free = [index for index in range(len(dimensions)) if index not in taken]
    for index in sorted(free, key=lambda index: dimensions[index] != unit):
        if factor := conversion(unit, dimensions[index]) if unit else 1:
            return index, factor
    return None
