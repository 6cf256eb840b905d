"""Strings that remember where each character was printed, however they are cut and joined."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ingest.document import Cell, Line, Span
from tariffs.schema import Source

# One character for one, so that offsets hold.
_PLAIN = str.maketrans("–—‐‑−‘’“”\u00a0\t", "-----''\"\"  ")
_FOOTNOTE_MARK = re.compile(r"[\d*†‡(), ]+|\(?[a-z]\)?")
_SENTENCE_END = re.compile(r"(?<=[.!])[\"')]?\s+(?=[A-Z(*])")
_ABBREVIATION = re.compile(r"(?:\b(?:[A-Z]|[IVX]+|Nos?|Va|Inc|Sec|[ap]\.m|i\.e|e\.g))\.$")
_SENTENCE_OPENER = re.compile(r"(?:The|This|If|When|For|However|In|An?|All) ")
UNPRINTED = -1


@dataclass(frozen=True, slots=True)
class Text:
    plain: str = ""
    at: tuple[int, ...] = ()
    """Each character's offset in the `Script`, or UNPRINTED for a space put in by joining."""

    def __bool__(self) -> bool:
        return bool(self.plain)

    def cut(self, start: int, end: int | None = None) -> "Text":
        """A part of it, without spaces at either end."""
        part = self.plain[start:end]
        start += len(part) - len(part.lstrip())
        part = part.strip()
        return Text(part, self.at[start : start + len(part)])

    def part(self, match: re.Match[str], group: int | str = 0) -> "Text":
        return self.cut(*match.span(group)) if match[group] else Text()

    def search(self, pattern: str) -> re.Match[str] | None:
        return re.search(pattern, self.plain, re.IGNORECASE)

    def split(self, pattern: str) -> list["Text"]:
        parts, start = [], 0
        for match in re.finditer(pattern, self.plain):
            parts.append(self.cut(start, match.start()))
            start = match.end()
        return [part for part in (*parts, self.cut(start)) if part]

    def sentences(self) -> Iterator["Text"]:
        start = 0
        for end in _SENTENCE_END.finditer(self.plain):
            abbreviated = _ABBREVIATION.search(self.plain, max(0, end.start() - 8), end.start())
            if not abbreviated or _SENTENCE_OPENER.match(self.plain, end.end()):
                yield self.cut(start, end.end())
                start = end.end()
        if rest := self.cut(start):
            yield rest


def join(texts: Iterable[Text], between: str = " ") -> Text:
    plain, at = "", list[int]()
    for text in filter(None, texts):
        broken_word = plain.endswith("-") and plain[-2:-1].isalpha()
        if plain and not broken_word:
            plain += between
            at += [UNPRINTED] * len(between)
        plain += text.plain
        at += text.at
    return Text(plain, tuple(at))


def slug(words: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", words.lower().replace(",", "")))


class Script:
    """Every word of one sheet, numbered by character, so that any `Text` can be cited."""

    def __init__(self, filing: str) -> None:
        self._filing = filing
        self._starts: list[int] = []
        self._printed: list[tuple[Span, Line]] = []
        self.length = 0

    def add(self, line: Line, cell: Cell) -> Text:
        """Take in a cell. Footnote marks are left out, so that none is read as a digit."""
        start, plain = self.length, ""
        for span in cell.spans:
            if span.raised and _FOOTNOTE_MARK.fullmatch(span.text):
                continue
            if plain and span.spaced:
                plain += " "
            self._starts.append(start + len(plain))
            self._printed.append((span, line))
            plain += span.text
        self.length += len(plain)
        return Text(plain.translate(_PLAIN), tuple(range(start, self.length))).cut(0)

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
        found = dict.fromkeys(bisect_right(self._starts, at) - 1 for at in text.at if at >= 0)
        return [self._printed[index] for index in found]
