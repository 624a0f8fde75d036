"""Finds the tables in sheets, decides what their columns mean, and reads them as a scenario."""

from .reader import read_tables
from .reading import Reading
from .table import Column, Flag, Options, QuestionError, Table

__all__ = ["Column", "Flag", "Options", "QuestionError", "Reading", "Table", "read_tables"]
