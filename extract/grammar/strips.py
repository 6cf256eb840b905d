"""A sheet's lines as strips: a list marker and fields that keep their place across the page."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from extract.grammar.figures import Figure, find_figures
from extract.grammar.script import Script
from extract.grammar.text import Text, join
from ingest.document import Line

_MARKER = re.compile(
    r"(?:(?:[IVX]{1,5}|[ivx]{1,4}|[A-Za-z]|\d{1,2})\.|\(?(?:[A-Za-z]|\d{1,2}|[ivx]{2,4})\)"
    r"|--|[•▪●o-])(?:\s+|$)"
    r"|[IVX]{2,4} (?=[A-Z][a-z])"
)
_LEADING_SIGN = re.compile(r"[@=:+x]?\s*", re.IGNORECASE)
_NOT_OFFERED = re.compile(r"n/?a|-+|none", re.IGNORECASE)


@dataclass(frozen=True)
class Field:
    text: Text
    left: float
    right: float
    """In points on a page, and in columns in a text file's table."""
    ruled: bool = False
    """Whether `left` and `right` are drawn borders, and so say exactly what it spans."""

    @cached_property
    def figures(self) -> list[Figure]:
        """Its amounts. Bare decimals count where the field opens with one."""
        figures = find_figures(self.text, in_cell=True)
        return figures if self._opens_with(figures) else find_figures(self.text)

    @cached_property
    def is_value(self) -> bool:
        return self._opens_with(self.figures) or bool(_NOT_OFFERED.fullmatch(self.text.plain))

    def _opens_with(self, figures: list[Figure]) -> bool:
        return bool(figures and _LEADING_SIGN.fullmatch(self.text.plain, 0, figures[0].start))

    def overlap(self, other: "Field") -> float:
        """How much width they share; when negative, how far apart they are."""
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass(frozen=True)
class Strip:
    line: Line
    fields: tuple[Field, ...]
    marker: Text = Text()  # noqa: RUF009
    column: int | None = None
    """Which of the side-by-side columns it stands in, from 0."""
    doubt: str | None = None
    """Why its label and its figures may not belong together."""

    @cached_property
    def text(self) -> Text:
        return join(field.text for field in self.fields)

    @cached_property
    def is_row(self) -> bool:
        return any(field.is_value for field in self.fields[1:])

    @cached_property
    def is_priced(self) -> bool:
        return any(field.figures for field in self.fields)

    @cached_property
    def emphasis(self) -> tuple[bool, bool]:
        """Whether its first words are bold, and whether they are underlined."""
        span = next(span for cell in self.line.cells for span in cell.spans)
        return span.bold, span.underlined

    @property
    def on_page(self) -> bool:
        return self.line.box is not None


def read_strips(lines: Iterable[Line], script: Script) -> list[Strip]:
    strips = []
    for line in lines:
        fields = []
        for index, cell in enumerate(line.cells):
            first, last = cell.columns or (index, index)
            left, right = (cell.box[0], cell.box[2]) if cell.box else (first, last + 1)
            if text := script.add(line, cell):
                fields.append(Field(text, left, right, ruled=bool(cell.box and cell.columns)))
        if fields:
            strips.append(Strip(line, _without_lone_signs(fields)))
    return strips


def _without_lone_signs(fields: list[Field]) -> tuple[Field, ...]:
    """`@` or `$` belongs to the field after it, and `¢` or `per kWh` to the figure before."""
    kept: list[Field] = []
    for field in fields:
        if kept and (
            kept[-1].text.plain in ("@", "$", "=")
            or (kept[-1].is_value and re.match(r"¢|cents\b|per\b|/", field.text.plain))
        ):
            before = kept.pop()
            field = Field(join([before.text, field.text]), before.left, field.right)
        kept.append(field)
    return tuple(kept)


def is_marker(field: Field) -> bool:
    return bool(_MARKER.fullmatch(field.text.plain))


def with_marker(strip: Strip) -> Strip:
    """The strip with its list marker, if it opens with one, taken out of its first field."""
    first, *rest = strip.fields
    match = _MARKER.match(first.text.plain)
    if not match or (match[0].startswith("o") and not is_marker(first)):
        return strip
    after = first.text.cut(match.end())
    fields = (replace(first, text=after), *rest) if after else tuple(rest)
    return replace(strip, marker=first.text.part(match), fields=fields)
