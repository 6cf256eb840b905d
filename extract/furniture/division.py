"""Cuts a piece where a new sheet or paper begins in the middle of it."""

from collections.abc import Iterator
from dataclasses import replace

from extract.furniture.piece import Piece
from extract.furniture.titles import (
    Title,
    begins_other_paper,
    is_name,
    is_opening,
    is_section,
    opens_soon,
    read_title,
)
from ingest.document import Line

_LONGEST_TITLE = 12


def divided(piece: Piece, running: Title | None) -> Iterator[Piece]:
    """The piece, cut wherever a title, an opening heading or another paper begins within it."""
    part = replace(piece, body=[], footer=[])
    for index, line in enumerate(piece.body):
        if piece.page.number and not _might_begin(line):
            part.body.append(line)
            continue
        text = line.text
        title = _title_amid(piece, index, text, part.title or running)
        if title and not _is_one_of_its_rates(title, piece):
            names = _pop_names(part.body) if opens_soon(piece.body[index + 1 :]) else []
            if part.body or part.title:
                yield part
                part = Piece(piece.page)
            part.title, part.names, running = title, part.names + names, title
            continue
        # Only a converter loses a title, so only in text can a heading be all that begins a sheet.
        begins = begins_other_paper(text) or (not piece.page.number and is_opening(text))
        if begins and not all(is_name(earlier.text) for earlier in part.body):
            yield part
            part = Piece(piece.page)
        part.body.append(line)
    part.footer = piece.footer
    yield part


def _is_one_of_its_rates(title: Title, piece: Piece) -> bool:
    """`Rate II`, on a page headed `Service Classification No. 9`, is a part of that schedule."""
    if not (piece.page.number and piece.title) or title.kind != "schedule":
        return False
    own, inner = (each.keyword.lower().split()[-1] for each in (piece.title, title))
    return inner == "rate" != own


def _might_begin(line: Line) -> bool:
    """A quick look, which spares most lines of a PDF a closer one."""
    spans = line.cells[0].spans if line.cells else ()
    return 0 < len(spans) <= _LONGEST_TITLE and not spans[0].text.islower()


def _title_amid(piece: Piece, index: int, text: str, running: Title | None) -> Title | None:
    title = read_title(piece.body[index], text)
    if title is None or title.line.table is not None:
        return None
    if opens_soon(piece.body[index + 1 : index + 6]):
        return title if title.plain or text.startswith(title.keyword) else None
    if piece.page.number:
        return None
    repeated = running and running.code == title.code and title.keyword.isupper()
    after = "".join(line.text for line in piece.body[index + 1 : index + 2])
    return title if repeated or (title.plain and not piece.title and is_section(after)) else None


def _pop_names(body: list[Line]) -> list[Line]:
    names: list[Line] = []
    while body and len(names) < 3 and body[-1].text.isupper() and is_name(body[-1].text):
        names.insert(0, body.pop())
    return names
