"""A sample of one column's values, from which its meaning is judged."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property

from ..values.coordinates import read_angle
from ..values.shapes import is_bare_number, is_error, is_placeholder

_SAMPLE = 60
_LONGEST = 400


class ColumnSample:
    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = cells
        """The cell of every row, including blank ones."""
        self._filled = [cell for cell in cells if cell]
        self.is_empty = not self._filled
        self.filled = len(self._filled) / max(len(cells), 1)
        self._shares: dict[Callable[[str], object], float] = {}

    @cached_property
    def values(self) -> list[str]:
        """An even sample of the column, without placeholders and error cells."""
        step = -(-len(self._filled) // _SAMPLE) or 1
        sample = (c if len(c) < _LONGEST else c[:_LONGEST] for c in self._filled[::step])
        return [cell for cell in sample if not is_placeholder(cell) and not is_error(cell)]

    @cached_property
    def distinct(self) -> list[str]:
        """The first distinct values. Unlike `values`, this includes a column's rare codes."""
        return [cell[:_LONGEST] for cell in list(dict.fromkeys(self._filled))[:_SAMPLE]]

    @cached_property
    def is_unique(self) -> bool:
        return len(set(self._filled)) == len(self._filled)

    def share(self, test: Callable[[str], object]) -> float:
        """The share of the values that pass the test; 0 if there are no values."""
        if test not in self._shares:
            passed = sum(map(bool, map(test, self.values)))
            self._shares[test] = passed / max(len(self.values), 1)
        return self._shares[test]

    def mostly(self, test: Callable[[str], object]) -> bool:
        return self.share(test) >= 0.5

    @cached_property
    def numbers(self) -> list[float]:
        """The values that are written as plain decimals or as angles."""
        found = []
        for cell in self.values:
            try:
                found.append(read_angle(cell)[0])
            except ValueError:
                continue
        return found

    @cached_property
    def decimals(self) -> int:
        """How many digits follow the separator in its more precise values."""
        counts = sorted(
            6 if "°" in cell else len(found[1]) if (found := re.search(r"[.,](\d+)", cell)) else 0
            for cell in self.values
        )
        return counts[len(counts) * 2 // 3] if counts else 0

    @cached_property
    def looks_like_codes(self) -> bool:
        """Reference numbers, postcodes or phone numbers: long, and not round as quantities are."""
        if not self.values or not all(cell.removeprefix("+").isdecimal() for cell in self.values):
            return self.mostly(_is_phone_number)
        repeats = len(set(self.values)) <= 0.8 * len(self.values)
        is_long = min(map(int, self.values)) >= 10**7
        return is_long or self.are_close_codes(10_000, within=10 if repeats else 1.02)

    def are_close_codes(self, least: int, within: float = 1.02) -> bool:
        """Whether the values are whole numbers of equal length that lie close together.

        The smallest is at least `least`, and the largest is less than `within` times the smallest.
        """
        if len(self.values) < 2 or not all(cell.isdecimal() for cell in self.values):
            return False
        numbers = [int(cell) for cell in self.values]
        is_round = sum(number % 10 == 0 for number in numbers) * 2 > len(numbers)
        is_even = len({len(str(number)) for number in numbers}) == 1
        return (
            is_even
            and not is_round
            and least <= min(numbers)
            and max(numbers) < within * min(numbers)
        )

    @cached_property
    def counts_rows(self) -> bool:
        """Whether the values are consecutive numbers, such as 1, 2, 3."""
        start = self._filled[:_SAMPLE]
        if len(start) < 2 or not all(cell.isdecimal() and len(cell) < 20 for cell in start):
            return False
        return all(int(cell) == int(start[0]) + at for at, cell in enumerate(start))

    @cached_property
    def looks_like_amounts(self) -> bool:
        is_numeric = self.share(is_bare_number) >= 0.8
        return is_numeric and not self.looks_like_codes and min(self.numbers, default=0) >= 0


def _is_phone_number(cell: str) -> bool:
    return bool(re.fullmatch(r"\+?[\d ()-]{10,}", cell)) and len(re.sub(r"\D", "", cell)) > 8
