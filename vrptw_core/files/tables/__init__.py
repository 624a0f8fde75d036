"""Spreadsheets as people save them: bytes -> sheets -> tables -> a scenario and its flags."""

from .reading import Reading, read_tables
from .table import Column, Flag, Options, Table

__all__ = ["Column", "Flag", "Options", "Reading", "Table", "read_tables"]
