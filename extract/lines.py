"""Small operations on a document's lines, shared by the stages that find its sheets."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter, itemgetter

from ingest.document import Box, Cell, Line, Span
from tariffs.schema import Source

MONEY = re.compile(r"\$\s*\(?-?\s*\.?\d|\d\s*\)?\s*(?:¢|cents?\b|mills\b)", re.IGNORECASE)
_LONGEST_QUOTE = 300
_TEXT = attrgetter("text")


def spans_of(line: Line) -> Iterator[Span]:
    for cell in line.cells:
        yield from cell.spans


def tabbed(line: Line) -> str:
    """The line's text with a tab between cells. Its offsets are those that `between` takes."""
    return "\t".join(cell.text for cell in line.cells)


def unspaced(line: Line) -> str:
    """The line's characters alone. It is several times quicker than its text, for a first look."""
    return "".join(["".join(map(_TEXT, cell.spans)) for cell in line.cells])


def squeezed(text: str) -> str:
    """Letters and digits alone, for comparing words across spacing, case and punctuation."""
    return re.sub(r"[\W_]+", "", text).lower()


def around(boxes: Iterable[Box | None]) -> Box | None:
    known = [box for box in boxes if box]
    if not known:
        return None
    left, top, right, bottom = zip(*known, strict=True)
    return min(left), min(top), max(right), max(bottom)


def cite(line: Line, filing: str, quote: str | None = None) -> Source:
    words = " ".join((quote or line.text).split())[:_LONGEST_QUOTE]
    return Source(filing=filing, page=line.page, line=line.number, box=line.box, quote=words)


def with_spans(line: Line, edit: Callable[[Cell], Iterable[Span]]) -> Line | None:
    """The line with each cell's spans replaced, or None where no word is left."""
    cells = []
    for cell in line.cells:
        spans = tuple(edit(cell))
        if not spans:
            continue
        if spans == cell.spans or cell.columns is not None:
            cells.append(cell._replace(spans=spans))
        else:
            cells.append(Cell(spans, around(span.box for span in spans)))
    if not cells:
        return None
    box = around(cell.box for cell in cells) if line.box else None
    return line._replace(cells=tuple(cells), box=box)


def placed(line: Line) -> Iterator[tuple[int, int, Span]]:
    """Each span with the index of its cell and its offset in `tabbed(line)`."""
    offset = 0
    for index, cell in enumerate(line.cells):
        for position, span in enumerate(cell.spans):
            offset += bool(position and span.spaced)
            yield index, offset, span
            offset += len(span.text)
        offset += 1


def between(
    line: Line, spans: Sequence[tuple[int, int, Span]], start: int, end: int
) -> Line | None:
    """The part of a line between two offsets of its tabbed text. `spans` is `placed(line)`."""
    first, last = (bisect_right(spans, at, key=itemgetter(1)) for at in (start, end))
    kept: dict[int, list[Span]] = {}
    for index, offset, span in spans[max(first - 1, 0) : last]:
        text = span.text[max(start - offset, 0) : max(end - offset, 0)]
        if text:
            kept.setdefault(index, []).append(span._replace(text=text))
    cells = tuple(line.cells[index]._replace(spans=tuple(spans)) for index, spans in kept.items())
    return line._replace(cells=cells) if squeezed("".join(cell.text for cell in cells)) else None
