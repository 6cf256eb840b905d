"""Reading order for prose that is set in two columns."""

from collections import Counter
from itertools import groupby

from ingest.document import Cell, Line
from ingest.ink import enclosing

# Side-by-side rate columns have a few long lines too, and must stay side by side.
_FEWEST_FULL_LINES = 10


def in_reading_order(lines: list[Line], width: float) -> list[Line]:
    starts = Counter(
        round(cell.box[0])
        for line in lines
        for cell in line.cells
        if cell.box and 0.42 * width < cell.box[0] < 0.62 * width
    )
    if starts.total() < _FEWEST_FULL_LINES:
        return lines
    gutter = min(start for start, count in starts.items() if count >= max(starts.values()) / 4) - 2
    ordered = []
    for parted, group in groupby(lines, key=lambda line: _is_parted(line, gutter)):
        block = list(group)
        sides = [_side(block, gutter, right) for right in (False, True)] if parted else []
        ordered += sides[0] + sides[1] if sides and all(map(_is_prose, sides)) else block
    return ordered


def _is_parted(line: Line, gutter: float) -> bool:
    crosses = any(cell.box and cell.box[0] < gutter < cell.box[2] for cell in line.cells)
    return line.table is None and not crosses


def _side(block: list[Line], gutter: float, right: bool) -> list[Line]:
    def belongs(cell: Cell) -> bool:
        return bool(cell.box and cell.box[0] >= gutter) == right

    return [
        line._replace(cells=cells, box=enclosing([cell.box for cell in cells if cell.box]))
        for line in block
        if (cells := tuple(filter(belongs, line.cells)))
    ]


def _is_prose(lines: list[Line]) -> bool:
    """Most lines fill the column, and carry on a sentence from the line above."""
    edge = max((line.box[2] for line in lines if line.box), default=0)
    running = sum(
        len(line.cells[-1].spans) >= 4 and line.text[0].islower() and line.box[2] > edge - 50
        for line in lines
        if line.box
    )
    return running >= max(_FEWEST_FULL_LINES, 0.35 * len(lines))
