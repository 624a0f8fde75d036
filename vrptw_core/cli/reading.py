"""The flags that control how a table is read. The dashboard asks the same as questions."""

import datetime
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from typer import Option

from ..files.tables import Options
from ..model import InputError


def _option(text: str, *names: str, **more: Any) -> Any:
    return Option(*names, help=text, rich_help_panel="Reading", show_default=False, **more)


@dataclass(frozen=True)
class ReadingFlags:
    options: Options
    columns: Mapping[str, str]


def reading_flags(
    column: Annotated[
        list[str] | None,
        _option(
            "What a column contains: FIELD, FIELD:UNIT or ignore. Can be repeated.",
            metavar="HEADER=FIELD",
        ),
    ] = None,
    sheet: Annotated[
        list[str] | None, _option("Read only this sheet. Can be repeated.", metavar="NAME")
    ] = None,
    encoding: Annotated[
        str | None, _option("The text encoding, such as cp1250 or gbk.", metavar="NAME")
    ] = None,
    crs: Annotated[
        str | None,
        _option(
            "The coordinate system of x and y, such as EPSG:25830, degrees, metres or km.",
            metavar="CODE",
        ),
    ] = None,
    timezone: Annotated[
        str | None,
        _option("Convert times that have a UTC offset to this time zone.", metavar="NAME"),
    ] = None,
    merge_lines: Annotated[
        bool | None,
        _option(
            "Merge rows with the same id and place into one order.",
            "--merge-lines/--no-merge-lines",
        ),
    ] = None,
    hidden_rows: Annotated[
        Literal["keep", "skip"] | None,
        _option("What to do with a workbook's hidden rows. Default: keep."),
    ] = None,
    depot_row: Annotated[
        bool | None,
        _option(
            "Whether a row that looks like a depot is used as the depot.",
            "--depot-row/--no-depot-row",
        ),
    ] = None,
    decimal: Annotated[Literal[".", ","] | None, _option("The decimal separator.")] = None,
    date_order: Annotated[
        Literal["dmy", "mdy"] | None, _option("Whether dates have the day or the month first.")
    ] = None,
) -> ReadingFlags:
    if bad := [pair for pair in column or () if "=" not in pair]:
        raise InputError(f"--column '{bad[0]}' should be written as HEADER=FIELD.")
    options = Options(
        decimal=decimal,
        day_first=None if date_order is None else date_order == "dmy",
        first_row_is_depot=depot_row,
        merge_lines=merge_lines,
        skip_hidden_rows=None if hidden_rows is None else hidden_rows == "skip",
        crs=crs,
        timezone=timezone,
        encoding=encoding,
        sheets=tuple(sheet or ()),
    )
    return ReadingFlags(options, dict(pair.rsplit("=", 1) for pair in column or ()))


def with_flags_of(
    make: Callable[..., object],
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Replaces a function's first argument with the flags of `make`, whose result it receives."""
    shared = inspect.signature(make).parameters

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        def run(**arguments: Any) -> Any:
            return function(make(**{name: arguments.pop(name) for name in shared}), **arguments)

        _, *own = inspect.signature(function).parameters.values()
        parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (*own, *shared.values())]
        vars(run)["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        run.__doc__ = function.__doc__
        return run

    return decorate


def parse_date(text: str, flag: str = "--date") -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise InputError(f"{flag} '{text}' is not a date; write it as 2026-03-04.") from None
