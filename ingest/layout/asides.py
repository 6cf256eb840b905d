"""Text that stands outside a page's flow."""

import re
from functools import lru_cache

import numpy as np

from ingest.characters import plain_text
from ingest.document import Box, Cell, Line, Span
from ingest.ink import Glyphs, own_frame
from ingest.layout.cells import cut
from ingest.layout.words import Row, read_rows

# Increase, reduction, new, text, change, deletion, moved and so on: (I), R/R, D/N, CR.
_CHANGE_CODE = re.compile(r"(\([A-Z]{1,2}\))+|[CDEILMNRSTX]{1,2}([/,][CDEILMNRSTX]{1,2})*")


def aside_lines(glyphs: Glyphs, page: int) -> list[Line]:
    """Stamps, watermarks and balloons, each read along its own direction."""
    return [line._replace(page=page) for line in _read(glyphs.to_bytes())]


@lru_cache(maxsize=8)
def _read(packed: bytes) -> list[Line]:
    """A clerk's stamp is the same on every page."""
    glyphs = Glyphs.from_rows(np.frombuffer(packed))
    lines = []
    for angle in sorted(set(glyphs.angle.tolist())):
        for row in read_rows(glyphs[glyphs.angle == angle]):
            cells = tuple(
                Cell(
                    tuple(span._replace(box=_on_page(span.box, angle)) for span in cell.spans),
                    _on_page(cell.box, angle),
                )
                for cell in cut(row, 0.25)
            )
            lines.append(Line(cells, box=_on_page(row.box, angle), size=row.size))
    return lines


def _on_page(box: Box | None, angle: int) -> Box | None:
    if box is None:
        return None
    x, y = own_frame(np.array(box[::2] * 2), np.repeat(box[1::2], 2), -angle)
    xs, ys = x.round(1).tolist(), y.round(1).tolist()
    return (min(xs), min(ys), max(xs), max(ys))


def note_lines(notes: tuple[tuple[Box, str], ...], page: int) -> list[Line]:
    return [
        Line((Cell(tuple(Span(word, box) for word in words), box),), page, box=box)
        for box, text in notes
        if (words := plain_text(text).split())
    ]


def without_change_codes(rows: list[Row], width: float) -> tuple[list[Row], list[Row]]:
    """The rows, and apart from them the letters in the right margin that say what changed."""
    coded = {
        index: start
        for index, row in enumerate(rows)
        if row.box[2] > 0.8 * width and (start := _start_of_codes(row)) is not None
    }
    if not coded:
        return rows, []
    edges = sorted(row.box[2] for index, row in enumerate(rows) if index not in coded)
    margin = max(0.8 * width, edges[len(edges) * 85 // 100] - 2 if edges else 0)
    kept, codes = [], []
    for index, row in enumerate(rows):
        start = coded.get(index)
        if start is None or (code := row.part(start, None)).box[0] < margin:
            kept.append(row)
            continue
        codes.append(code)
        if start:
            kept.append(row.part(0, start))
    return kept, codes


def _start_of_codes(row: Row) -> int | None:
    start = len(row.spans)
    while start and _CHANGE_CODE.fullmatch(row.spans[start - 1].text):
        start -= 1
        if not start or row.gaps[start] > 0.45:
            return start
    return None
