"""What a file says and where it says it, whatever its format.

These are named tuples because a long filing makes a few hundred thousand of them and sends them
between processes.
"""

from typing import Literal, NamedTuple

# Left, top, right and bottom, in points from the top left of the upright page.
Box = tuple[float, float, float, float]


class Span(NamedTuple):
    """A word, or the part of a word that carries one set of marks."""

    text: str
    box: Box | None = None
    spaced: bool = True
    """Whether a space stands before it. `13.`, a struck `51` and `43` are one word."""
    struck: bool = False
    underlined: bool = False
    colour: int = 0
    """0xRRGGBB, of the glyphs or else of their mark."""
    bold: bool = False
    raised: bool = False
    """A superscript, such as a footnote's number."""
    doubt: str | None = None
    """Why the text may not be what was printed, as when two OCR passes disagree on a digit."""


class Cell(NamedTuple):
    """Words that belong together: a table's cell, or a run of a line between wide gaps."""

    spans: tuple[Span, ...]
    box: Box | None = None
    """In a ruled table, the cell's borders; otherwise around its words."""
    columns: tuple[int, int] | None = None
    """First and last column, where rules, tabs or pipes say so."""

    @property
    def text(self) -> str:
        return "".join(f" {s.text}" if s.spaced else s.text for s in self.spans).strip()


class Line(NamedTuple):
    """One printed line, one line of a text file, or one whole row of a ruled table."""

    cells: tuple[Cell, ...]
    page: int | None = None
    number: int | None = None
    """The line's number in a text file, from 1."""
    box: Box | None = None
    size: float | None = None
    """Of its main font, in points."""
    table: int | None = None
    """Rows of one ruled, tab or pipe table share this number."""
    heading: bool = False
    """Markdown called it a heading, which converters do loosely."""
    indent: int = 0
    """In a text file, the spaces before it or before its bullet."""
    after_blank: bool = False
    """An empty line, or a gap wider than the usual leading, stands above it."""

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells)


class Page(NamedTuple):
    """A PDF's page. A text file is one page with no number or size."""

    lines: tuple[Line, ...]
    number: int | None = None
    width: float | None = None
    height: float | None = None
    scanned: bool = False
    asides: tuple[Line, ...] = ()
    """Text outside the flow: rotated stamps, margin balloons, overprints."""
    problems: tuple[str, ...] = ()
    """What on the page could not be read faithfully, in words for an analyst."""


class Document(NamedTuple):
    name: str
    sha256: str
    medium: Literal["pdf", "text"]
    pages: tuple[Page, ...]
