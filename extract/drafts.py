"""A run of pages that makes one copy of one sheet."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from extract.furniture.piece import Piece
from extract.furniture.titles import (
    Title,
    begins_other_paper,
    is_name,
    is_opening,
    is_section,
)
from extract.lines import squeezed
from ingest.document import Line

_RATE = re.compile(
    r"(?i)(?:\d\s*\)?\s*cents?|\$\s*\(?\.?\d[\d.,]*\)?)\s*(?:/|per\b|a month)|\d\s*\)?\s*¢"
    r"|(?:cents|¢|\$)\s*(?:/|per )\s*kWh?|(?:charge|kWh?|per month)\b.{0,160}\$\s*\d*\.\d\d"
)
_LETTERHEAD = re.compile(
    r"(?i)\b(?:company|corporation|cooperative|inc|llc|commission|d/b/a)\b|^\d+ \w|\b\d{5}\b"
    r"|\b(?:district|department|board|(?:city|town|state) of|tariff for|revised)\b|\bsheet:"
    r"|\bP\. ?[SU]\. ?C\.|\b(?:kind|class) of service:"
    r"|\brate book\b|\bservice area\b|(?-i:^[A-Z][a-z]+(?: [A-Z][a-z]+)?, [A-Z][a-z]+$)"
)


@dataclass
class Draft:
    """One copy of a sheet, or a run of other matter between sheets."""

    pieces: list[Piece] = field(default_factory=list)
    _values: dict[str, tuple[int, str | None]] = field(default_factory=dict, compare=False)
    """Each field as last found, and among how many pieces. Pieces are only ever added."""

    @property
    def title(self) -> Title | None:
        return next((piece.title for piece in self.pieces if piece.title), None)

    def value(self, name: str) -> str | None:
        """As the last page that prints this field has it."""
        seen, value = self._values.get(name, (0, None))
        for piece in self.pieces[seen:]:
            value = piece.value(name) or value
        self._values[name] = (len(self.pieces), value)
        return value

    @cached_property
    def name(self) -> str:
        """The title's words, without the code."""
        first = self.pieces[0]
        above = [
            line.text
            for line in first.names
            if is_name(line.text) and not _LETTERHEAD.search(line.text)
        ]
        below = [line.text for line in _title_tail(first)]
        own = [first.title.words] if first.title else []
        words = " ".join([*above[-3:], *own, *below])
        return " ".join(re.sub(r"\(\s*\)|\bContinued\b", "", words).split())

    @cached_property
    def body(self) -> tuple[Line, ...]:
        first, *later = self.pieces
        lines = first.body[len(_title_tail(first)) :]
        running = squeezed(self.name)
        own = {running, *(squeezed(line.text) for line in (*first.names, *_title_tail(first)))}
        for piece in later:
            skip = 0
            while skip < len(piece.body) and _repeats(piece.body[skip].text, own, running, piece):
                skip += 1
            lines += piece.body[skip:]
        return tuple(lines)

    @property
    def is_paper(self) -> bool:
        """Whether it is a letter, a certificate or testimony."""
        first = self.pieces[0]
        return any(begins_other_paper(line.text) for line in (*first.names, *first.body[:4]))

    @property
    def opening(self) -> str | None:
        """The first words under the heading with which a tariff begins, if it has one."""
        for piece in self.pieces:
            for index, line in enumerate(piece.body[:8]):
                if is_opening(line.text):
                    return " ".join(after.text for after in piece.body[index : index + 4])[:200]
        return None

    @property
    def rates(self) -> list[Line]:
        """The lines that state a price as a tariff does."""
        return [line for piece in self.pieces for line in piece.body if _RATE.search(line.text)]

    @property
    def extent(self) -> tuple[int, int]:
        """First and last page of a PDF, or line of a text file."""
        pages = [piece.page.number for piece in self.pieces if piece.page.number]
        places = pages or [line.number or 0 for piece in self.pieces for line in piece.lines]
        return min(places, default=1), max(places, default=1)

    @property
    def place(self) -> str:
        first, last = self.extent
        unit = "page" if self.pieces[0].page.number else "line"
        return f"{unit} {first}" if first == last else f"{unit}s {first}-{last}"


def _title_tail(piece: Piece) -> list[Line]:
    """The first lines of the body that are really the rest of the title."""
    tail: list[Line] = []
    for line in piece.body[:4]:
        text = line.text
        if is_section(text):
            return tail
        if line.table is not None or len(line.cells) > 1 or (squeezed(text) and not is_name(text)):
            break
        tail.append(line)
    # With no known heading to end it, only a sheet that has no name yet takes a line for one.
    named = piece.title and (piece.title.words or piece.names)
    return [] if named or len(piece.body) == 1 else tail[:1]


def _repeats(text: str, own: set[str], running: str, piece: Piece) -> bool:
    words = squeezed(re.sub(r"(?i)\(?\bcont(?:inued|.d)\)?", "", text))
    if not words:
        return not text.strip("_-–— ")
    return words in own or (piece.title is not None and " " in text and words in running)
