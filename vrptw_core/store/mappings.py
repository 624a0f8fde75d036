"""What the user said that a set of headers means, for the next file that has them."""

import json
from dataclasses import asdict, dataclass, replace

from ..files.tables import Column, Options, Table
from .database import Database
from .uploads import Upload


@dataclass(frozen=True)
class Mappings:
    database: Database

    def remember(self, upload: Upload) -> None:
        with self.database.writing() as connection:
            for table in upload.tables:
                columns = [asdict(column) for column in table.columns]
                body = json.dumps({"columns": columns, "options": asdict(upload.options)})
                connection.execute(
                    "INSERT OR REPLACE INTO mappings VALUES (?, ?)", (_key(table), body)
                )

    def recall(self, tables: list[Table]) -> Upload:
        upload = Upload(tables=tuple(tables))
        for table in tables:
            with self.database.reading() as connection:
                query = "SELECT body FROM mappings WHERE headers = ?"
                row = connection.execute(query, (_key(table),)).fetchone()
            if row:
                stored = json.loads(row[0])
                known = {column["header"]: Column(**column) for column in stored["columns"]}
                notice = f"{table.name} was read with the columns that you chose for these headers."
                columns = tuple(known[header] for header in table.headers)
                upload = upload.with_table(
                    replace(table, columns=columns, notices=(*table.notices, notice))
                )
                upload = replace(upload, options=Options(**stored["options"]))
        return upload


def _key(table: Table) -> str:
    return json.dumps([table.role, *sorted(table.headers)])
