"""Building blocks shared by every part of a scenario."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

# Larger than any real quantity or time, but small enough that sums keep their decimals.
LARGEST = 1e9

Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Positive = Annotated[float, Field(gt=0, le=LARGEST)]
Count = Annotated[int, Field(ge=1, le=LARGEST)]
Id = Annotated[str, Field(min_length=1)]


def _as_tuple(value: object) -> object:
    return (value,) if isinstance(value, int | float) else value


_Amounts = tuple[Amount, ...]
_Limits = tuple[Amount | None, ...]
Quantities = Annotated[_Amounts, BeforeValidator(_as_tuple, _Amounts | Amount)]
Capacities = Annotated[_Limits, BeforeValidator(_as_tuple, _Limits | Amount)]


class InputError(ValueError):
    """Input that cannot be used. `problems` holds one sentence for each thing to fix."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class Record(BaseModel):
    """An immutable, validated value whose fields are given by keyword."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )

    def replace(self, **changes: Any) -> Self:
        """Returns a validated copy with some fields changed. Raises InputError."""
        return self.checked(**{**dict(self), **changes})

    @classmethod
    def checked(cls, /, **fields: Any) -> Self:
        """Like the constructor, but raises InputError with sentences a user can act on."""
        try:
            return cls(**fields)
        except ValidationError as error:
            raise InputError(*explain_invalid(error, fields)) from error


class Place(Record):
    """A location, given by latitude and longitude, by x and y, or only by its id in a matrix."""

    id: Id
    name: str = ""
    lat: Annotated[float, Field(ge=-90, le=90)] | None = None
    lon: Annotated[float, Field(ge=-180, le=180)] | None = None
    x: Annotated[float, Field(ge=-LARGEST, le=LARGEST)] | None = None
    y: Annotated[float, Field(ge=-LARGEST, le=LARGEST)] | None = None
    address: str = ""

    @model_validator(mode="after")
    def _coordinates_come_in_pairs(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError("give both lat and lon")
        if (self.x is None) != (self.y is None):
            raise ValueError("give both x and y")
        return self

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def spot(self) -> tuple[float | None, float | None] | str:
        """A key that is equal for places at the same coordinates."""
        if self.lat is not None:
            return self.lat, self.lon
        return self.id if self.x is None else (self.x, self.y)


class Site(Place):
    """A place that belongs to an order or a vehicle. It needs an id only in a travel matrix."""

    id: str = ""

    def known_as(self, key: str, name: str) -> Self:
        """A copy for `Scenario.places`, where every id must be unique."""
        return self.model_copy(update={"id": key, "name": self.label or name})


def explain_invalid(error: ValidationError, given: object) -> list[str]:
    """Turns Pydantic's errors into sentences that name list entries by id, not by position."""
    sentences: list[str] = []
    findings = error.errors()
    for finding in findings:
        path = finding["loc"]
        if finding["type"] == "too_short" and any(
            other["loc"][:-1][: len(path)] == path for other in findings
        ):
            continue  # it is too short only because its entries were rejected
        cause = finding.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            sentences.extend(cause.problems)
            continue
        message = str(cause) if cause else finding["msg"].replace("Input should", "should")
        if finding["type"] == "extra_forbidden":
            message = "is not a known field; check its spelling"
        elif finding["type"] == "too_short":
            message = f"needs at least {finding['ctx']['min_length']} entry"
        elif not cause and isinstance(finding["input"], str | int | float):
            message += f" (got {finding['input']!r:.60})"
        where = _describe_path(finding["loc"], given)
        sentences.append(f"{where}: {message}." if where else f"{message[0].upper()}{message[1:]}.")
    return sentences


def _describe_path(path: tuple[int | str, ...], value: object) -> str:
    words = []
    for step in path:
        if isinstance(step, str):
            value = value.get(step) if isinstance(value, Mapping) else None
            words.append(step)
            continue
        value = value[step] if isinstance(value, list | tuple) and step < len(value) else None
        has_id = isinstance(value, Mapping) and "id" in value
        words.append(f"'{value['id']}'" if has_id else f"#{step + 1}")  # type: ignore[index]
    return " ".join(words)
