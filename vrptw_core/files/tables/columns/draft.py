"""A table's columns while they are being decided."""

from dataclasses import dataclass
from functools import cached_property

from ..table import Column, Role
from ..words import plain
from .headers import is_blank, proposals, unit_in
from .sample import ColumnSample


@dataclass(eq=False)
class Candidate:
    at: int
    role: Role
    values: ColumnSample
    column: Column
    fit: float = 0
    """The share of its values that suit its field."""

    @property
    def header(self) -> str:
        return self.column.header

    @property
    def field(self) -> str:
        return self.column.field

    @cached_property
    def text(self) -> str:
        return plain(self.header)

    @property
    def is_fixed(self) -> bool:
        return self.column.basis == "user"

    @property
    def is_something_else(self) -> bool:
        """Its header names a thing that is not planned with, such as a price."""
        return proposals(self.header, self.role)[:1] == ("",)

    def use(
        self, field: str, *, guess: str = "", unit: str = "", is_doubtful: bool = False
    ) -> None:
        """Assigns a field. `guess` is the reason, if the values decided and not the header."""
        if not self.is_fixed:
            self.column = Column(
                header=self.header,
                field=field,
                unit=unit or unit_in(self.header, field),
                basis="values" if guess else "header",
                reason=guess,
                is_doubtful=is_doubtful,
            )

    def mark_unused(
        self, reason: str = "", *, resembles: str = "", is_doubtful: bool = False
    ) -> None:
        """Marks the column as unused. Without a `reason`, it gets no notice of its own."""
        if not self.is_fixed:
            is_lost = bool(reason) and not self.values.is_empty
            self.column = Column(
                header=self.header,
                basis="header",
                resembles=(resembles or self.field) if is_lost else "",
                reason=reason if is_lost else "",
                is_doubtful=is_doubtful and is_lost,
            )


@dataclass(frozen=True)
class Draft:
    role: Role
    candidates: list[Candidate]

    @property
    def has_no_header(self) -> bool:
        return all(is_blank(each.header) for each in self.candidates)

    def having(self, *fields: str) -> list[Candidate]:
        return [each for each in self.candidates if each.field in fields]

    def filled(self, *fields: str) -> list[Candidate]:
        return [each for each in self.having(*fields) if not each.values.is_empty]

    def unassigned(self) -> list[Candidate]:
        """The unused columns that may still get a field because of their values."""
        return [
            each
            for each in self.having("")
            if each.values.values and not each.is_fixed and not each.is_something_else
        ]
