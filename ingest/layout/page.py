"""A page's ink as lines in reading order, with whatever stands outside the flow set aside."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from ingest.document import Line, Page
from ingest.ink import UNKNOWN, Glyphs, Ink, Ints
from ingest.layout.asides import note_lines, turned_lines
from ingest.layout.cells import cut, usual_space
from ingest.layout.glyphs import cropped, tidy, unseen
from ingest.layout.grid import Grid, find_grids
from ingest.layout.marks import apply_marks
from ingest.layout.rules import joined, without_borders
from ingest.layout.tables import is_table, table_lines
from ingest.layout.words import Row, read_rows

# A table's number is its page's times this, plus its place on the page.
_TABLES_A_PAGE = 1000


def lay_out(ink: Ink, number: int) -> Page:
    """The ink must be upright."""
    glyphs, aside, grids = marked_glyphs(ink)
    asides = [*turned_lines(aside, number), *note_lines(ink.notes, number)]
    problems = list(ink.problems)
    if unknown := int((glyphs.code == ord(UNKNOWN)).sum()):
        problems.append(f"{unknown} of its characters are in a font that does not identify them")
    return Page(
        tuple(_flow(glyphs, grids, ink, number)),
        number,
        round(ink.width, 2),
        round(ink.height, 2),
        ink.scanned,
        tuple(asides),
        tuple(problems),
    )


def marked_glyphs(ink: Ink) -> tuple[Glyphs, Glyphs, list[Grid]]:
    """An upright page's own text with its marks, the text that runs another way, and its grids."""
    glyphs = tidy(ink.glyphs)
    seen = ~(unseen(glyphs, ink) | cropped(glyphs, ink))
    body, turned = glyphs[seen & (glyphs.angle == 0)], glyphs[seen & (glyphs.angle != 0)]
    level, upright = joined(ink.rules)
    grids = find_grids(level, upright)
    borders = {rule for grid in grids for rule in grid.borders}
    marks = [rule for rule in without_borders(level, upright) if rule not in borders]
    apply_marks(body, marks, ink.markups)
    return body, turned, grids


def _flow(glyphs: Glyphs, grids: list[Grid], ink: Ink, page: int) -> list[Line]:
    zone, offsets = _zones(glyphs, grids)
    by_zone: dict[int, list[Row]] = defaultdict(list)
    rows = read_rows(glyphs, zone, ink.doubts)
    for row in rows:
        by_zone[row.zone].append(row)
    space = usual_space(rows)
    blocks = [[Line(cut(row, space), page, None, row.box, row.size)] for row in by_zone.get(0, [])]
    for index, (grid, offset) in enumerate(zip(grids, offsets, strict=True)):
        filled = [
            (compartment, by_zone[offset + place])
            for place, compartment in enumerate(grid.compartments)
            if offset + place in by_zone
        ]
        if not filled:
            continue
        if not is_table(filled):
            return _flow(glyphs, grids[:index] + grids[index + 1 :], ink, page)
        table = table_lines(filled, page, page * _TABLES_A_PAGE + index, space)
        later = (at for at, block in enumerate(blocks) if _middle(block[0]) > grid.ys[0])
        blocks.insert(next(later, len(blocks)), table)
    return _with_blanks([line for block in blocks for line in block])


def _zones(glyphs: Glyphs, grids: list[Grid]) -> tuple[Ints, list[int]]:
    """Each glyph's zone: 0 in the open, else its grid's offset plus its compartment."""
    zone, offsets, offset = np.zeros_like(glyphs.code), [], 1
    for grid in grids:
        compartment = grid.locate(glyphs)
        zone = np.where((zone == 0) & (compartment >= 0), compartment + offset, zone)
        offsets.append(offset)
        offset += len(grid.compartments)
    return zone, offsets


def _middle(line: Line) -> float:
    return (line.box[1] + line.box[3]) / 2 if line.box else 0


def _foot(line: Line) -> float:
    box = line.cells[0].spans[-1 if line.cells[0].spans[0].raised else 0].box
    return box[3] if box else 0


def _with_blanks(lines: list[Line]) -> list[Line]:
    """Sets `after_blank` where the step down from the line above is more than the usual leading."""
    steps = [
        (_foot(below) - _foot(above)) / max(above.size or 1, below.size or 1)
        for above, below in pairwise(lines)
    ]
    usual = sorted(step for step in steps if 0.9 < step < 2.6)
    leading = usual[len(usual) // 5] if usual else 1.2
    if sum(step < leading + 0.1 for step in usual) < max(6, len(usual) / 2):
        leading = min(leading, 1.25)
    result = lines[:1]
    for (above, line), step in zip(pairwise(lines), steps, strict=True):
        if line.table is None and above.table is None:
            blank = step > leading + 0.22 or step < -1
        else:
            blank = line.table != above.table
        result.append(Line(*line[:-1], after_blank=True) if blank else line)
    return result
