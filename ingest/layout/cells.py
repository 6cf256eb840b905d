"""Cutting a printed row into cells at gaps that are wider than its spaces."""

import re
from itertools import pairwise

from ingest.document import Box, Cell, Span
from ingest.layout.words import Row

# Gaps are in font sizes. A space is about 0.25, or 0.6 in typewriter fonts.
_TAB = 0.9
_WIDEST_STRETCHED_SPACE = 2.5
_MARKER = re.compile(r"\(?(\d{1,2}|[A-Za-z]|[ivx]{1,5}|[IVX]{1,5})[.)]|[•▪◦●○□■*–—-]+")
_FIGURE = re.compile(r"[-($]*[\d,]*\.?\d[\d.]*[)¢%]*")


def usual_space(rows: list[Row]) -> float:
    gaps = sorted(
        gap for row in rows[:: len(rows) // 12 + 1] for gap in row.gaps if 0.15 < gap < 0.7
    )
    return gaps[len(gaps) // 3] if gaps else 0.25


def cut(row: Row, page_space: float) -> tuple[Cell, ...]:
    spans, gaps = row.spans, row.gaps
    if max(gaps) < 0.42 or _is_sparse_prose(row):
        return (Cell(tuple(spans), row.box),)
    space = _space(row, page_space)
    cuts = [0]
    for index, gap in enumerate(gaps):
        if gap >= 0.42 and _is_break(row, index, cuts[-1], space):
            cuts.append(index)
    if len(cuts) == 1:
        return (Cell(tuple(spans), row.box),)
    return tuple(
        Cell(tuple(spans[start:end]), _around(spans[start:end]))
        for start, end in pairwise([*cuts, len(spans)])
    )


def _is_sparse_prose(row: Row) -> bool:
    """A few long words, justified in a narrow column."""
    widest = max(row.gaps)
    rest = zip(row.gaps[1:], row.spans[1:], strict=True)
    even = all(
        widest - gap < 0.03 and span.text.strip(".,;").isalpha() and span.text.islower()
        for gap, span in rest
    )
    return even and len(row.spans) > 2 and widest < 5


def _space(row: Row, page_space: float) -> float:
    """The width of this row's spaces. Justification stretches them all alike."""
    gaps = [
        (gap, span.text)
        for gap, span in zip(row.gaps[1:], row.spans[1:], strict=True)
        if span.spaced and gap <= _WIDEST_STRETCHED_SPACE
    ]
    if len(gaps) < 2:
        return min(page_space, 0.62)
    middle = sorted(gap for gap, _ in gaps)[(len(gaps) - 1) // 2]
    if middle <= 0.65:
        return middle
    alike = [text for gap, text in gaps if abs(gap - middle) <= 0.12 + 0.04 * middle]
    narrower = sum(gap < 0.6 * middle for gap, _ in gaps)
    prose = sum(text[0].islower() for text in alike) >= 1 + (len(alike) > 4)
    words = sum(text[0].isalpha() for text in alike) > len(alike) / 2
    if len(alike) >= 2 + (middle > 1.2) and narrower <= 1 and words and (prose or len(alike) > 4):
        return middle
    return min(page_space, 0.62)


def _is_break(row: Row, index: int, cell_start: int, space: float) -> bool:
    gap, before, after = row.gaps[index], row.spans[index - 1].text, row.spans[index].text
    if before in ("$", "($", "-$", "$(") and (_FIGURE.match(after) or after == "-"):
        return False
    if after in ("¢", "%") and before[-1].isdigit() and gap < 3:
        return False
    # Typists leave two spaces after a sentence, and justification stretches both.
    spaces = 2.4 if before[-1] in '.:;?!)”"' or space < 0.65 else 1.5
    if gap > max(_TAB, spaces * space + 0.1):
        return True
    if index == cell_start + 1 and _MARKER.fullmatch(before):
        return gap > space + 0.15 or gap > _TAB
    if after == "$" and _FIGURE.fullmatch(before):
        return gap > 1.5 * space
    return gap > max(0.55, 1.7 * space) and all(map(_FIGURE.fullmatch, (before, after)))


def _around(spans: list[Span]) -> Box:
    lefts, tops, rights, bottoms = zip(*(span.box for span in spans if span.box), strict=True)
    return (lefts[0], min(tops), rights[-1], max(bottoms))
