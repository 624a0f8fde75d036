"""CSV and its kin, in any encoding and with any separator."""

import codecs
import csv
import io
import re
from collections import Counter

import charset_normalizer

from ...model import InputError
from .sheet import Sheet, add_row

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "gb18030", "big5", "cp932", "cp949"]
_DELIMITERS = "\t;|,"


def decode(name: str, data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a notice if its encoding had to be guessed."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8-sig")
    start = data[:2000]
    if encoding == "utf-8-sig" and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    notices: tuple[str, ...] = ()
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        encoding = _legacy_encoding(data)
        text = data.decode(encoding, errors="replace")
        shown = "Windows-1252" if encoding == "cp1252" else encoding
        how = "has bytes that are not UTF-8" if shown == "utf-8" else f"was read as {shown}"
        notices = (f"{name} {how}; check names with accents.",)
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or len(re.findall(r"[\x01-\x08\x0e-\x1f]", text[:2000])) > 20:
        raise InputError(f"{name} is not a table; save it as CSV, xlsx, xls or ods.")
    return text.lstrip("\ufeff"), notices


def _legacy_encoding(data: bytes) -> str:
    # Detectors often mistake Western text, where accents come singly, so ask only about the rest.
    sample = data[:100_000]
    beyond_ascii = re.findall(r"[^\x00-\x7f]", data.decode(errors="replace"))
    if beyond_ascii.count("\ufffd") * 3 <= len(beyond_ascii):
        return "utf-8"  # with a stray byte or two
    if len(re.findall(rb"[\x80-\xff]{4}", sample)) > 2:
        guess = charset_normalizer.from_bytes(sample).best()
        return guess.encoding if guess else "cp1252"
    # A word or two can be told only without the other cells, and among few code pages.
    cells = b" ".join(cell for cell in re.split(rb"[,;\t\r\n]", sample) if not cell.isascii())
    words = [run for run in re.findall(rb"[\x80-\xff]{4,}", cells) if len(set(run)) > 2]
    if 3 * sum(map(len, words)) <= sum(byte > 127 for byte in cells):
        return "cp1252"
    guess = charset_normalizer.from_bytes(cells, cp_isolation=_OTHER_SCRIPTS).best()
    return guess.encoding if guess else "cp1252"


def read_delimited(name: str, data: bytes) -> Sheet:
    text, notices = decode(name, data)
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*[;,]*(\r\n?|\n)', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda option: _regularity(text[:20_000], option))
    if delimiter in '"\r\n':
        raise InputError(f"{name} declares a separator that cannot be used; save it as CSV again.")
    rows: dict[int, list[str]] = {}
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    number = line = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if reader.line_num > line + 1:
                _check_quotes(name, number, cells, delimiter)
            line = reader.line_num
            add_row(name, rows, number, [cell.strip() for cell in cells])
    except csv.Error as error:
        raise InputError(
            f"{name}, row {number + 1} cannot be read ({error}); look for an unclosed quote."
        ) from error
    return Sheet(name=name, rows=rows, notices=notices)


def _check_quotes(name: str, number: int, cells: list[str], delimiter: str) -> None:
    """An unclosed quote swallows the rows below it into one cell."""
    for cell in cells:
        lines = cell.splitlines()[1:]
        if any(line.count(delimiter) >= 2 and re.search(r"\d[.,]\d\d", line) for line in lines):
            raise InputError(
                f"{name}, row {number} opens a quote that runs on into the next rows; close it."
            )


def _regularity(text: str, delimiter: str) -> tuple[int, bool]:
    """How many rows this delimiter cuts into the same number of cells."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))[:60]
    except csv.Error:
        return 0, False
    widths = Counter(len(row) for row in rows if len(row) > 1)
    most = max(widths.values(), default=0)
    # Decimal commas also cut rows evenly, so any other delimiter that does nearly as well wins.
    return (most if delimiter == "," else 3 * most // 2), delimiter != ","
