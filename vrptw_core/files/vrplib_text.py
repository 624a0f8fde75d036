"""Puts a VRPLIB file into the form that the vrplib package expects.

That package ignores the numbers at the start of a section's rows, and takes a matrix only with one
row on each line or as a lower triangle.
"""

import re

import numpy as np
from numpy.typing import NDArray

from ..model import InputError

_SECTION = re.compile(r"^[ \t]*(\w+)_SECTION[ \t:]*\r?$", re.MULTILINE)
# A triangle by columns lists its values as the opposite triangle by rows does.
_TRIANGLES = {
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), (np.tril_indices, -1)),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), (np.triu_indices, 1)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), (np.tril_indices, 0)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), (np.triu_indices, 0)),
}


def split_matrix(text: str) -> tuple[str, list[str] | None]:
    """Returns the text with sorted sections and without the matrix, and the matrix's numbers."""
    head, *parts = _SECTION.split(re.split(r"(?m)^\s*?EOF\b", text)[0])
    pieces, weights = [head], None
    for name, body in zip(parts[::2], parts[1::2], strict=True):
        lines = [line for line in map(str.strip, body.splitlines()) if line and line[0] != "#"]
        if name == "EDGE_WEIGHT":
            weights = " ".join(lines).split()
        else:
            pieces += [f"{name}_SECTION", *(lines if name == "DEPOT" else _in_order(name, lines))]
    return "\n".join(pieces), weights


def _in_order(name: str, lines: list[str]) -> list[str]:
    numbered: dict[int, str] = {}
    for line in lines:
        number = line.split()[0]
        if not number.isdecimal() or int(number) in numbered:
            raise InputError(
                f"In {name}_SECTION, the row '{line[:40]}' should start with a unique node number."
            )
        numbered[int(number)] = line
    return [numbered[number] for number in sorted(numbered)]


def square(weights: list[str], size: int, layout: str) -> NDArray[np.float64]:
    """Builds the full matrix from a list of numbers in the given layout."""
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise InputError(f"EDGE_WEIGHT_FORMAT {layout} is not supported; use FULL_MATRIX.")
    indices, offset = _TRIANGLES.get(layout, (None, 0))
    needed = size * (size + 1) // 2 - abs(offset) * size if indices else size * size
    if len(weights) != needed:
        raise InputError(
            f"EDGE_WEIGHT_SECTION has {len(weights):,} numbers; as {layout} for {size:,} nodes it "
            f"should have {needed:,}."
        )
    values = np.array(weights, float)
    if indices is None:
        return values.reshape(size, size)
    matrix = np.zeros((size, size))
    rows, columns = indices(size, offset)
    matrix[rows, columns] = matrix[columns, rows] = values
    return matrix
