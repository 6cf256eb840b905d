"""A page's ink as lines in reading order, with whatever stands outside the flow set aside."""

import re
from itertools import pairwise
from typing import NamedTuple

from ingest.document import Line, Page
from ingest.ink import STAMPED, STRUCK, UNKNOWN, Glyphs, Ink
from ingest.layout.asides import aside_lines, note_lines, without_change_codes
from ingest.layout.balloons import lift_balloons
from ingest.layout.cells import cut, usual_space
from ingest.layout.columns import in_reading_order
from ingest.layout.glyphs import cropped, tidy, unseen, watermark
from ingest.layout.grid import Grid, find_grids
from ingest.layout.marks import apply_marks, certain_marks
from ingest.layout.rules import joined, without_borders
from ingest.layout.tables import find_tables, table_lines

# A table's number is its page's times this, plus its place on the page.
_TABLES_A_PAGE = 1000
_PRICE = re.compile(r"\$\d*\.\d\d|\.\d+¢")
PRICED_ASIDE = "it has prices in a stamp or in text that runs sideways, which were not read"
COMMENTED = "text on it is struck out in comments, and what replaces it may be only in a comment"


class Marked(NamedTuple):
    """A page's glyphs sorted out and marked, but not yet made into words."""

    body: Glyphs
    aside: Glyphs
    grids: list[Grid]
    problems: tuple[str, ...]


def lay_out(ink: Ink, number: int) -> Page:
    """The ink must be upright."""
    body, aside, grids, problems = marked_glyphs(ink)
    rows, tables = find_tables(body, grids, ink.doubts)
    rows, codes = without_change_codes(rows, ink.width)
    space = usual_space(rows)
    blocks = [[Line(cut(row, space), number, None, row.box, row.size)] for row in rows]
    tops = [row.baseline for row in rows]
    for index, table in sorted(enumerate(tables), key=lambda each: -each[1][0][0].box[1]):
        place = sum(top <= table[0][0].box[1] for top in tops)
        blocks.insert(place, table_lines(table, number, number * _TABLES_A_PAGE + index, space))
    lines = in_reading_order([line for block in blocks for line in block], ink.width)
    asides = [
        *aside_lines(aside, number),
        *note_lines(ink.notes, number),
        *(Line(cut(row, space), number, None, row.box, row.size) for row in codes),
    ]
    width, height = round(ink.width, 2), round(ink.height, 2)
    return Page(_with_blanks(lines), number, width, height, ink.scanned, tuple(asides), problems)


def marked_glyphs(ink: Ink) -> Marked:
    glyphs = tidy(ink.glyphs)
    seen = ~(unseen(glyphs, ink) | cropped(glyphs, ink))
    flows = (glyphs.angle == 0) & (glyphs.style & STAMPED == 0) & ~watermark(glyphs)
    body, aside = glyphs[seen & flows], glyphs[seen & ~flows]
    rules, problems = ink.rules, ink.problems
    if _PRICE.search(aside.text):
        problems += (PRICED_ASIDE,)
    if margin := lift_balloons(body, rules, ink.width):
        body, aside, rules = margin.body, aside + margin.balloons, margin.rules
        problems += margin.problems
    if any(markup.style == STRUCK for markup in ink.markups) and any(n for _, n in ink.notes):
        problems += (COMMENTED,)
    if unknown := int((body.code == ord(UNKNOWN)).sum()):
        problems += (f"{unknown} of its characters are in a font that does not identify them",)
    level, upright = joined(rules)
    certain = certain_marks(body, level, upright)
    others = [rule for rule in level if rule not in certain]
    grids = find_grids(others, upright)
    borders = {rule for grid in grids for rule in grid.borders}
    marks = [rule for rule in without_borders(others, upright) if rule not in borders]
    apply_marks(body, [*sorted(certain), *marks], ink.markups)
    return Marked(body, aside, grids, problems)


def _foot(line: Line) -> float:
    box = line.cells[0].spans[-1 if line.cells[0].spans[0].raised else 0].box
    return box[3] if box else 0


def _with_blanks(lines: list[Line]) -> tuple[Line, ...]:
    """Sets `after_blank` where the step down from the line above is more than the usual leading."""
    places = [(_foot(line), line.size or 1) for line in lines]
    steps = [(y - above) / max(size, other) for (above, other), (y, size) in pairwise(places)]
    usual = sorted(step for step in steps if 0.9 < step < 2.6)
    leading = usual[len(usual) // 5] if usual else 1.2
    if sum(step < leading + 0.1 for step in usual) < max(6, len(usual) / 2):
        leading = min(leading, 1.25)
    result = lines[:1]
    for (before, line), step in zip(pairwise(lines), steps, strict=True):
        if line.table is None and before.table is None:
            blank = step > leading + 0.22
        else:
            blank = line.table != before.table
        result.append(Line(*line[:-1], after_blank=True) if blank else line)
    return tuple(result)
