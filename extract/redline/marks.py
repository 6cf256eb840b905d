"""Reads a redline's two sides from its marks.

A strike always deletes. An underline inserts only where it is no heading, link or rule.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter

from extract.lines import around, spans_of, with_spans
from ingest.document import Cell, Line, Page, Span

_STRUCK = attrgetter("struck")
_LINK = re.compile(r"https?:|www\.|\w@\w|\.(?:com|gov|org|net)\b")
_UNPAIRED = "it is underlined with nothing struck beside it, so it may or may not be new"
_UNMARKED = "the figure beside a struck one is not marked as new, so the old figure is uncertain"


def is_struck(page: Page) -> bool:
    return any(map(has_strike, page.lines))


def has_strike(line: Line) -> bool:
    return any(any(map(_STRUCK, cell.spans)) for cell in line.cells)


def new_side(page: Page) -> Page:
    """The page with its deletions gone. Underlines stay until `without_insertion_marks`."""
    lines = [with_spans(line, _undeleted) if has_strike(line) else line for line in page.lines]
    return _with_lines(page, lines)


class Marks:
    """How the redline on some lines marks its insertions."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._colours: set[int] = set()
        for line in filter(has_strike, lines):
            spans = list(spans_of(line))
            for index, span in enumerate(spans):
                if span.underlined and not span.struck and _beside_strike(spans, index, index + 1):
                    self._colours.add(span.colour)
        self._black = not self._colours - {0} or 0 in self._colours

    def old_side(self, page: Page) -> Page:
        """The page with its insertions gone and its deletions restored."""
        return _with_lines(page, [self._old_line(line) for line in page.lines])

    def without_insertion_marks(self, line: Line) -> Line:
        """A line of the new side, with no underline but those that a clean copy would have."""
        if not any(span.colour and span.underlined for cell in line.cells for span in cell.spans):
            return line
        return with_spans(line, lambda cell: _joined(map(self._plain, cell.spans))) or line

    def _plain(self, span: Span) -> Span:
        inserted = span.underlined and span.colour and span.colour in self._colours
        return span._replace(underlined=False, colour=0) if inserted else span

    def _old_line(self, line: Line) -> Line | None:
        if not any(s.struck or s.underlined or s.colour for cell in line.cells for s in cell.spans):
            return line
        judged = iter(self._judged(list(spans_of(line))))

        def restored(cell: Cell) -> Iterator[Span]:
            return _joined(_kept([(span, next(judged)) for span in cell.spans]))

        return with_spans(line, restored)

    def _judged(self, spans: list[Span]) -> Iterator[Span | None]:
        """Each span as the old side has it, or None for an insertion."""
        start = 0
        for _, group in groupby(spans, lambda span: (span.struck, span.underlined, span.colour)):
            run = list(group)
            end = start + len(run)
            verdict = self._verdict(spans, start, end)
            for span in run:
                if verdict is True:
                    yield None
                elif span.struck:
                    doubt = span.doubt or verdict or None
                    yield span._replace(struck=False, underlined=False, colour=0, doubt=doubt)
                else:
                    yield span._replace(doubt=span.doubt or verdict) if verdict else span
            start = end

    def _verdict(self, spans: list[Span], start: int, end: int) -> bool | str:
        """Whether a run of like spans is an insertion, or why that cannot be told."""
        first = spans[start]
        text = "".join(f" {s.text}" if s.spaced else s.text for s in spans[start:end]).strip()
        if first.struck:
            # Struck and underlined, it was put in by one hand and taken out by another.
            return (first.underlined and bool(first.colour)) or _unmarked_successor(spans, end)
        if not first.underlined:
            recoloured = first.colour and any(s.colour != first.colour for s in spans)
            return bool(recoloured and not self._colours and _beside_strike(spans, start, end))
        if _LINK.search(text) and first.colour not in self._colours:
            return False
        heading = _is_heading(spans, start, end, text)
        if first.colour:
            return first.colour in self._colours or not heading
        if not self._black:
            return False
        if _beside_strike(spans, start, end):
            return not (heading and end < len(spans) and text.endswith(":"))
        return _UNPAIRED if re.fullmatch(r"[\W\dxX]+", text) else not heading


def _undeleted(cell: Cell) -> Iterator[Span]:
    return _kept([(span, None if span.struck else span) for span in cell.spans])


def _kept(pairs: list[tuple[Span, Span | None]]) -> Iterator[Span]:
    """The spans that stay. One that follows a dropped span takes over the space before it."""
    space = False
    for printed, kept in pairs:
        if kept is None:
            space = space or printed.spaced
            continue
        closes = kept.text[0] in ",;:)%¢" or kept.text == "."
        yield kept._replace(spaced=True) if space and not closes else kept
        space = False


def _joined(spans: Iterable[Span]) -> Iterator[Span]:
    """Makes one span again of a word that only its marks had divided."""
    word: Span | None = None
    for span in spans:
        if word and not span.spaced and _style(word) == _style(span):
            box, doubt = around((word.box, span.box)), word.doubt or span.doubt
            word = word._replace(text=word.text + span.text, box=box, doubt=doubt)
            continue
        if word:
            yield word
        word = span
    if word:
        yield word


def _style(span: Span) -> tuple[bool, bool, int]:
    return span.underlined, span.raised, span.colour


def _beside_strike(spans: list[Span], start: int, end: int) -> bool:
    return any(span.struck for span in spans[max(start - 1, 0) : start] + spans[end : end + 1])


def _unmarked_successor(spans: list[Span], end: int) -> bool | str:
    """A whole struck figure, and straight after it another that carries no mark at all."""
    if end == len(spans) or spans[end].underlined or spans[end].colour:
        return False
    figures = (re.search(r"\d\.\d", span.text) for span in spans[end - 1 : end + 1])
    return all(figures) and _UNMARKED


def _is_heading(spans: list[Span], start: int, end: int, text: str) -> bool:
    """Underlined words that begin their line, after its label if it has one, and hold no price."""
    before = spans[:start]
    begins = all(re.fullmatch(r"\(?\w{1,4}[.)]", span.text) for span in before)
    colon = text.endswith(":") or "".join(s.text for s in spans[end : end + 1]).startswith(":")
    named = text[0].isupper() and len(text.split()) <= 12 and not text.endswith(".")
    tabular = all(span.underlined or not span.text[0].islower() for span in spans)
    return named and (begins or colon or tabular) and not re.search(r"\d\.\d|[$¢]\s*\d", text)


def _with_lines(page: Page, lines: list[Line | None]) -> Page:
    kept = []
    blank = False
    for printed, line in zip(page.lines, lines, strict=True):
        blank = blank or printed.after_blank
        if line:
            kept.append(line._replace(after_blank=True) if blank else line)
            blank = False
    return page._replace(lines=tuple(kept))
