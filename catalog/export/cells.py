"""Tables for spreadsheets, in which words from a filing or a user can never run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import TextIO

# Only a str is text. Pass a negative amount as a Decimal, or it is guarded as text would be.
Cell = str | Decimal | int | bool | date | None

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\n]")
_WIDEST_COLUMN = 60


def csv_cell(value: Cell) -> str:
    """Numbers with their digits, dates in ISO form, and an apostrophe before a would-be formula."""
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case Decimal():
            return format(value, "f")
        case date():
            return value.isoformat()
        case int():
            return str(value)
    text = _CONTROL.sub(" ", value)
    return f"'{text}" if _FORMULA.match(text) else text


def write_csv(out: TextIO, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Write each row as it comes."""
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(csv_cell, header))
    writer.writerows(map(csv_cell, row) for row in rows)


def xlsx_bytes(title: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """A workbook of one sheet, with typed cells and a frozen, filterable header."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.active
    sheet.title = title
    widths = [0] * len(header)
    for line, row in enumerate([header, *rows], start=1):
        for place, value in enumerate(row):
            cell = sheet.cell(line, place + 1, _xlsx_value(value))
            if isinstance(cell.value, str):
                cell.data_type, cell.number_format = "s", "@"
            elif isinstance(value, Decimal):
                decimals = csv_cell(value).partition(".")[2]
                cell.number_format = f"0.{'0' * len(decimals)}".rstrip(".")
            widths[place] = max(widths[place], len(csv_cell(value)))
    for cell, width in zip(sheet[1], widths, strict=True):
        cell.font = Font(bold=True)
        sheet.column_dimensions[cell.column_letter].width = min(width + 3, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = sheet.dimensions
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def _xlsx_value(value: Cell) -> Cell:
    if isinstance(value, datetime):
        return value.isoformat()  # a spreadsheet's own times cannot hold an offset
    return _CONTROL.sub(" ", value) if isinstance(value, str) else value
