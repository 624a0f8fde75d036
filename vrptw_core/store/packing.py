"""Scenarios are stored as compressed scenario files, so the database inherits their versions."""

import json
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

from ..files.scenario_file import read_scenario, scenario_as_dict
from ..model import Route, Scenario

Fields = dict[str, Any]


def pack(scenario: Scenario, routes: Sequence[Route] = ()) -> bytes:
    return pack_fields(scenario_as_dict(scenario, routes, brief=True))


def unpack(body: bytes) -> tuple[Scenario, tuple[Route, ...]]:
    return read_scenario("A saved scenario", zlib.decompress(body).decode())


def pack_fields(fields: Mapping[str, Any]) -> bytes:
    return zlib.compress(json.dumps(fields).encode(), 1)


def unpack_fields(body: bytes) -> Fields:
    """The stored fields without validation, which is much faster than `unpack`."""
    return dict(json.loads(zlib.decompress(body)))
