"""A list of tank sizes in one cell: "8000; 6000", "8000 + 6000 L" or "3 x 5000"."""

import re

from ....model.fleet import MAX_COMPARTMENTS
from .numbers import NUMBER


def split_sizes(cell: str) -> list[str]:
    """Each size as it is written. Raises ValueError if the cell holds anything else."""
    parts = re.split(r"[;|+/\n]|, ", cell) if re.search(r"[;|+/\n]|, ", cell) else [cell]
    is_one_number = re.fullmatch(r"\d{1,3}(,\d{3})+|\d+,\d{1,2}", cell)
    if len(parts) == 1 and re.fullmatch(r"\d+(,\d+)+", cell) and not is_one_number:
        parts = cell.split(",")
    sizes = []
    for part in filter(None, (part if part is cell else part.strip() for part in parts)):
        repeated = re.fullmatch(r"(\d\d?) ?[x×*] ?(.+)", part)
        sizes += [repeated[2]] * int(repeated[1]) if repeated else [part]
    if not sizes or not all(map(NUMBER.fullmatch, sizes)):
        raise ValueError("is not a list of sizes; write it as 8000; 6000; 4000")
    if len(sizes) > MAX_COMPARTMENTS:
        raise ValueError(f"lists {len(sizes)} compartments, and the limit is {MAX_COMPARTMENTS}")
    return sizes


def count_sizes(cell: str) -> int:
    """The number of sizes in the cell, or 0 if it is not a list of sizes."""
    try:
        return len(split_sizes(cell))
    except ValueError:
        return 0
