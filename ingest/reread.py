"""Reading cited places again with the reference reader, to confirm what was taken from them."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ingest.document import Box, Span
from ingest.ink import is_coloured
from ingest.layout.page import marked_glyphs
from ingest.layout.words import read_rows
from ingest.pdf.source import open_source

# Citations round their boxes.
_SLACK = 0.5


class BoxWords(NamedTuple):
    """What a box holds. Off a redline the first three are the same."""

    printed: str
    """Every character, struck or not."""
    new: str
    """Without what is struck."""
    old: str
    """Without what was inserted (underlined or coloured) beside struck text."""
    struck: str
    scanned: bool
    """Whether OCR read it, since pdfplumber had nothing to read."""


def words_in_boxes(
    data: bytes, places: Iterable[tuple[int, Box]], name: str = "The filing"
) -> list[BoxWords]:
    """For each page and box, in the order given. A superscript is a word of its own."""
    by_page: dict[int, list[tuple[int, Box]]] = defaultdict(list)
    for index, (page, box) in enumerate(places):
        by_page[page].append((index, box))
    found = {}
    with open_source(data, name, "pdfplumber") as ink_of:
        for page, boxes in sorted(by_page.items()):
            ink = ink_of(page)
            glyphs = marked_glyphs(ink).body
            for index, (left, top, right, bottom) in boxes:
                inside = glyphs.inside((left - _SLACK, top, right + _SLACK, bottom))
                spans = [span for row in read_rows(glyphs[inside]) for span in row.spans]
                found[index] = _sides(spans, ink.scanned)
    return [found[index] for index in range(len(found))]


def _sides(spans: list[Span], scanned: bool) -> BoxWords:
    def text(keep: Callable[[Span], bool]) -> str:
        parts = (
            " " * span.spaced + (f" {span.text} " if span.raised else span.text) * keep(span)
            for span in spans
        )
        return " ".join("".join(parts).split())

    revised = any(span.struck for span in spans)
    return BoxWords(
        printed=text(lambda span: True),
        new=text(lambda span: not span.struck),
        old=text(
            lambda span: (
                span.struck or not (revised and (span.underlined or is_coloured(span.colour)))
            )
        ),
        struck=text(lambda span: span.struck),
        scanned=scanned,
    )
