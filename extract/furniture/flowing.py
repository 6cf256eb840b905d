"""Cuts the headers and footers out of a text file, where no page shows their places."""

import re
from collections.abc import Iterator
from itertools import groupby

from extract.furniture.margins import without_margins
from extract.furniture.piece import Piece
from extract.furniture.stamps import Stamp, StampReader, skip_gap, with_superseded
from extract.furniture.titles import read_title
from extract.lines import between, placed, tabbed
from ingest.document import Line, Page

_FOOTER_FIELDS = {"effective", "dockets", "ordered", "supersedes_code", "code"}
_EMBEDDED = re.compile(r"(?:Revised|Original) (?:Leaf|Sheet)|Supersedes |Effective for |Docket No")


def flowing_pieces(page: Page, reader: StampReader) -> list[Piece]:
    """One piece for each stretch of body, with the stamps before and after it."""
    lines = [kept for line in page.lines if (kept := without_margins(line, page))]
    items = [item for line in lines for item in _cut(line, reader)]
    pieces = [Piece(page)]
    closing = _FOOTER_FIELDS
    for stamped, group in groupby(items, key=lambda item: isinstance(item, Stamp)):
        run = list(group)
        stamps = with_superseded([item for item in run if isinstance(item, Stamp)])
        if not stamped:
            _add_body(pieces[-1], [item for item in run if isinstance(item, Line)])
        elif pieces[-1].body and not any(stamp.values for stamp in stamps):
            # A clerk's stamp or a stray name falls anywhere, and says nothing of a page's end.
            pieces[-1].header += stamps
        elif pieces[-1].body or pieces[-1].title:
            end = _footer_end(stamps, closing)
            pieces[-1].footer = stamps[:end]
            pieces.append(Piece(page, header=stamps[end:]))
        else:
            pieces[-1].header += stamps
            # What this document prints above its first words, it prints in its headers.
            closing = closing - {name for stamp in stamps for name in stamp.values}
    if len(pieces) > 1 and not pieces[-1].body:
        last = pieces.pop()
        pieces[-1].footer += last.header
    return pieces


def _add_body(piece: Piece, lines: list[Line]) -> None:
    if not (piece.body or piece.title) and any("leaf" in stamp.values for stamp in piece.header):
        title = read_title(lines[0], lines[0].text)
        if title and title.plain:
            piece.title, lines = title, lines[1:]
    piece.body += lines


def _footer_end(stamps: list[Stamp], closing: set[str]) -> int:
    """How many of the stamps between two bodies belong to the page before."""
    end = max((i + 1 for i, s in enumerate(stamps) if closing & s.values.keys()), default=0)
    while end < len(stamps) and "page" in stamps[end].values:
        end += 1
    return end


def _cut(line: Line, reader: StampReader) -> Iterator[Line | Stamp]:
    text = tabbed(line)
    position = 0
    chains = list(_chains(line, text, reader))
    spans = list(placed(line)) if chains else []
    for chain in chains:
        if chain[0].start > position and (words := between(line, spans, position, chain[0].start)):
            yield words
        yield from chain
        position = skip_gap(text, chain[-1].end)
        line = line._replace(after_blank=True, heading=False)
    if not position:
        yield line
    elif position < len(text) and (words := between(line, spans, position, len(text))):
        yield words


def _chains(line: Line, text: str, reader: StampReader) -> Iterator[list[Stamp]]:
    """A line of stamps alone, or each run of several stamps amid other words."""
    chain = reader.chain(line, text)
    if chain and skip_gap(text, chain[-1].end) == len(text):
        in_table = line.table is not None and not any(stamp.values for stamp in chain)
        if not (in_table or _is_citation(chain)):
            yield chain
        return
    end = 0
    if _is_run(chain):
        yield chain
        end = chain[-1].end
    for stamp in reader.search(line, text) if _EMBEDDED.search(text, end) else ():
        if stamp.start >= end and _is_run(chain := reader.chain(line, text, stamp.start)):
            yield chain
            end = chain[-1].end


def _is_citation(chain: list[Stamp]) -> bool:
    """A bare `Leaf No. 60` is an entry in a list of riders whose columns were flattened."""
    return all(stamp.values.keys() == {"leaf"} for stamp in chain)


def _is_run(chain: list[Stamp]) -> bool:
    telling = {"revision", "effective", "supersedes", "supersedes_code", "exhibit", "pages"}
    return len(chain) > 1 and any(telling & stamp.values.keys() for stamp in chain)
