"""A table of observed trips: route, km, departure and minutes."""

from ..model import InputError, ObservedTrip
from .sheets import read_sheets
from .tables import Column, Options, Table
from .tables.rows.cells import CellReader
from .tables.rows.time_columns import TimeColumns
from .tables.timestamps import in_local_time
from .tables.words import plain, says

# Two order fields are reused, because they are parsed the same way: a time of day and a duration.
_HEADERS = {
    "release": r"depart\w*|start|salida|saida|abfahrt|hora",
    "service_min": r"min|mins|minutes|minutos|minuten|duration|duracion|duree|dauer|time|tiempo",
    "km": r"km|kilomet\w*|distanc\w*|strecke",
    "route": r"route|ruta|rota|trajet|trayecto|id|name",
}


def read_trips(name: str, data: bytes) -> list[ObservedTrip]:
    """Raises one InputError that names every row that cannot be read."""
    rows = next((sheet.rows for sheet in read_sheets(name, data) if sheet.rows), {})
    for number, headers in list(rows.items())[:20]:
        fields = [
            next((f for f, words in _HEADERS.items() if says(plain(h), words)), "") for h in headers
        ]
        if set(_HEADERS) <= set(fields):
            columns = tuple(Column(header=h, field=f) for h, f in zip(headers, fields, strict=True))
            body = {
                n: (*row, *[""] * (len(headers) - len(row)))
                for n, row in rows.items()
                if n > number
            }
            table = Table(name=name, role="orders", columns=columns, rows=body)
            return _trips(CellReader(in_local_time([table], Options()).tables[0], Options()))
    raise InputError(f"{name} needs the columns route, km, departure and minutes.")


def _trips(cells: CellReader) -> list[ObservedTrip]:
    time_columns, trips = TimeColumns(cells), []
    for row in cells.table.rows:
        before = len(cells.flags)
        values = {
            "route": cells.text(row, "route") or None,
            "km": cells.get(row, "km", cells.amount) or None,
            "release": cells.get(row, "release", time_columns.time),
            "service_min": cells.get(row, "service_min", cells.duration) or None,
        }
        for field, value in values.items():
            if value is None and len(cells.flags) == before:
                cells.flag(row, cells.at[field], "is blank or 0; fill it in, or delete the row")
        if len(cells.flags) == before:
            trips.append(
                ObservedTrip.checked(
                    **dict(zip(ObservedTrip.model_fields, values.values(), strict=True))
                )
            )
    if cells.flags:
        raise InputError(*map(str, cells.flags))
    return trips
