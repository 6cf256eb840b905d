"""Text that stands outside a page's flow."""

import numpy as np

from ingest.characters import plain_text
from ingest.document import Box, Cell, Line, Span
from ingest.ink import Glyphs, own_frame
from ingest.layout.cells import cut
from ingest.layout.words import read_rows


def turned_lines(glyphs: Glyphs, page: int) -> list[Line]:
    """Stamps and watermarks, each read along its own direction."""
    lines = []
    for angle in np.unique(glyphs.angle).tolist():
        for row in read_rows(glyphs[glyphs.angle == angle]):
            cells = tuple(
                Cell(
                    tuple(span._replace(box=_on_page(span.box, angle)) for span in cell.spans),
                    _on_page(cell.box, angle),
                )
                for cell in cut(row, 0.25)
            )
            lines.append(Line(cells, page, box=_on_page(row.box, angle), size=row.size))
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
