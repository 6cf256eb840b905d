"""A table in a CSV or xlsx file: its header found among titles, remarks and totals.

Usage, inventories, baselines, price files and event lists are all read through it:

    table = read_table(path, ["item|fixture", "count"], example="item,count")
    counts = table.numbers(table.need("count"))

A pattern is a regular expression for a whole heading, as `words_of` spells it.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from tariffs.errors import UsageError
from tariffs.usage.formats.numbers import is_blank
from tariffs.usage.formats.options import NO_OPTIONS, UsageOptions
from tariffs.usage.formats.rows import DATED, Grid, Row, grids
from tariffs.usage.formats.table import Table, quoted, words_of

_ROWS_ABOVE_HEADER = 100
_FEWEST_HOURS = 24
_UNIT = re.compile(r"[km]?(wh?|varh?|va)|units?|uom")
_TOTAL = re.compile(r"((grand |sub ?)?totals?|sum|average)( usage| kwh)?:?", re.IGNORECASE)


def read_table(
    path: Path, needs: Sequence[str], options: UsageOptions = NO_OPTIONS, *, example: str
) -> Table:
    """The table whose header has a column for each pattern in `needs`."""
    table, rows = open_table(path, needs, options, example=example)
    fill_table(table, list(rows))
    return table


def open_table(
    path: Path, needs: Sequence[str], options: UsageOptions = NO_OPTIONS, *, example: str
) -> tuple[Table, Iterator[Row]]:
    """The table with no rows yet, and the rows below its header as they are read."""
    found = []
    for grid in _chosen(grids(path), path, options.sheet):
        rows = grid.rows()
        if header := _find_header(rows, needs):
            headings, ahead = header
            table = Table(str(path), headings, [], options, grid.separator)
            if grid.sheet is None:
                return table, chain(ahead, rows)
            found.append((grid.sheet, table, chain(ahead, rows)))
    if not found:
        raise UsageError(
            f"{path}: no row names the columns that are needed; start it with a header "
            f"such as {example}"
        )
    if len(found) > 1:
        names = ", ".join(quoted(name) for name, _, _ in found)
        raise UsageError(f"{path}: the sheets {names} each hold a table; choose one with --sheet")
    return found[0][1:]


def _chosen(every: list[Grid], path: Path, sheet: str | None) -> list[Grid]:
    names = [grid.sheet for grid in every if grid.sheet]
    if sheet is None or not names:
        return every
    if chosen := [grid for grid in every if str(grid.sheet).casefold() == sheet.casefold()]:
        return chosen
    raise UsageError(f"{path} has no sheet {sheet!r}; choose from {', '.join(map(quoted, names))}")


def _find_header(rows: Iterator[Row], needs: Sequence[str]) -> tuple[list[str], list[Row]] | None:
    """The headings, with any row of units joined to them, and the row that was read past them."""
    header = next((row for row in islice(rows, _ROWS_ABOVE_HEADER) if _names(row, needs)), None)
    if header is None:
        return None
    headings = header.cells
    for row in rows:
        if any(map(str.isdigit, "".join(row.cells))):
            return headings, [row]
        if _names(row, needs):
            headings = row.cells
        elif any(_UNIT.fullmatch(words_of(cell)) for cell in row.cells):
            units = chain(row.cells, [""] * len(headings))
            headings = [
                f"{heading} {unit}" if _UNIT.fullmatch(words_of(unit)) else heading
                for heading, unit in zip(headings, units, strict=False)
            ]
        elif not all(map(is_blank, row.cells)):
            return headings, [row]
    return headings, []


def _names(row: Row, needs: Sequence[str]) -> bool:
    words = [words_of(cell[:200]) for cell in row.cells]
    found = [{at for at, word in enumerate(words) if re.fullmatch(need, word)} for need in needs]
    # A date or a figure marks a row of details, unless the figures are the hours of a day.
    dated = any(map(DATED.search, row.cells))
    if dated or (len(row.cells) < _FEWEST_HOURS and any(map(str.isdigit, row.cells))):
        return False
    return all(found) and len(set().union(*found)) >= len(needs)


def fill_table(table: Table, rows: list[Row]) -> None:
    """Give the table its rows, less repeated headers, totals and the remarks below it."""
    width = max(place for place, heading in enumerate(table.headings) if heading) + 1
    while width > 1 and rows and _is_remark(rows[-1]):
        table.note(f"Line {rows.pop().line} is a remark below the table, and was left out.")
    for row in rows:
        first = row.cells[0] or next(cell for cell in row.cells if cell)
        if not first[0].isdigit():
            if [cell.lstrip("\ufeff") for cell in row.cells] == table.headings:
                continue
            if _TOTAL.fullmatch(first):
                table.note(f"Line {row.line} is a total, and was left out.")
                continue
        table.rows.append(row)
        uneven = len(table.headings) < len(row.cells) != len(table.rows[0].cells)
        if table.separator and (uneven or any(row.cells[width:])):
            raise table.error(
                "the row has more cells than the header; put a number such as 1,234 in quotes", -1
            )
    if not table.rows:
        raise table.error("there are no rows below the header; export the data again")


def is_aside(row: Row) -> bool:
    """Whether it is a total or a remark, and no reading."""
    said = next(cell for cell in row.cells if cell)
    return _is_remark(row) or bool(_TOTAL.fullmatch(said) and not any(map(DATED.search, row.cells)))


def _is_remark(row: Row) -> bool:
    first, *others = row.cells
    return not any(others) and (first.startswith("```") or len(first.split()) > 3)
