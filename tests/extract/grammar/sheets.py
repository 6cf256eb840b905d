"""Sheets for the grammar's tests, written as they would look on a page.

The wording is the project's own. Many of the figures are those of real North Carolina sheets.
"""

import re
from textwrap import dedent

from extract.grammar.read import read_terms
from extract.sheet import Sheet
from ingest.document import Cell, Line, Span
from ingest.read import read_document
from tariffs.schema import Identity, Origin, Record
from tariffs.sense import check_record

CHARACTER_WIDTH, LEADING = 5, 12
FILING = "0" * 64


def on_a_page(text):
    """Two spaces part the cells of a line, and `^1` is a raised footnote mark."""
    lines, after_blank = [], False
    for row, printed in enumerate(dedent(text).splitlines()):
        cells = tuple(_cell(run, row) for run in re.finditer(r"\S+(?: \S+)*", printed))
        if cells:
            box = (cells[0].box[0], *cells[-1].box[1:])
            lines.append(Line(cells, page=1, box=box, after_blank=after_blank))
        after_blank = not cells
    return tuple(lines)


def _cell(run, row):
    def box(start, end):
        left, right = (float((run.start() + at) * CHARACTER_WIDTH) for at in (start, end))
        return (left, row * LEADING, right, row * LEADING + 10)

    spans = tuple(
        Span(
            word[0].lstrip("^"),
            box(*word.span()),
            not word[0].startswith("^"),
            raised="^" in word[0],
        )
        for word in re.finditer(r"\^\d|[^\s^]+", run[0])
    )
    return Cell(spans, box(0, len(run[0])))


def in_a_text_file(text):
    return read_document(dedent(text).encode(), "sheet.txt").pages[0].lines


def reading_of(lines, *, kind="schedule", title="General Service", words=None):
    identity = Identity(utility="test", code="T", version="1", kind=kind, title=title)
    origin = Origin(filing=FILING, name="sheet", medium="pdf", first=1, last=1)
    return identity, read_terms(Sheet(identity, origin, lines, words or {}))


def read(text, *, lay_out=on_a_page, **identity):
    """The record, with the grammar's findings and those of the checks for sense."""
    who, reading = reading_of(lay_out(text), **identity)
    record = Record(**dict(who), **dict(reading.terms), sections=reading.sections)
    return record.model_copy(update={"findings": (*reading.findings, *check_record(record))})


def prices(record):
    return {key: f"{charge.price:f}" for key, charge in record.prices()}


def amounts(record):
    return sorted((f"{charge.price:f}", charge.unit) for _, charge in record.prices())


def faults(record):
    return [finding.code for finding in record.findings]
