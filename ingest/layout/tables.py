"""The text in a grid's compartments, as one line for each row of the table."""

import re
from collections import defaultdict
from itertools import groupby

import numpy as np

from ingest.document import Cell, Line
from ingest.ink import Glyphs, enclosing
from ingest.layout.cells import cut
from ingest.layout.grid import Compartment, Grid
from ingest.layout.words import Row, read_rows

_AMOUNT = re.compile(r"\d*\.\d\d|\$ ?\d|\d ?¢")
_BARE = re.compile(r"[-\d,.$()¢%]+")
Filled = tuple[Compartment, list[Row]]


def find_tables(
    glyphs: Glyphs, grids: list[Grid], doubts: tuple[str, ...]
) -> tuple[list[Row], list[list[Filled]]]:
    """The rows in the open, and the filled compartments of each grid that is a whole table."""
    walls = [wall for grid in grids for wall in grid.walls]
    grids = [grid for grid in grids if not _cuts_words(grid, glyphs)]
    while True:
        # A glyph's zone is 0 in the open, and else its compartment's number on the page.
        zone, firsts = np.zeros_like(glyphs.code), [1]
        for grid in grids:
            place = grid.locate(glyphs)
            zone = np.where((zone == 0) & (place >= 0), firsts[-1] + place, zone)
            firsts.append(firsts[-1] + len(grid.compartments))
        rows: dict[int, list[Row]] = defaultdict(list)
        for row in read_rows(glyphs, zone, doubts, walls):
            rows[row.zone].append(row)
        tables = [
            [(each, rows[at]) for at, each in enumerate(grid.compartments, first) if at in rows]
            for grid, first in zip(grids, firsts, strict=False)
        ]
        kept = [grid for grid, table in zip(grids, tables, strict=True) if _is_table(table)]
        if len(kept) == len(grids):
            kept = [grid for grid in grids if _stands_alone(grid, grids, rows[0])]
        if len(kept) == len(grids):
            return rows[0], tables
        grids = kept


def _cuts_words(grid: Grid, glyphs: Glyphs) -> bool:
    """Then some border was drawn in white, or painted over, and the grid is not what it seems."""
    parted = np.flatnonzero(np.diff(grid.locate(glyphs)))
    touching = np.abs(glyphs.left[parted + 1] - glyphs.right[parted]) < 0.05 * glyphs.size[parted]
    return bool((touching & (np.abs(np.diff(glyphs.baseline)[parted]) < 0.1)).any())


def _stands_alone(grid: Grid, grids: list[Grid], open_rows: list[Row]) -> bool:
    """Where labels or more columns stand beside the rules, only printed lines keep rows whole."""
    top, bottom = grid.ys[0], grid.ys[-1]
    beside = (row for row in open_rows if top < row.baseline - 0.3 * row.size < bottom)
    if any(len(span.text) > 3 or len(row.spans) > 2 for row in beside for span in row.spans):
        return False
    return not any(
        other is not grid and other.ys[0] < bottom and other.ys[-1] > top for other in grids
    )


def _is_table(filled: list[Filled]) -> bool:
    """A frame round a page, with a boxed header or a strip for margin codes, is not one."""
    rows = [compartment.row for compartment, _ in filled]
    if len(set(rows)) == len(rows):
        return False
    return len(set(rows)) > 3 or max(len(text) for _, text in filled) <= 20


def table_lines(filled: list[Filled], page: int, table: int, space: float) -> list[Line]:
    lines = []
    for _, group in groupby(filled, key=lambda each: each[0].row):
        band = list(group)
        if _lists_rows(band) or any(
            _holds_rows(rows, space, alone=len(band) == 1) for _, rows in band
        ):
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


def _lists_rows(band: list[Filled]) -> bool:
    """Whether a compartment is a column of bare figures, one to a line."""
    return any(
        sum(all(_BARE.fullmatch(span.text) for span in row.spans) for row in rows) > 2
        for _, rows in band
    )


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
