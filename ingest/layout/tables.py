"""The text in a grid's compartments, as one line for each row of the table."""

import re
from itertools import groupby

from ingest.document import Cell, Line
from ingest.ink import enclosing
from ingest.layout.cells import cut
from ingest.layout.grid import Compartment
from ingest.layout.words import Row

_AMOUNT = re.compile(r"\d*\.\d\d|\$ ?\d|\d ?¢")
Filled = tuple[Compartment, list[Row]]


def is_table(filled: list[Filled]) -> bool:
    """A frame round a page, with a boxed header or a strip for margin codes, is not one."""
    rows = [compartment.row for compartment, _ in filled]
    if len(set(rows)) == len(rows):
        return False
    return len(set(rows)) > 3 or max(len(text) for _, text in filled) <= 20


def table_lines(filled: list[Filled], page: int, table: int, space: float) -> list[Line]:
    lines = []
    for _, group in groupby(filled, key=lambda each: each[0].row):
        band = list(group)
        if any(_holds_rows(rows, space, alone=len(band) == 1) for _, rows in band):
            parts = _as_printed(band, space)
        else:
            cells = [
                Cell(tuple(span for row in rows for span in row.spans), place.box, place.columns)
                for place, rows in band
            ]
            parts = [(cells, band[0][1][0].size)]
        for cells, size in parts:
            box = enclosing([cell.box for cell in cells if cell.box])
            lines.append(Line(tuple(cells), page, box=box, size=size, table=table))
    return lines


def _holds_rows(rows: list[Row], space: float, alone: bool) -> bool:
    """Whether a compartment holds unruled rows or columns of its own, and not wrapped text."""
    cells = [cut(row, space) for row in rows]
    amounts = [[cell for cell in line if _AMOUNT.search(cell.text)] for line in cells]
    if any(found and len(line) > 1 for found, line in zip(amounts, cells, strict=True)):
        return True
    return sum(map(bool, amounts)) > 1 or (alone and len(rows) > 3)


def _as_printed(band: list[Filled], space: float) -> list[tuple[list[Cell], float]]:
    placed = sorted(
        ((row, place) for place, rows in band for row in rows), key=lambda each: each[0].baseline
    )
    printed: list[list[tuple[Row, Compartment]]] = []
    for row, place in placed:
        if not printed or row.baseline - printed[-1][0][0].baseline > 0.4 * row.size:
            printed.append([])
        printed[-1].append((row, place))
    parts = []
    for line in printed:
        cells = []
        for row, place in sorted(line, key=lambda each: each[1].columns):
            pieces = cut(row, space)
            borders = (place.box[0], row.box[1], place.box[2], row.box[3])
            cells += [
                Cell(piece.spans, borders if len(pieces) == 1 else piece.box, place.columns)
                for piece in pieces
            ]
        parts.append((cells, line[0][0].size))
    return parts
