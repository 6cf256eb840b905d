"""A text or xlsx file as rows of text, whatever its encoding and separator."""

import codecs
import csv
import re
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from tariffs.errors import UsageError
from tariffs.usage.formats.numbers import reads_two_ways

LARGEST_WORKBOOK = 1 << 30
"""Bytes, once unpacked."""
DATED = re.compile(r"\d[/.-]\d\d?[/.-]\d")
_MOST_LINES_IN_A_CELL = 8
_SEPARATORS = ",;\t|"
_SNIFFED_BYTES = 1 << 16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"%PDF": "a PDF; download the data as CSV or XML",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file; save it as plain xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"PAR1": "a Parquet file; `batch` reads those, or save it as CSV",
}


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True, slots=True)
class Grid:
    """One way to read a file as rows: with one separator, or one sheet of a workbook."""

    rows: Callable[[], Iterator[Row]]
    separator: str | None = None
    sheet: str | None = None


def first_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            head = file.read(_SNIFFED_BYTES)
    except OSError as error:
        raise UsageError(f"{path} cannot be read ({error.strerror}); check the path") from None
    if not head.strip():
        raise UsageError(f"{path} is empty; export the data again")
    return head


def encoding_of(head: bytes) -> str:
    """By byte-order mark, else UTF-16 by its zeros, else UTF-8, else Windows' Western page."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if head.count(0) > len(head) // 4:
        return "utf-16-be" if head[0] == 0 else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def grids(path: Path) -> list[Grid]:
    """Every way to read the file. The one in which a header is found is the right one."""
    head = first_bytes(path)
    for magic, advice in _OTHER_FORMATS.items():
        if head.startswith(magic):
            raise UsageError(f"{path} is {advice}")
    if head.startswith(b"PK\x03\x04"):
        return _sheets(path)
    encoding = encoding_of(head)
    text = head.decode(encoding, "replace")
    return [
        Grid(partial(_text_rows, path, encoding, separator), separator)
        for separator in sorted(_SEPARATORS, key=text.count, reverse=True)
    ]


def _text_rows(path: Path, encoding: str, separator: str) -> Iterator[Row]:
    with path.open(encoding=encoding, errors="replace") as file:
        for line, text in _records(enumerate(file, start=1)):
            # A quotation mark that nothing closes is kept as text, and so spoils only its cell.
            if '"' in text and text.count('"') % 2 == 0 and len(text) < csv.field_size_limit():
                reader = csv.reader([text], delimiter=separator, skipinitialspace=True)
                try:
                    cells = next(reader)
                except csv.Error:
                    cells = text.split(separator)
            else:
                cells = text.split(separator)
            if any(cells := [cell.strip() for cell in cells]):
                yield Row(line, cells)


def _records(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Lines, joined where a quoted cell runs over a few. A dated line is never swallowed."""
    ahead: deque[tuple[int, str]] = deque()
    while found := ahead.popleft() if ahead else next(lines, None):
        line, text = found
        if text.count('"') % 2:
            ahead.extend(islice(lines, _MOST_LINES_IN_A_CELL - len(ahead)))
            for count, (_, more) in enumerate(ahead, start=1):
                if DATED.search(more):
                    break
                if more.count('"') % 2:
                    text += "".join(ahead.popleft()[1] for _ in range(count))
                    break
        yield line, text


def _sheets(path: Path) -> list[Grid]:
    import zipfile

    from openpyxl import load_workbook

    # A damaged workbook surfaces as almost any exception of zipfile, the XML parser or openpyxl.
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            archive = zipfile.ZipFile(file)
            if "xl/workbook.xml" not in archive.namelist():
                raise UsageError(f"{path} is a zip archive, not an xlsx workbook; unpack it first")
            if sum(member.file_size for member in archive.infolist()) > LARGEST_WORKBOOK:
                raise UsageError(f"{path} unpacks to over 1 GB; save the data as CSV")
            book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
            return [
                Grid(partial(iter, _sheet_rows(sheet)), sheet=sheet.title)
                for sheet in book.worksheets
            ]
    except UsageError:
        raise
    except Exception as error:
        raise UsageError(
            f"{path} is a damaged workbook, or declares XML entities; save it again as xlsx or CSV"
        ) from error


def _sheet_rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # some programs write a wrong size, which would cut rows off
    return [
        Row(line, cells)
        for line, values in enumerate(sheet.iter_rows(values_only=True), start=1)
        if any(cells := [cell_text(value) for value in values])
    ]


def cell_text(value: object) -> str:
    """A typed cell as the text that a CSV file would hold."""
    match value:
        case None:
            return ""
        case datetime():
            # A spreadsheet keeps a time as a float, so 00:15 can come back as 00:14:59.999.
            return (value + timedelta(milliseconds=500)).isoformat(timespec="seconds")
        case time():
            return cell_text(datetime.combine(datetime.min, value) - datetime.min)
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
        case float() | Decimal():
            # A fourth decimal keeps the number 1.234 from being taken for text with thousands.
            text = f"{value:.15g}"
            return f"{text}0" if reads_two_ways(text) else text
    return str(value).strip()
