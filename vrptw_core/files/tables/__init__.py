"""Spreadsheets as people save them: sheets -> tables with chosen columns -> a scenario."""

from .reading import Reading, read_tables
from .table import Column, Flag, Options, QuestionError, Table

__all__ = ["Column", "Flag", "Options", "QuestionError", "Reading", "Table", "read_tables"]
