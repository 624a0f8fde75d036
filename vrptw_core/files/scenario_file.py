"""Scenario files: JSON with a format version, and optionally the routes of a plan."""

import json
from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import Field, create_model

from ..model import InputError, Route, Scenario, limits
from .sheets.decoding import without_half_characters

FORMAT_VERSION = 1


def scenario_as_dict(
    scenario: Scenario, routes: Sequence[Route] = (), *, brief: bool = False
) -> dict[str, Any]:
    """`brief` leaves out every field that has its default."""
    fields = scenario.model_dump(mode="json", exclude_defaults=brief)
    if routes:
        fields["routes"] = [each.model_dump(mode="json", exclude_defaults=True) for each in routes]
    return {"format_version": FORMAT_VERSION, **fields}


def scenario_schema() -> dict[str, Any]:
    """The format as JSON Schema. Contradictions between fields are only found on reading."""
    version = Annotated[int, Field(ge=1, le=FORMAT_VERSION)]
    file = create_model(
        "ScenarioFile",
        __base__=Scenario,
        __doc__="Orders, depots, vehicles and settings. Times are minutes from the first midnight.",
        format_version=(version, ...),
        routes=(tuple[Route, ...], ()),
        schema_url=(str, Field("", alias="$schema")),
    )
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **file.model_json_schema()}


def write_scenario(scenario: Scenario, routes: Sequence[Route] = ()) -> str:
    """One line for each order, depot and route, so that the file is easy to read and compare."""
    return _layout(scenario_as_dict(scenario, routes, brief=True), "") + "\n"


def _layout(value: object, indent: str) -> str:
    flat, inner = json.dumps(value, ensure_ascii=False), indent + "  "
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        lines = (inner + json.dumps(item, ensure_ascii=False) for item in value)
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    if isinstance(value, dict) and (len(flat) > 100 or not indent):
        lines = (f"{inner}{json.dumps(key)}: {_layout(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return flat


def read_scenario(
    name: str, text: str, *, is_limited: bool = False
) -> tuple[Scenario, tuple[Route, ...]]:
    """`is_limited` refuses what is too large to plan."""
    try:
        fields = json.loads(without_half_characters(text))
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{name} is not valid JSON: {error.msg} at {where}.") from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{name} is not a scenario file: {error}.") from error
    version = fields.pop("format_version", None) if isinstance(fields, dict) else None
    if type(version) is not int or version < 1:
        raise InputError(
            f'{name} is not a scenario file: it needs "format_version": {FORMAT_VERSION}.'
        )
    if version > FORMAT_VERSION:
        raise InputError(
            f"{name} has format_version {version}, from a newer release; this release reads "
            f"versions up to {FORMAT_VERSION}. Update the program to open it."
        )
    fields.pop("$schema", None)  # editors use this key to find the JSON Schema
    routes = fields.pop("routes", [])
    if not isinstance(routes, list) or not all(isinstance(route, dict) for route in routes):
        raise InputError(f"In {name}, routes must be a list of objects.")
    if is_limited:
        limits.check_counts(fields)
    scenario = Scenario.checked(**fields)
    if is_limited:
        limits.check_size(scenario)
    return scenario, tuple(Route.checked(**route) for route in routes)
