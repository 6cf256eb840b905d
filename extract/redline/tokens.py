"""The words and figures of some lines, each with its place, for aligning two copies."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from extract.lines import placed, tabbed
from ingest.document import Line, Span

_TOKEN = re.compile(
    r"(?P<word>[^\W\d_]+)"
    r"|(?P<sign>\(\$? ?|[-−]\$?)?(?P<digits>(?:(?<![^\W\d])\.)?\d+(?:[.,/:]\d+)*)"
    r"(?P<point>\.(?= ?\d))?(?P<close>¢?\))?"
)


class Token(NamedTuple):
    text: str
    """A word in lower case, or a figure's digits without its sign."""
    row: int
    """The index of its line."""
    start: int
    end: int
    struck: bool = False
    doubt: str | None = None
    sign: str = ""
    """A minus or an opening parenthesis just before a figure, with any dollar sign."""
    close: str = ""
    point: str = ""
    """A decimal point that a space has parted from its decimals."""
    before: str = ""
    after: str = ""
    """The words on either side of a figure."""
    joins: bool = False
    """Whether only spaces and signs stand between this figure and the one before."""

    @property
    def negative(self) -> bool:
        return self.sign.startswith(("-", "−")) or bool(self.sign and self.close)

    @property
    def decimal(self) -> bool:
        return bool(re.fullmatch(r"[\d,]*\.\d+", self.text))


def tokenise(lines: Sequence[Line]) -> tuple[list[Token], list[Token]]:
    """The words, and the figures. A footnote's mark is a figure that joins no other."""
    words: list[Token] = []
    figures: list[Token] = []
    for row, line in enumerate(lines):
        text, marked = _masked(line)
        notes = [(low, high, span) for low, high, span in marked if span.raised]
        for match in _TOKEN.finditer(text):
            while notes and notes[0][0] < match.start():
                figures += _footnote(row, *notes.pop(0))
            start, end = match.span("word" if match["word"] else "digits")
            over = [span for low, high, span in marked if low < end and start < high]
            struck = any(span.struck for span in over)
            doubt = next((span.doubt for span in over if span.doubt), None)
            token = Token(text[start:end].lower(), row, start, end, struck, doubt)
            if match["word"]:
                words.append(token)
                _precede(figures, token.text)
                continue
            last = figures[-1] if figures and figures[-1].row == row else None
            hyphen = text[match.start() - 1 : match.start()].isalpha()
            figures.append(
                token._replace(
                    sign="" if hyphen else match["sign"] or "",
                    close=match["close"] or "",
                    point=match["point"] or "",
                    before=words[-1].text if words else "",
                    joins=bool(last and re.fullmatch(r"\d[ .()$¢−-]*", text[last.end - 1 : start])),
                )
            )
        figures += (token for note in notes for token in _footnote(row, *note))
    return words, figures


def _footnote(row: int, start: int, end: int, span: Span) -> list[Token]:
    return [Token(span.text, row, start, end)] if span.text.isdigit() else []


def _masked(line: Line) -> tuple[str, list[tuple[int, int, Span]]]:
    """The line's text with superscripts blanked, and where its marked and doubted spans lie."""
    text = tabbed(line)
    marked = []
    for _, start, span in placed(line):
        end = start + len(span.text)
        if span.raised:
            text = text[:start] + "|" * len(span.text) + text[end:]
        if span.raised or span.struck or span.doubt:
            marked.append((start, end, span))
    return text, marked


def _precede(figures: list[Token], word: str) -> None:
    index = len(figures) - 1
    while index >= 0 and not figures[index].after:
        figures[index] = figures[index]._replace(after=word)
        index -= 1
