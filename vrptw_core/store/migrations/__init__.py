"""Step n takes a database from version n to n + 1. Released steps are never edited."""

from . import first_tables, one_record_per_day, people_and_phones

MIGRATIONS = (first_tables.migrate, one_record_per_day.migrate, people_and_phones.migrate)
