"""Every word of one sheet, numbered by character, so that any `Text` can be cited."""

import re
from bisect import bisect_right

from extract.grammar.text import UNPRINTED, Text
from ingest.document import Cell, Line, Span
from tariffs.schema import Source

# One character for one, so that offsets hold.
_PLAIN = str.maketrans("–—‐‑−‘’“”\u00a0\t", "-----''\"\"  ")
# OCR takes list markers for the Greek and Cyrillic letters that look like them.
_PLAIN |= str.maketrans("ΑΒΕΙАВСЕасер", "ABEIABCEacep")
_FOOTNOTE_MARK = re.compile(r"[\d*†‡(), ]+|\(?[a-z]\)?")


class Script:
    def __init__(self, filing: str) -> None:
        self._filing = filing
        self._starts: list[int] = []
        self._printed: list[tuple[Span, Line]] = []
        self._length = 0

    def add(self, line: Line, cell: Cell) -> Text:
        """Take in a cell. Footnote marks are left out, so that none is read as a digit."""
        start, plain = self._length, ""
        for span in cell.spans:
            if span.raised and _FOOTNOTE_MARK.fullmatch(span.text):
                continue
            if plain and span.spaced:
                plain += " "
            self._starts.append(start + len(plain))
            self._printed.append((span, line))
            plain += span.text
        self._length += len(plain)
        if not plain.isascii():
            plain = plain.translate(_PLAIN)
        return Text(plain, tuple(range(start, self._length))).cut(0)

    def doubt(self, text: Text) -> str | None:
        return next((span.doubt for span, _ in self._spans(text) if span.doubt), None)

    def source(self, quote: Text, figure: Text | None = None) -> Source:
        spans = self._spans(figure or quote)
        line = spans[0][1]
        boxes = [span.box for span, on in spans if span.box and on.page == line.page]
        box = None
        if boxes:
            lefts, tops, rights, bottoms = zip(*boxes, strict=True)
            left, top, right, bottom = min(lefts), min(tops), max(rights), max(bottoms)
            box = (round(left, 1), round(top, 1), round(right, 1), round(bottom, 1))
        return Source(
            filing=self._filing,
            page=line.page,
            line=line.number,
            box=box,
            quote=quote.plain,
            figure=figure.plain if figure else None,
        )

    def _spans(self, text: Text) -> list[tuple[Span, Line]]:
        at = text.at
        if UNPRINTED not in (at[0], at[-1]) and len(at) - at.count(UNPRINTED) == at[-1] - at[0] + 1:
            first, last = (bisect_right(self._starts, end) for end in (at[0], at[-1]))
            return self._printed[first - 1 : last]
        found = dict.fromkeys(bisect_right(self._starts, each) - 1 for each in at if each >= 0)
        return [self._printed[index] for index in found]
